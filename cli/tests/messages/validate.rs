use std::io::{BufRead, BufReader};

use crate::*;

#[test]
fn each_fault_has_its_line_and_pointer_and_the_counts_come_last() {
    let input = r#"{"specversion":"1.0","id":"a","source":"/s","type":"parcel.sent.v1","data":{"code":"a","grams":1500}}
{"specversion":"1.0","id":"b","source":"/s","type":"parcel.sent.v1","dataversion":"1.0.0","data":{"code":7,"grams":1500}}
{"specversion":"1.0","id":"c","source":"/s","type":"parcel.snet.v1","data":{}}
"#;
    let run = Project::new().run("validate -", input);
    let lines: Vec<&str> = run.stdout.lines().collect();
    assert!(lines[0].starts_with("<stdin>:2:106: error[type]: parcel.sent 1.0.0: at /data/code: "), "{}", run.stdout);
    assert!(
        lines[1].starts_with("<stdin>:2:116: error[maximum]: parcel.sent 1.0.0: at /data/grams: "),
        "{}",
        run.stdout
    );
    let rest = [
        "<stdin>:3:1: error[unknown-event]: no contract has the CloudEvents type \"parcel.snet\"; did you mean parcel.sent?",
        "",
        "event                 valid   invalid",
        "parcel.sent 1.0.0         0         1",
        "parcel.sent 1.1.0         1         0",
        "(no contract)             0         1",
        "3 events: 1 valid, 2 invalid",
    ];
    assert_eq!((run.code, &lines[2..], &*run.stderr), (1, &rest[..], ""));
}

#[test]
fn the_stream_goes_on_after_each_kind_of_bad_input() {
    let good = event(1);
    let input = lines(&[
        &good,
        &&good.to_string()[..40].replace('Å', "A"),
        &changed(event(1), "specversion", "0.3"),
        &changed(event(1), "source", ()),
        &changed(event(1), "data_base64", "?"),
        &"FgAAAAJwcm90b2NvbAAFAAAA",
        &changed(event(1), "subject", "a\r\nb"),
        &changed(event(1), "note", "x".repeat(200_000)),
        &"oops",
        &changed(event(1), "dataversion", "1.7.0"),
        &json!({"code": "bare"}),
        &good,
    ]);
    let faults = [
        "2 json",
        "3 specversion",
        "4 required",
        "5 base64",
        "6 bson",
        "7 string",
        "8 size",
        "9 json",
        "10 unknown-version",
        "11 envelope",
    ];
    assert_eq!(Project::new().verdict("--max-bytes 1000 -", input), verdict(2, &faults));
}

#[test]
fn every_envelope_is_found_in_one_file_and_checked_strictly() {
    let project = Project::new();
    let extra = changed(event(1), "data", json!({"code": "a", "colour": "red"}));
    let targets = [
        "cloudevents",
        "oep41 --source /post/depot/web --source-host h",
        "oec",
        "cdevents",
        "cdevents --mode structured",
        "mega",
        "mega --mode base64-bson",
    ];
    let mixed =
        targets.map(|to| project.run(&format!("convert --to {to} -"), lines(&[&event(1), &extra])).stdout).concat();
    let report: Value = serde_json::from_str(&project.run("validate --format json -", mixed).stdout).unwrap();
    let faults = report["findings"].as_array().unwrap().iter().filter(|finding| finding["level"] == "error");
    let places = [
        "data",
        "data",
        "payload/data",
        "subject/content",
        "data/subject/content",
        "event/attributes",
        "event/attributes",
    ];
    assert_eq!(
        faults.map(|fault| fault["pointer"].clone()).collect::<Vec<_>>(),
        places.map(|place| format!("/{place}/colour"))
    );
    assert_eq!([&report["valid"], &report["invalid"]], [7, 7]);
}

