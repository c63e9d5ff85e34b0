//! Every rule's example shows that rule, and the manual lists them all.

use std::collections::HashSet;

use evolvent_registry::rules::{self, Example, Group};

use crate::support::{Files, files, in_repository};

/// The registry that an example spells out, with a lock of the files that it marks as published.
fn registry_of(example: &str) -> Files {
    let (mut published, mut now) = (files(), files());
    let unindented = example.replace("\n     ", "\n");
    for section in format!("\n{unindented}").split("\n# ").skip(1) {
        let (path, text) = section.split_once('\n').unwrap();
        match path.strip_suffix(" (as published)") {
            Some(path) => published = published.file(path, text),
            None => now = now.file(path, text),
        }
    }
    now.file("evolvent.lock", &published.locked().0["evolvent.lock"])
}

#[test]
fn each_example_gives_its_rule_at_its_level_and_no_other() {
    for rule in rules::all() {
        let Example::Files(example) = rule.example else { continue };
        let level = if rule.group == Group::Change { "error" } else { rule.weight };
        let mut found = registry_of(example).found();
        found.dedup();
        assert_eq!(found, [format!("{level} {}", rule.name)]);
    }
}

#[test]
fn each_schema_change_is_refused_in_a_smaller_step_and_can_be_waived() {
    for rule in rules::all() {
        let Example::Schemas(old, new) = rule.example else { continue };
        let [patch, minor] =
            ["1.0.1", "1.1.0"].map(|version| files().order("1.0.0", old, "").order(version, new, "").check());
        assert_eq!(
            (patch.has_errors(), minor.has_errors()),
            (rule.weight != "patch", rule.weight == "major"),
            "{}",
            rule.name
        );
        let waivers: Vec<String> = (patch.findings.iter().filter(|finding| finding.is_waivable()))
            .map(|it| {
                format!("{{rule: {}, path: '{}', reason: A test.}}", it.rule, it.pointer.as_deref().unwrap_or(""))
            })
            .collect();
        let waived =
            files().order("1.0.0", old, "").order("1.0.1", new, &format!("waivers: [{}]", waivers.join(", "))).check();
        assert!(!waived.has_errors(), "{waived}");
    }
}

#[test]
fn names_are_unique_and_can_be_pasted() {
    let names: HashSet<&str> = rules::all().iter().map(|rule| rule.name).collect();
    assert_eq!(names.len(), rules::all().len());
    assert_eq!(rules::lookup("error[required-added]:").unwrap().name, "required-added");
    assert!(rules::lookup("required-aded").unwrap_err().to_string().ends_with("did you mean `required-added`?"));
}

#[test]
fn the_manual_is_current() {
    let page = evolvent_registry::text::read(&in_repository("docs/rules.md")).unwrap();
    assert!(page == rules::manual(), "run: cargo run -p evolvent-cli -- explain --format markdown > docs/rules.md");
}
