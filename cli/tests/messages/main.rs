//! `evolvent validate` and `evolvent convert`, run as a user runs them.

mod convert;
mod layouts;
mod numbers;
mod secrets;
mod validate;

use std::fs;
use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

const PARCEL: &str = "\
id: parcel.sent
version: VERSION
subject: /code
wire: {oep41: com.example.post.parcel.sent, cdevents: dev.cdeventsx.post-parcel.sent}
payload:
  type: object
  required: [code]
  additionalProperties: false
  properties:
    code: {type: string}
    grams: {type: integer, maximum: LIMIT}
";

/// A folder with a registry of `parcel.sent` 1.0.0 and 1.1.0, and of `route.planned`, which is an array.
struct Project(tempfile::TempDir);

struct Run {
    code: i32,
    stdout: String,
    stderr: String,
}

impl Project {
    fn empty() -> Project {
        Project(tempfile::tempdir().unwrap())
    }

    fn new() -> Project {
        let project = Project::empty();
        project.write("contracts/evolvent.yaml", "format: 1");
        for (version, limit) in [("1.0.0", "1000"), ("1.1.0", "2000")] {
            let contract = PARCEL.replace("VERSION", version).replace("LIMIT", limit);
            project.write(&format!("contracts/events/parcel.sent/{version}.yaml"), contract);
        }
        let route =
            "{id: route.planned, version: 1.0.0, status: deprecated, payload: {type: array, items: {type: string}}}";
        project.write("contracts/events/route.planned/1.0.0.yaml", route);
        project
    }

    fn write(&self, path: &str, content: impl AsRef<[u8]>) {
        let path = self.0.path().join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_evolvent"));
        command.args(arguments.split(' ')).current_dir(self.0.path());
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn run(&self, arguments: &str, input: impl AsRef<[u8]>) -> Run {
        let mut child = self.command(arguments).spawn().unwrap();
        let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref().to_vec());
        let writer = std::thread::spawn(move || drop(stdin.write_all(&input)));
        let output = child.wait_with_output().unwrap();
        writer.join().unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Run { code: output.status.code().unwrap(), stdout, stderr }
    }

    /// How many events are valid, and each fault as `line rule`.
    fn verdict(&self, options: &str, input: impl AsRef<[u8]>) -> (u64, Vec<String>) {
        let run = self.run(&format!("validate --format json {options}"), input);
        let report: Value =
            serde_json::from_str(&run.stdout).unwrap_or_else(|_| panic!("{}{}", run.stdout, run.stderr));
        let errors = report["findings"].as_array().unwrap().iter().filter(|finding| finding["level"] == "error");
        let faults: Vec<_> =
            errors.map(|fault| format!("{} {}", fault["line"], fault["rule"].as_str().unwrap())).collect();
        assert_eq!(run.code, i32::from(!faults.is_empty()));
        (report["valid"].as_u64().unwrap(), faults)
    }
}

fn event(grams: u64) -> Value {
    json!({
        "specversion": "1.0", "id": "e1", "source": "/depot", "type": "parcel.sent.v1", "dataversion": "1.0.0",
        "time": "2026-03-01T09:30:00Z", "data": {"code": "Å-1 😀", "grams": grams},
    })
}

fn changed(mut event: Value, name: &str, value: impl Into<Value>) -> Value {
    event[name] = value.into();
    event
}

fn lines(events: &[&dyn std::fmt::Display]) -> String {
    events.iter().map(|event| format!("{event}\n")).collect()
}

fn verdict(valid: u64, faults: &[&str]) -> (u64, Vec<String>) {
    (valid, faults.iter().map(|fault| fault.to_string()).collect())
}
