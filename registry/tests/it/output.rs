//! The forms in which findings are shown.

use evolvent_registry::{Finding, Location, Report};
use serde_json::json;

use crate::support::{OPTIONAL, REQUIRED, files};

fn breaking() -> Report {
    let registry = files().order("1.0.0", OPTIONAL, "").order("1.1.0", REQUIRED, "");
    let registry = registry.file("services/billing.yaml", "consumes: {order.placed: ^1.0}");
    let registry = registry.file("services/checkout.yaml", "produces: {order.placed: ^1.1}");
    registry.order("2.0.0", "{}", "status: draft").file("services/audit.yaml", "consumes: {order.placed: ^2}").check()
}

#[test]
fn text_reads_like_rustc() {
    let expected = "\
error[required-added]: order.placed 1.1.0 is a minor version, but this change needs a major one
 --> events/order.placed/1.1.0.yaml:3:36
  |
3 | payload: {type: object, required: [total], properties: {total: {type: integer}}}
  |                                    ^^^^^ `total` is now required
  |
  = this 1.0.0 event would be refused: {}
  = read by: billing (^1.0)
  = written by: checkout (^1.1)
  = producers must deploy first, and consumers once the old events are read
  = help: make `total` optional, or publish this as 3.0.0

";
    assert_eq!(breaking().to_string(), expected);
    assert!(breaking().render(true).contains("\u{1b}["));
}

#[test]
fn json_has_each_part_under_its_own_key() {
    let mut report = breaking().to_json();
    let finding = report["findings"][0].as_object_mut().unwrap();
    ["message", "label", "notes", "help"].iter().for_each(|prose| assert!(finding.remove(*prose).is_some()));
    let finding = json!({
        "level": "error", "rule": "required-added", "file": "events/order.placed/1.1.0.yaml", "line": 3, "column": 36,
        "event": "order.placed", "version": "1.1.0", "against": "1.0.0", "path": "/total", "counterexample": {},
        "services": ["billing", "checkout"],
    });
    assert_eq!(report, json!({"errors": 1, "warnings": 0, "waived": 0, "findings": [finding]}));
}

fn with_odd_text() -> Report {
    let finding = Finding::warning("id-pattern", "100%\n::error::x <img src=x> [a](b) @team `a``b` \u{1b}[2J");
    Report::new(vec![finding.at(Some(Location::new("a,b:c`.yaml", 2, 3))).note("refused: {\"a\": \"`\"}")])
}

#[test]
fn a_workflow_command_stays_one_line() {
    assert_eq!(
        with_odd_text().to_github("contracts"),
        "::warning file=contracts/a%2Cb%3Ac`.yaml,line=2,col=3,title=id-pattern::\
         100%25\\n::error::x <img src=x> [a](b) @team `a``b` \\u{1b}[2J%0Arefused: {\"a\": \"`\"}\n"
    );
}

#[test]
fn a_contracts_text_is_no_markdown() {
    let page = with_odd_text().to_markdown();
    assert!(page.starts_with("## Evolvent: 1 warning\n"));
    assert!(page.contains(r"\<img src=x\> \[a\](b) @&#8288;team \`a\`\`b\`"), "{page}");
    assert!(page.ends_with("- `` a,b:c`.yaml:2:3 ``\n- refused: `` {\"a\": \"`\"} ``\n"), "{page}");
    assert!(!with_odd_text().to_string().contains('\u{1b}'));
}

#[test]
fn a_minified_file_is_shown_around_the_place() {
    let schema =
        format!(r#"{{"title": "{}", "maxLenght": 1, "description": "{}"}}"#, "é".repeat(5000), "x".repeat(5000));
    let shown = files().file("types/a.json", &schema).only_finding().to_string();
    assert!(
        shown.contains("--> types/a.json:1:5015") && shown.contains("^^^^^^^^^^^") && shown.len() < 1000,
        "{shown}"
    );
}
