//! Edits in place, followed by `bump`.

use evolvent_authoring::{BumpOptions, bump};
use evolvent_registry::{Error, Status};
use serde_json::json;

use crate::project::{Project, accepts};

const CURRENCY: &str = "types/currency.yaml";
const MONEY: &str = "types/money.yaml";
const MADE: &str = "events/thing.made/1.0.0.yaml";
const SOLD: &str = "events/thing.sold/1.0.0.json";
const FILES: [(&str, &str); 5] = [
    ("evolvent.yaml", "format: 1\n"),
    (CURRENCY, "# ISO 4217.\ntype: string\nenum: [EUR, USD]\n"),
    (
        MONEY,
        "type: object\nrequired: [cents]\nproperties:\n  cents: {type: integer}\n  currency: {$ref: 'currency.yaml'} # Own.\n",
    ),
    (
        MADE,
        "id: thing.made\nversion: 1.0.0\npayload:\n  type: object\n  required: [a, b]\n  properties:\n    a: {type: string}\n    \
         b: {type: integer}\n    price: {$ref: ../../types/money.yaml}\n",
    ),
    (
        SOLD,
        "\u{feff}{\"id\": \"thing.sold\", \"version\": \"1.0.0\",\r\n \"payload\": {\"type\": \"object\", \"properties\": \
         {\"paid\": {\"$ref\": \"../../types/money.yaml\"}}}}\r\n",
    ),
];

fn locked(more: &[(&str, &str)]) -> Project {
    let project = Project::with(&[]);
    FILES.iter().chain(more).for_each(|(path, text)| project.write(&format!("contracts/{path}"), text));
    project.lock();
    project
}

fn published(more: &[(&str, &str)]) -> Project {
    let project = locked(more);
    project.commit();
    project
}

fn read(project: &Project, path: &str) -> String {
    project.read(&format!("contracts/{path}"))
}

fn edit(project: &Project, path: &str, old: &str, new: &str) {
    assert!(read(project, path).contains(old), "{path} lacks {old}");
    project.write(&format!("contracts/{path}"), read(project, path).replace(old, new));
}

fn run(project: &Project, request: Option<(&str, &str)>, options: &BumpOptions) -> Result<Vec<String>, Error> {
    let request = request.map(|(name, step)| (name, step.parse().unwrap()));
    let summary = bump(&project.path("contracts"), request.as_ref().map(|(name, step)| (*name, step)), options)?;
    assert!(!summary.report.has_errors(), "{}", summary.report);
    Ok(summary.versions.unwrap().iter().map(|it| format!("{} {}", it.name, it.to)).collect())
}

/// The new versions. The check must pass, and a second run must find nothing to do.
fn bumped(project: &Project) -> Vec<String> {
    let versions = run(project, None, &BumpOptions::default()).unwrap();
    project.checked();
    assert_eq!(run(project, None, &BumpOptions::default()).unwrap(), [""; 0]);
    versions
}

fn assert_refused(project: &Project, cause: &str) {
    let before = project.files();
    let error = run(project, None, &BumpOptions::default()).unwrap_err().to_string();
    assert!(error.contains(cause), "{error}");
    assert_eq!(project.files(), before);
}

const MINORS: [&str; 4] = ["currency 1.1.0", "money 1.1.0", "thing.made 1.1.0", "thing.sold 1.1.0"];

#[test]
fn a_type_s_minor_moves_all_that_reaches_it_and_keeps_each_byte() {
    let project = published(&[]);
    edit(&project, CURRENCY, "USD", "USD, CHF");
    let (edited, mut dry) = (project.files(), BumpOptions::default());
    dry.dry_run = true;
    assert_eq!(run(&project, None, &dry).unwrap(), MINORS);
    assert_eq!(project.files(), edited);
    assert_eq!(bumped(&project), MINORS);
    FILES.iter().for_each(|(path, text)| assert_eq!(read(&project, path), *text));
    assert_eq!(read(&project, "types/money@1.1.0.yaml"), FILES[2].1.replace("currency.yaml", "currency@1.1.0.yaml"));
    let sold = FILES[4].1.replace("1.0.0", "1.1.0").replace("money.yaml", "money@1.1.0.yaml");
    assert_eq!(read(&project, "events/thing.sold/1.1.0.json"), sold);
}

#[test]
fn a_type_and_an_event_are_edited_together_and_committed() {
    let project = published(&[]);
    edit(&project, CURRENCY, "USD", "USD, CHF");
    edit(&project, MADE, "b: {type: integer}", "b: {type: number}");
    project.commit();
    edit(&project, MADE, "b: {type: number}", "b: {type: boolean}");
    edit(&project, SOLD, "}}}}", "}}}, \"examples\": [{\"paid\": {\"cents\": 1, \"currency\": \"CHF\"}}]}");
    assert_eq!(bumped(&project), ["currency 1.1.0", "money 1.1.0", "thing.made 2.0.0", "thing.sold 1.1.0"]);
    let event = json!({"a": "", "b": true, "price": {"cents": 1, "currency": "CHF"}});
    assert!(accepts(&project.checked(), "thing.made@2", event));
    assert_eq!(read(&project, SOLD), FILES[4].1);
}

