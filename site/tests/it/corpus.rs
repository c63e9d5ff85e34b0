//! Real schemas, and the JSON Schema test suite's odd ones, as pages.

use std::fs;
use std::path::Path;

use serde_json::{Value, json};

use crate::support::{Built, contract, registry};

#[test]
#[ignore = "needs ../shared"]
fn every_schema_of_the_corpus_gets_a_sound_page() {
    let sets = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/corpus/sets");
    for set in ["cdevents", "iglu", "suite", "reports"] {
        let cases = fs::read_to_string(sets.join(format!("decode-{set}.jsonl"))).unwrap();
        let (mut count, mut built) = (0, 0);
        for case in cases.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()) {
            let registry = registry([contract("a.made", "1.0.0", json!({"payload": case["schema"]}))]);
            count += 1;
            if registry.problems().has_errors() {
                continue;
            }
            let site = Built::of(&registry);
            let page = site.text("events/a.made/latest.html");
            for name in case["schema"]["properties"].as_object().into_iter().flat_map(|it| it.keys()) {
                assert!(name.contains(char::is_control) || page.contains(name), "{}: no {name}", case["name"]);
            }
            built += 1;
        }
        // The corpus's scoring tool also allows two of the suite's schemas to be rejected.
        assert!(built + 2 >= count && built > 0, "{set}: {built} of {count}");
    }
}
