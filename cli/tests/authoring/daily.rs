use std::collections::HashSet;
use std::process::Stdio;

use serde_json::json;

use crate::{Folder, Run, lines, shop};

#[test]
fn from_nothing_to_a_second_major() {
    let folder = Folder::new();
    assert!(folder.run(&["init", "--empty"]).output().contains("created contracts/evolvent.yaml"));
    folder.run(&["new", "door.opened"]).output();
    folder.run(&["lock"]).output();
    let bumped = folder.run(&["bump", "door.opened", "major", "--format=json"]).json();
    let file =
        |version, action| json!({"path": format!("contracts/events/door.opened/{version}.yaml"), "action": action});
    assert_eq!(bumped["files"], json!([file("2.0.0", "created"), file("1.0.0", "updated")]));
    assert_eq!(folder.run(&["check", "--format=json"]).json()["findings"], json!([]));
    let table = "\
EVENT        LATEST  STATUS  VERSIONS      PRODUCERS  CONSUMERS
door.opened  2.0.0   stable  1.0.0, 2.0.0  -          -
";
    assert_eq!(folder.run(&["list"]).output(), table);
    assert_eq!(folder.run(&["show", "door.opened@1", "--format=json"]).json()["deprecation"]["successor"], "2.0.0");
}

#[test]
fn a_mistyped_id_gets_a_suggestion() {
    for arguments in
        [&["show", "order.plced"][..], &["sample", "order.plced"], &["export", "otc", "--out=o", "--event=order.plced"]]
    {
        let run = Run::of(Folder::new().evolvent(arguments).arg(shop()));
        assert_eq!(run.code, Some(2));
        assert!(run.stderr.contains("did you mean `order.placed`?"), "{}", run.stderr);
    }
}

#[test]
fn samples_are_valid_seeded_and_varied() {
    let (folder, shop) = (Folder::new(), shop());
    let sample =
        |more: &[&str]| Run::of(folder.evolvent(&[&shop, "sample", "payment.failed", "-n20"]).args(more)).output();
    let bare = sample(&[]);
    assert_eq!(bare, sample(&["--seed=0"]));
    assert_eq!(bare.lines().chain(sample(&["--seed=1"]).lines()).collect::<HashSet<_>>().len(), 40);
    folder.write("bare.ndjson", &bare);
    folder.run(&[&shop, "validate", "bare.ndjson", "--event=payment.failed"]).output();
    let places = [
        ("cloudevents", "/data"),
        ("oep41", "/data"),
        ("oec", "/payload/data"),
        ("cdevents", "/subject/content"),
        ("mega", "/event/attributes"),
    ];
    for (envelope, payload) in places {
        let wrapped = sample(&["--envelope", envelope]);
        assert_eq!(
            lines(&wrapped).iter().map(|event| event.pointer(payload).unwrap().clone()).collect::<Vec<_>>(),
            lines(&bare)
        );
        folder.write("wrapped.ndjson", wrapped);
        assert!(folder.run(&[&shop, "validate", "wrapped.ndjson"]).output().contains("20 valid"));
    }
}

#[test]
fn a_sample_is_an_object_where_the_envelope_needs_one() {
    let folder = Folder::new();
    folder.write("evolvent.yaml", "format: 1");
    folder.write("events/a.sent/1.0.0.yaml", "{id: a.sent, version: 1.0.0, payload: {}}");
    let events = lines(&folder.run(&["sample", "a.sent", "-n20", "--envelope=mega"]).output());
    assert_eq!(events.iter().filter(|event| event["event"]["attributes"].is_object()).count(), 20);
}

#[test]
fn a_payload_that_nothing_fits_has_no_sample() {
    let folder = Folder::new();
    folder.write("evolvent.yaml", "format: 1");
    folder.write("events/a.sent/1.0.0.yaml", "{id: a.sent, version: 1.0.0, payload: false}");
    let run = folder.run(&["sample", "a.sent"]);
    assert_eq!((run.code, run.stderr.as_str()), (Some(2), "error: no value fits the payload of a.sent 1.0.0\n"));
}

#[test]
fn a_closed_pipe_ends_a_command_quietly() {
    for arguments in
        [&["sample", "order.placed", "-n1000000"][..], &["list"], &["show", "order.placed"], &["completions", "zsh"]]
    {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let run = Run::of(Folder::new().evolvent(arguments).arg(shop()).stdout(Stdio::from(writer)));
        assert_eq!((run.code, run.stderr.as_str()), (Some(0), ""), "{arguments:?}");
    }
}

#[test]
fn colour_follows_the_terminal_and_no_color() {
    let has_colour = |variables: &[&str]| {
        let variables = variables.iter().map(|name| (name, "1"));
        Run::of(Folder::new().evolvent(&["list", &shop()]).envs(variables)).output().contains('\u{1b}')
    };
    assert_eq!([&[][..], &["CLICOLOR_FORCE"], &["CLICOLOR_FORCE", "NO_COLOR"]].map(has_colour), [false, true, false]);
}