#[test]
fn a_newtype_is_a_major_in_edition_2_and_no_edit_in_edition_1() {
    let sold =
        "{id: thing.paid, version: 1.0.0, payload: {type: object, properties: {by: {$ref: ../../types/payer.yaml}}}}";
    for (settings, versions) in
        [("format: 1\nedition: 2\n", &["payer 2.0.0", "thing.paid 2.0.0"][..]), ("format: 1\n", &[])]
    {
        let more = [
            ("evolvent.yaml", settings),
            ("types/payer.yaml", "type: string\n"),
            ("events/thing.paid/1.0.0.yaml", sold),
        ];
        let project = published(&more);
        edit(&project, "types/payer.yaml", "string\n", "string\nx-newtype: true\n");
        assert_eq!(bumped(&project), versions);
    }
}

#[test]
fn older_majors_follow_a_minor_but_not_a_major() {
    let project = published(&[]);
    run(&project, Some(("thing.made", "major")), &BumpOptions::default()).unwrap();
    project.lock();
    edit(&project, MONEY, "  cents:", "  note: {type: string}\n  cents:");
    assert_eq!(bumped(&project), ["money 1.1.0", "thing.made 1.1.0", "thing.made 2.1.0", "thing.sold 1.1.0"]);
    assert_eq!(project.checked().lookup("thing.made@1.1.0").unwrap().status, Status::Deprecated);
    project.lock();
    project.commit();
    edit(&project, "types/money@1.1.0.yaml", "[cents]", "[cents, note]");
    assert_eq!(bumped(&project), ["money 2.0.0", "thing.made 3.0.0", "thing.sold 2.0.0"]);
}

#[test]
fn a_draft_is_edited_where_it_is() {
    let path = "events/thing.lost/1.0.0.yaml";
    let draft = "{id: thing.lost, version: 1.0.0, status: draft, payload: {$ref: ../../types/currency.yaml}}";
    let project = published(&[(path, draft)]);
    edit(&project, CURRENCY, "EUR, ", "");
    let expected = ["currency 2.0.0", "money 2.0.0", "thing.lost 1.0.0", "thing.made 2.0.0", "thing.sold 2.0.0"];
    assert_eq!(bumped(&project), expected);
    assert_eq!(read(&project, path), draft.replace("currency", "currency@2.0.0"));
}

#[test]
fn a_reordering_is_a_patch_and_a_respelt_type_stays() {
    let project = published(&[]);
    edit(&project, MADE, "a: {type: string}\n    b: {type: integer}", "b: {type: integer}\n    a: {type: string}");
    edit(&project, MADE, "[a, b]", "[b, a]");
    edit(&project, CURRENCY, "type: string\nenum: [EUR, USD]", "enum: [EUR, USD]\ntype: string");
    assert_eq!(bumped(&project), ["thing.made 1.0.1"]);
}

#[test]
fn a_waiver_that_the_edit_adds_goes_with_it() {
    let project = published(&[]);
    let waiver = "waivers: [{rule: type-changed, path: /b, reason: Nobody reads it.}]\npayload:";
    edit(&project, MADE, "b: {type: integer}", "b: {type: boolean}");
    edit(&project, MADE, "payload:", waiver);
    assert_eq!(bumped(&project), ["thing.made 1.1.0"]);
}

#[test]
fn a_part_of_a_type_and_a_recursive_type_get_their_numbers() {
    let project = published(&[
        ("types/parts.yaml", "$defs: {code: {enum: [a, b]}}"),
        ("types/node.yaml", "{type: object, properties: {next: {$ref: node.yaml}}}"),
        (
            "events/a.done/1.0.0.yaml",
            "{id: a.done, version: 1.0.0, payload: {$ref: '../../types/parts.yaml#/$defs/code'}}",
        ),
        ("events/b.done/1.0.0.yaml", "{id: b.done, version: 1.0.0, payload: {$ref: ../../types/node.yaml}}"),
    ]);
    edit(&project, "types/parts.yaml", "a, b", "a");
    edit(&project, "types/node.yaml", "{next:", "{x: {type: string}, next:");
    assert_eq!(bumped(&project), ["node 1.1.0", "parts 2.0.0", "a.done 2.0.0", "b.done 1.1.0"]);
    assert!(read(&project, "types/node@1.1.0.yaml").contains("$ref: node@1.1.0.yaml"));
}

