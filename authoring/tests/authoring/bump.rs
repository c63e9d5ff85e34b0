use evolvent_authoring::{BumpOptions, Summary, bump, with_key};
use evolvent_registry::{Error, Status};
use serde_json::json;

use crate::project::{Project, contracts};

const COMMENTED: &str = "\
---
# Owned by the door team.
id: door.opened
version: '1.0.0'   # bumped by hand once
name: Door Opened

# The payload.
payload:
  type: object
  properties:
    version: {type: string}  # not the contract's
";

fn project(file: &str, content: impl AsRef<[u8]>) -> Project {
    let project = Project::with(&[("contracts/evolvent.yaml", "format: 1")]);
    project.write(&path(file), content);
    project
}

fn path(file: &str) -> String {
    format!("contracts/events/door.opened/{file}")
}

fn run(project: &Project, name: &str, step: &str) -> Result<Summary, Error> {
    project.checked();
    bump(&project.path("contracts"), Some((name, &step.parse().unwrap())), &BumpOptions::default())
}

#[test]
fn a_minor_changes_only_the_version() {
    let project = project("1.0.0.yml", COMMENTED);
    run(&project, "door.opened", "minor").unwrap();
    assert_eq!(project.read(&path("1.1.0.yml")), COMMENTED.replace("'1.0.0'", "'1.1.0'"));
    assert_eq!(project.read(&path("1.0.0.yml")), COMMENTED);
}

#[test]
fn a_major_deprecates_the_old_one_and_keeps_its_encoding() {
    let utf16 = |text: &str| {
        format!("\u{feff}{}", text.replace('\n', "\r\n")).encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()
    };
    let project = project("1.0.0.yaml", utf16(COMMENTED));
    run(&project, "door.opened", "major").unwrap();
    let notice = "Opened\nstatus: deprecated\ndeprecation: {notice: 1.x is superseded by 2.0.0., successor: 2.0.0}\n";
    assert_eq!(project.files()[&path("1.0.0.yaml")], utf16(&COMMENTED.replace("Opened\n", notice)));
    assert_eq!(project.files()[&path("2.0.0.yaml")], utf16(&COMMENTED.replace("'1.0.0'", "'2.0.0'")));
    assert_eq!(project.checked().check().findings, []);
}

#[test]
fn every_layout_can_be_bumped_twice() {
    let layouts = [
        ("1.0.0.json", r#"{"id":"door.opened","version":"1.0.0","payload":{"title":"é"},"waivers":[]}"#),
        (
            "1.0.0.json",
            "{\n\t\"waivers\": [],\n\t\"id\": \"door.opened\",\n\t\"payload\": {},\n\t\"version\": \"1.0.0\"\n}\n",
        ),
        ("1.0.0.yaml", "{id: door.opened, name: 'é, ü', version: 1.0.0, status: stable, payload: {}} # {flow}"),
        ("1.0.0.yaml", "  payload: {}\n  id: door.opened\n  waivers:\n  version: 1.0.0"),
        ("1.0.0.yaml", "id: door.opened\nversion: 1.0.0\nname: >-\n  Door\n\n  Opened\nstatus:\npayload: {}\n"),
    ];
    for (file, text) in layouts {
        let project = project(file, text);
        run(&project, "door.opened", "major").unwrap();
        run(&project, "door.opened", "major").unwrap();
        let statuses: Vec<Status> = project.checked().contracts().map(|contract| contract.status).collect();
        assert_eq!(statuses, [Status::Deprecated, Status::Deprecated, Status::Stable], "{text}");
    }
}

#[test]
fn a_step_s_own_keys_are_not_copied() {
    let project = project("1.0.0.yaml", "id: door.opened\nversion: 1.0.0\npayload: {type: string}\n");
    let waived = "id: door.opened\nversion: 1.1.0\nwaivers:\n- rule: type-changed\n  reason: Nobody reads it.\n# Stays.\npayload: {type: boolean}\n";
    project.write(&path("1.1.0.yaml"), waived);
    run(&project, "door.opened", "patch").unwrap();
    assert_eq!(
        project.read(&path("1.1.1.yaml")),
        "id: door.opened\nversion: 1.1.1\n# Stays.\npayload: {type: boolean}\n"
    );
    project.checked();
}

#[test]
fn versions_below_one_and_older_majors_have_their_own_steps() {
    let project = project("0.1.0.yaml", "id: door.opened\nversion: 0.1.0\npayload: {}\n");
    for (name, step) in
        [("door.opened", "minor"), ("door.opened", "major"), ("door.opened", "1.0.0"), ("door.opened@0.1", "patch")]
    {
        run(&project, name, step).unwrap();
    }
    assert_eq!(
        contracts(&project.checked()),
        ["0.1.0", "0.1.1", "0.1.2", "0.2.0", "1.0.0"].map(|it| format!("door.opened {it}"))
    );
    let refusal = |name, step| run(&project, name, step).unwrap_err().to_string();
    assert!(refusal("door.opened@0.1.0", "patch").starts_with("door.opened 0.1.1 exists already"));
    assert_eq!(refusal("door.opened", "0.9.0"), "0.9.0 does not come after door.opened 1.0.0");
    assert!(refusal("door.opend", "minor").ends_with("did you mean `door.opened`?"));
}

#[test]
fn an_edit_that_would_spread_is_refused() {
    let project = project("1.0.0.yaml", "id: door.opened\nversion: &v 1.0.0\npayload: {const: *v}\n");
    let before = project.files();
    assert!(run(&project, "door.opened", "minor").unwrap_err().to_string().starts_with("cannot change `version`"));
    assert_eq!(project.files(), before);
}

#[test]
fn one_key_is_replaced_in_place() {
    let edited = with_key(
        "1.0.0.yaml",
        &format!("{COMMENTED}# Last.\nowner: us\n"),
        "payload",
        &(&json!({"type": "null"})).into(),
    );
    let head = COMMENTED.split("payload:\n").next().unwrap();
    assert_eq!(edited.unwrap(), format!("{head}payload:\n  type: 'null'\n# Last.\nowner: us\n"));
}