#[test]
fn a_contract_s_text_cannot_steer_the_terminal() {
    let folder = Folder::new();
    folder.write("evolvent.yaml", "format: 1");
    folder.write("events/a.sent/1.0.0.yaml", r#"{id: a.sent, version: 1.0.0, name: "A\e[2J", payload: {}}"#);
    assert!(folder.run(&["show", "a.sent", "--color=always"]).output().contains(r#" "A\u001B[2J""#));
}

#[test]
fn completions_know_the_commands() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = Folder::new().run(&["completions", shell]).output();
        assert!(script.contains("against") && script.contains("dry-run"), "{shell}");
    }
}

#[test]
fn import_shows_progress_and_exits_with_1_for_what_it_left_out() {
    let folder = Folder::new();
    folder.write("in/good.sent.json", r#"{"type": "object"}"#);
    let run = folder.run(&["import", "json-schema", "in"]);
    assert_eq!((run.code, run.stderr.as_str()), (Some(0), "  reading 1 file\n checking 1 file\n  writing 1 file\n"));
    folder.write("in/bad.sent.json", "{\"type\": 3}");
    let run = folder.run(&["import", "json-schema", "in"]);
    assert_eq!(run.code, Some(1));
    assert!(run.stderr.contains("bad.sent.json:1:10"), "{}", run.stderr);
    assert_eq!(folder.run(&["import", "json-schema", "nowhere"]).code, Some(2));
}

#[test]
fn diff_calls_an_export_and_import_a_patch() {
    let before = evolvent_registry::Registry::load(crate::repository().join("examples/shop/contracts")).unwrap();
    for kind in ["json-schema", "asyncapi", "otc"] {
        let folder = Folder::new();
        folder.run(&["export", kind, "--out=out", "--keep-names", &shop()]).output();
        folder.run(&["import", kind, "out"]).output();
        for contract in before.contracts() {
            let imported = match (kind, contract.version.to_string().as_str()) {
                ("otc", "1.0.0") => format!("contracts/types/{}.yaml", contract.id),
                ("otc", version) => format!("contracts/types/{}-v{version}.yaml", contract.id),
                _ => format!("contracts/{}", contract.path),
            };
            let original = before.root().join(&contract.path);
            let diff = folder.run(&["diff", original.to_str().unwrap(), &imported, "--format=json"]).json();
            assert_eq!(diff["required_bump"], "patch", "{contract} as {kind}");
        }
    }
}

fn with_contract(more: &str) -> Folder {
    let folder = Folder::new();
    folder.write("evolvent.yaml", "format: 1");
    folder.write("events/job.ran/1.0.0.yaml", format!("id: job.ran\nversion: 1.0.0\n{more}"));
    folder
}

#[test]
fn channels_reach_list_show_and_the_descriptor() {
    let folder = with_contract("channels: [jobs, audit]\npayload: {type: object}");
    folder.write("channels/jobs.yaml", "{protocol: nats, envelope: oec}");
    let table = folder.run(&["list"]).output();
    assert!(table.contains("  CHANNELS\n") && table.ends_with("  jobs, audit\n"), "{table}");
    let shown = folder.run(&["show", "job.ran", "--format=json"]).json();
    assert_eq!(shown["channels"], json!(["jobs", "audit"]));
    let file = json!({"file": "channels/jobs.yaml", "protocol": "nats", "envelope": "oec"});
    assert_eq!(shown["channel_files"], json!({"jobs": file}));
    assert!(folder.run(&["generate", "--out=-"]).output().contains(r#"event.channels = &["jobs", "audit"];"#));
}

#[test]
fn samples_have_real_values_for_formats_that_are_not_validated() {
    let folder = with_contract(
        "payload:
  type: object
  required: [waits, key, own, odd]
  properties:
    waits: {type: array, minItems: 1, items: {anyOf: [{$ref: '#/$defs/wait'}, false]}}
    key: {type: string, contentEncoding: base64, maxLength: 4}
    own: {type: string, format: duration, examples: [P9W]}
    odd: {type: string, format: duration, pattern: '^x$'}
  $defs: {wait: {type: string, format: duration}}",
    );
    for event in lines(&folder.run(&["sample", "job.ran", "-n5"]).output()) {
        assert!(event["waits"].as_array().unwrap().iter().all(|it| it.as_str().unwrap().starts_with('P')), "{event}");
        assert_eq!([&event["key"], &event["own"], &event["odd"]], ["b2s=", "P9W", "x"]);
    }
}

#[test]
fn a_replacement_that_matches_nothing_is_a_warning() {
    let folder = with_contract("payload: {type: array, items: {type: string, format: uuid}}");
    folder.write("types/spare.yaml", "type: string");
    let options = ["--replace-format=uuid=Id", "--replace-format=uid=Id", "--replace-type=spare=Spare"];
    let run = Run::of(folder.evolvent(&["generate", "--out=-"]).args(options));
    assert_eq!((run.code, run.stderr.matches("warning[unused-option]").count()), (Some(0), 2), "{}", run.stderr);
    assert!(run.stderr.contains("format `uid`") && run.stderr.contains("shared type `spare`"), "{}", run.stderr);
}

#[test]
fn a_command_built_from_a_checkout_depends_on_it() {
    let folder = Folder::new();
    folder.write("Cargo.toml", "[package]\nname = \"app\"\n");
    folder.run(&["init"]).output();
    let manifest = std::fs::read_to_string(folder.path("Cargo.toml")).unwrap();
    assert!(manifest.contains(crate::repository().join("runtime").to_str().unwrap()), "{manifest}");
}