#[test]
fn a_reference_by_id_follows_too() {
    let project = published(&[
        ("types/size.json", r#"{"$id": "https://example.com/size", "enum": ["s"]}"#),
        ("events/a.done/1.0.0.yaml", "{id: a.done, version: 1.0.0, payload: {$ref: 'https://example.com/size'}}"),
    ]);
    edit(&project, "types/size.json", r#""s""#, r#""s", "m""#);
    assert_eq!(bumped(&project), ["size 1.1.0", "a.done 1.1.0"]);
    assert!(accepts(&project.checked(), "a.done@1.1.0", json!("m")));
}

#[test]
fn another_channel_is_a_major() {
    let path = "events/a.done/1.0.0.yaml";
    let project = published(&[(path, "id: a.done\nversion: 1.0.0\nchannels: [old]\npayload: {type: string}\n")]);
    edit(&project, path, "[old]", "[new]");
    assert_eq!(bumped(&project), ["a.done 2.0.0"]);
}

#[test]
fn a_type_takes_a_level() {
    let project = locked(&[]);
    assert_eq!(run(&project, Some(("currency", "minor")), &BumpOptions::default()).unwrap(), MINORS);
    edit(&project, "types/currency@1.1.0.yaml", "USD", "USD, CHF");
    assert_eq!(bumped(&project), [""; 0]);
}

#[test]
fn a_copy_of_an_edited_file_says_that_the_edit_remains() {
    let says_so = |project: &Project, name| {
        let request = Some((name, &"minor".parse().unwrap()));
        let hints = bump(&project.path("contracts"), request, &BumpOptions::default()).unwrap().hints;
        hints.iter().any(|hint| hint.contains("a published file is still edited"))
    };
    for (name, path, old, new) in [("currency", CURRENCY, "USD", "USD, CHF"), ("thing.made", MADE, "[a, b]", "[a]")] {
        assert!(!says_so(&locked(&[]), name));
        let project = locked(&[]);
        edit(&project, path, old, new);
        assert!(says_so(&project, name));
    }
}

#[test]
fn what_cannot_be_done_changes_nothing() {
    let project = locked(&[]);
    edit(&project, CURRENCY, "USD", "USD, CHF");
    assert_refused(&project, "run `evolvent bump currency minor`");
    project.commit();
    assert_refused(&project, "git does not have types/currency.yaml as evolvent.lock records it");

    let project = published(&[]);
    run(&project, Some(("thing.made", "minor")), &BumpOptions::default()).unwrap();
    edit(&project, MADE, "[a, b]", "[a]");
    assert_refused(&project, "its major goes on in events/thing.made/1.1.0.yaml");

    let project = published(&[
        (MONEY, "{type: object, properties: {bag: {$ref: bag.yaml}}}"),
        ("types/bag.yaml", "{type: array, items: {$ref: money.yaml}}"),
    ]);
    edit(&project, MONEY, "{bag:", "{x: {type: string}, bag:");
    assert_refused(&project, "types/money.yaml -> types/bag.yaml -> types/money.yaml");
}

#[test]
#[cfg(unix)]
fn a_second_run_at_the_same_time_is_refused() {
    let project = published(&[]);
    edit(&project, CURRENCY, "USD", "USD, CHF");
    let other = std::fs::File::open(project.path("contracts")).unwrap();
    other.lock().unwrap();
    assert_refused(&project, "another `evolvent bump` or `import` is running");
}

#[test]
fn an_interrupted_run_is_finished_and_not_doubled() {
    let project = published(&[]);
    let (new, next) = ("events/thing.made/2.0.0.yaml", FILES[3].1.replace("1.0.0", "2.0.0"));
    let deprecated = format!("{}status: deprecated\n", FILES[3].1);
    let files = json!([{"path": new, "after": next}, {"path": MADE, "before": FILES[3].1, "after": deprecated}]);
    project
        .write("contracts/.evolvent-journal", json!({"command": "bump thing.made Major", "files": files}).to_string());
    project.write(&format!("contracts/{new}"), &next);
    edit(&project, MADE, "payload:", "# Later.\npayload:");
    assert_refused(&project, "1.0.0.yaml has changed since");
    edit(&project, MADE, "# Later.\n", "");
    run(&project, Some(("thing.made", "major")), &BumpOptions::default()).unwrap();
    assert_eq!(read(&project, MADE), deprecated);
    assert_eq!(project.checked().event("thing.made").unwrap().versions().len(), 2);
    assert!(!project.path("contracts/.evolvent-journal").exists());
}

#[test]
fn a_misspelt_name_suggests_the_nearest_type_or_event() {
    let project = locked(&[]);
    for (name, near) in [("mony", "money"), ("thing.mad", "thing.made")] {
        let error = run(&project, Some((name, "minor")), &BumpOptions::default()).unwrap_err().to_string();
        assert!(error.ends_with(&format!("did you mean `{near}`?")), "{error}");
    }
}
