//! `check`, `diff`, `lock` and `explain`, as a user runs them.

mod against;
mod commands;
mod languages;
mod teamwork;

use std::path::Path;
use std::process::{Command, Output};

const OPTIONAL: &str = "{type: object, properties: {total: {type: integer}}}";
const REQUIRED: &str = "{type: object, required: [total], properties: {total: {type: integer}}}";

/// A folder with a registry in `contracts`.
struct Project(tempfile::TempDir);

struct Ran {
    code: i32,
    stdout: String,
    stderr: String,
}

impl Project {
    fn new() -> Project {
        let project = Project(tempfile::tempdir().unwrap());
        project.write("contracts/evolvent.yaml", "format: 1\n");
        project.order("1.0.0", OPTIONAL, "");
        project
    }

    fn path(&self) -> &Path {
        self.0.path()
    }

    fn write(&self, path: &str, text: &str) {
        let path = self.path().join(path);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }

    fn order(&self, version: &str, payload: &str, more: &str) {
        let contract = format!("id: order.placed\nversion: {version}\npayload: {payload}\n{more}");
        self.write(&format!("contracts/events/order.placed/{version}.yaml"), &contract);
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_evolvent"));
        command.args(arguments.split(' ')).current_dir(self.path()).env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR");
        command
    }

    fn run(&self, arguments: &str) -> Ran {
        self.command(arguments).output().unwrap().into()
    }
}

impl From<Output> for Ran {
    fn from(output: Output) -> Ran {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Ran { code: output.status.code().unwrap(), stdout: text(output.stdout), stderr: text(output.stderr) }
    }
}

impl Ran {
    fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|_| panic!("{}{}", self.stdout, self.stderr))
    }

    fn rules(&self) -> Vec<String> {
        let report = self.json();
        report["findings"].as_array().unwrap().iter().map(|it| it["rule"].as_str().unwrap().to_owned()).collect()
    }
}
