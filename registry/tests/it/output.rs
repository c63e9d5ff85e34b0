//! The forms in which findings are shown.

use evolvent_registry::{Finding, Level, Location, Report, Sources};
use evolvent_schema::Place;
use serde_json::json;

use crate::support::{OPTIONAL, REQUIRED, files};

fn breaking() -> Report {
    let registry =
        files().settings("lints: {no-producer: off}").order("1.0.0", OPTIONAL, "").order("1.1.0", REQUIRED, "");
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

/// The finding for the `width` characters after `before`, on the first line of a file.
fn drawn(before: &str, rest: &str, width: u32) -> String {
    let mut sources = Sources::default();
    let file = sources.add("a.yaml".to_owned(), format!("{before}{rest}\n"));
    let place = Place { file, line: 1, column: before.chars().count() as u32 + 1, width };
    Finding::error("syntax", "wrong").at(sources.locate(place)).label("here\u{1b}").to_string()
}

#[test]
fn the_column_counts_characters_and_the_underline_counts_what_is_shown() {
    let expected = r"error[syntax]: wrong
 --> a.yaml:1:7
  |
1 | 日本    \u{1b}: é語 x
  |                 ^^^ here\u{1b}";
    assert_eq!(drawn("日本\t\u{1b}: ", "é語 x\r", 3), expected);
}

#[test]
fn any_line_is_drawn_short_and_without_control_characters() {
    let mut random = fastrand::Rng::with_seed(1);
    let pieces =
        ["a", " ", "\t", "é", "語", "\u{301}", "\u{200d}", "👩", "\u{1b}", "\u{9b}", "\u{202e}", "\u{3000}", "\0"];
    for _ in 0..1000 {
        let [before, rest] = [(); 2].map(|()| {
            let (length, first) = (random.choice([0, 1, 30, 140, 600]).unwrap(), random.usize(..pieces.len()));
            let last = random.usize(first..pieces.len());
            (0..length).map(|_| pieces[random.usize(first..=last)]).collect::<String>()
        });
        let shown = drawn(&before, &rest, random.choice([0, 1, 5, 1000]).unwrap());
        assert!(shown.contains(&format!("--> a.yaml:1:{}\n", before.chars().count() + 1)), "{shown}");
        assert!(shown.contains("^ here") && shown.chars().count() < 1500, "{shown}");
        assert!(!shown.contains(|it: char| (it.is_control() && it != '\n') || it == '\u{202e}'), "{shown}");
    }
}

#[test]
fn a_finding_without_a_source_line_keeps_its_label_and_help() {
    let finding = Finding { level: Level::Waived, ..Finding::error("syntax", "wrong") }.label("here").help("fix it");
    assert_eq!(finding.to_string(), "waived[syntax]: wrong\n  = here\n  = help: fix it");
    let in_file = finding.at(Some(Location::new("a.yaml", 0, 0)));
    assert_eq!(in_file.to_string(), "waived[syntax]: wrong\n --> a.yaml\n  = here\n  = help: fix it");
}

#[test]
fn what_github_has_no_room_for_is_counted_and_errors_go_first() {
    let many = |count: usize, finding: Finding| (0..count).map(move |index| finding.clone().label(index.to_string()));
    let warnings = many(300, Finding::warning("a", "x".repeat(5000)));
    let report = evolvent_registry::Report::new(warnings.chain(many(12, Finding::error("b", "wrong"))).collect());
    let commands = report.to_github("");
    assert_eq!(["::error ", "::warning "].map(|kind| commands.matches(kind).count()), [10, 10]);
    assert!(commands.contains("\nNot shown: 2 errors, 290 warnings."), "{commands}");
    let page = report.to_markdown();
    let warnings = page.matches("**warning**").count();
    assert!(page.len() <= 1 << 20 && warnings > 150);
    assert_eq!(page.matches("**error**").count(), 12);
    assert!(page.contains(&format!("\nNot shown: {} warnings.", 300 - warnings)));
}
