//! Text from a contract is never treated as markup, and no name makes a path outside the site.

use std::collections::HashSet;

use evolvent_registry::Registry;
use serde_json::json;

use crate::links::{attributes, search_entries, tags};
use crate::support::{Built, assert_has, contract, file, plain, registry};

const TEXT: &str = "</script></title><script>evil()</script><evil x=\"' onevil=\"{{root}}{{> layout}}&lt;";
const ID: &str = "<evil onevil='\">.{{id}}";

/// A registry with hostile text in every place that takes text.
fn hostile() -> Registry {
    let prose = format!(
        "{TEXT}\n\n[a](javascript:evil()) <javascript:evil()> ![b](https://example.com/x.png \"{TEXT}\")\n\n```\"><evil>\n{TEXT}\n```"
    );
    let field = json!({"title": TEXT, "description": prose, "enum": [TEXT, "a"], "default": TEXT, "format": TEXT});
    let version = |version: &str, required: &[&str]| {
        let properties = json!({TEXT: field, "p": {"pattern": "<evil>\""}, "t": {"$ref": "../../types/t.json"}});
        contract(
            ID,
            version,
            json!({
                "name": TEXT, "description": prose, "owner": TEXT, "payload_type": TEXT, "status": "deprecated",
                "classification": {"domain": TEXT, "category": TEXT},
                "deprecation": {"notice": prose},
                "meaning_changed": TEXT,
                "waivers": [{"rule": TEXT, "path": TEXT, "reason": prose}],
                "payload": {"type": "object", "required": required, "properties": properties},
                "examples": [{TEXT: TEXT}],
            }),
        )
    };
    Registry::from_files([
        file("evolvent.yaml", json!({"format": 1, "name": TEXT, "description": prose})),
        file(
            "types/t.json",
            json!({"title": TEXT, "description": prose, "oneOf": [{"title": TEXT, "type": "string"}, {"type": "integer"}]}),
        ),
        file(
            "services/<evil>.json",
            json!({"name": TEXT, "owner": TEXT, "description": prose, "consumes": {ID: "^1"}}),
        ),
        version("1.0.0", &[]),
        version("2.0.0", &[TEXT]),
    ])
}

#[test]
fn hostile_text_stays_text_in_pages_and_graphs() {
    let site = Built::of(&hostile());
    for (path, html) in site.0.iter().filter(|(path, _)| path.ends_with(".html")) {
        for tag in tags(html) {
            assert!(!tag.starts_with("evil") && tag.matches('"').count() % 2 == 0, "{path}: {tag}");
            assert!(!tag.starts_with("script") || tag.contains("assets/s"), "{path}: {tag}");
            assert!(!tag.starts_with("img") || tag.contains("assets/logo.svg"), "{path}: {tag}");
            for (name, value) in attributes(tag) {
                assert!(!name.starts_with("on") && !value.starts_with("javascript:"), "{path}: {tag}");
            }
        }
        assert_has(&site.text(path), TEXT);
    }
}

#[test]
fn hostile_text_stays_text_in_the_indexes() {
    let site = Built::of(&hostile());
    assert!(!site.file("assets/search-index.js").contains('<'));
    assert_eq!(search_entries(&site.0)[0]["title"], TEXT);
    let index: serde_json::Value = serde_json::from_str(site.file("index.json")).unwrap();
    assert_eq!(index["events"][0]["id"], ID);
}

#[test]
fn odd_names_neither_collide_nor_leave_their_folder() {
    let ids = ["a.made", "A.made", "a.Made", "a made", "a%2e%2e", "a#b?c", "con.made", "заказ.создан", "index"];
    let domains = ["..", "../../up", "/root", "C:\\up", "a", "A", "index"];
    let in_domain = |(at, domain)| {
        contract(&format!("d.n{at}"), "1.0.0", json!({"classification": {"domain": domain}, "payload": {}}))
    };
    let types = ["types/m.json", "types/m.yaml", "types/M2.json", "types/m2.json", "types/a/b.json", "types/a-b.json"];
    let files = ids.map(plain).into_iter().chain(domains.iter().enumerate().map(in_domain));
    let site = Built::of(&registry(files.chain(types.map(|path| file(path, json!({}))))));
    let count =
        |start: &str, end: &str| site.0.keys().filter(|path| path.starts_with(start) && path.ends_with(end)).count();
    assert_eq!(count("events/", "/latest.html"), ids.len() + domains.len());
    assert_eq!(count("types/", ".html"), types.len());
    let folded: HashSet<String> = site.0.keys().map(|path| path.to_lowercase()).collect();
    assert_eq!(folded.len(), site.0.len());
    for path in site.0.keys() {
        assert!(path.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"./~-".contains(&byte)), "{path}");
    }
}