#[test]
fn bare_payloads_take_a_contract_and_an_array_may_be_one() {
    let project = Project::new();
    let payloads = "[{\"code\": \"a\", \"grams\": 1500},\n{\"code\": \"b\"}]";
    assert_eq!(project.verdict("--event parcel.sent@1.0.0 -", payloads), verdict(1, &["1 maximum"]));
    assert_eq!(project.verdict("--event parcel.sent -", payloads), verdict(2, &[]));
    assert_eq!(project.verdict("--event route.planned@1.0.0 -", "[\"a\", \"b\"]\n[1]\n[]"), verdict(2, &["2 type"]));
}

#[test]
fn a_payload_that_generated_code_would_refuse_is_refused() {
    let project = Project::new();
    let payloads = "{\"code\": 1, \"code\": \"a\"}\n{\"code\": \"a\", \"grams\": 1e999}\n{\"code\": \"\\ud800\"}\n{\"code\": \"a\", \"grams\": 5.0}";
    assert_eq!(project.verdict("--event parcel.sent -", payloads), verdict(1, &["1 unique-keys", "2 range", "3 json"]));
}

#[test]
fn a_schema_uri_is_looked_up_in_the_registry_alone() {
    let project = Project::new();
    let mut cdevent: Value =
        serde_json::from_str(&project.run("convert --to cdevents -", event(1).to_string()).stdout).unwrap();
    cdevent["context"]["schemaUri"] = "https://schemas.example/strict".into();
    let unknown = project.run("validate -", lines(&[&cdevent, &cdevent]));
    assert_eq!((unknown.code, unknown.stdout.matches("warning[schema-uri]").count()), (0, 1), "{}", unknown.stdout);
    assert!(unknown.stdout.contains("warned 2 times"));

    project.write("contracts/types/strict.yaml", "{$id: 'https://schemas.example/strict', required: [customData]}");
    let with_data = changed(cdevent.clone(), "customData", json!({}));
    let with_more = changed(with_data.clone(), "more", 1);
    assert_eq!(
        project.verdict("-", lines(&[&cdevent, &with_data, &with_more])),
        verdict(1, &["1 required", "3 additionalProperties"])
    );
}

#[test]
fn what_is_not_mega_is_passed_over_when_mega_is_named() {
    let project = Project::new();
    let mega = project.run("convert --to mega -", event(1).to_string()).stdout;
    let run = project.run("validate --from mega -", format!("test\n{mega}{{}}\n"));
    assert_eq!(
        (run.code, run.stdout.lines().last()),
        (0, Some("1 event: 1 valid, 0 invalid; 2 messages not MEGA; 2 warnings"))
    );
}

#[test]
fn an_events_text_cannot_forge_a_line_of_the_report() {
    let forged = changed(event(1), "data", json!({"code": "a", "\n::error::\u{1b}[2J": 1}));
    for format in ["text", "github"] {
        let run = Project::new().run(&format!("validate --color always --format {format} -"), forged.to_string());
        assert!(!run.stdout.contains("\n::error::") && !run.stdout.contains("\u{1b}[2J"), "{}", run.stdout);
        assert!(run.stdout.contains("\\n::error::"), "{}", run.stdout);
    }
}

#[test]
fn a_fault_shows_while_the_pipe_is_still_open() {
    let project = Project::new();
    let mut child = project.command("validate -").spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    writeln!(stdin, "{}", event(5000)).unwrap();
    let mut line = String::new();
    BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut line).unwrap();
    assert!(line.contains("error[maximum]"), "{line}");
    drop(stdin);
    assert_eq!(child.wait().unwrap().code(), Some(1));
}

#[test]
fn what_cannot_be_run_exits_with_two() {
    let project = Project::new();
    project.write("events.gz", [0x1F, 0x8B, 8, 0, 0, 0, 0]);
    let cases = [
        ("validate missing.json", "missing.json"),
        ("validate contracts", "is a folder"),
        ("validate events.gz", "gzip"),
        ("validate --event parcel.snet@1.0.0 -", "parcel.sent"),
    ];
    for (arguments, cause) in cases {
        let run = project.run(arguments, "");
        assert!(run.code == 2 && run.stderr.contains(cause), "{arguments}: {}", run.stderr);
    }
    assert_eq!(Project::empty().run("validate -", "").code, 2);
}
