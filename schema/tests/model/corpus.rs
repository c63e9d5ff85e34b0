use evolvent_schema::{Model, Reading};
use serde_json::Value;

#[test]
#[ignore = "needs ../shared"]
fn the_evaluator_and_bundles_agree_with_the_decode_sets() {
    let (mut judged, mut wrong) = (0, Vec::new());
    for set in ["cdevents", "iglu", "reports", "suite"] {
        let path = format!("{}/../../shared/corpus/sets/decode-{set}.jsonl", env!("CARGO_MANIFEST_DIR"));
        for line in std::fs::read_to_string(path).unwrap().split_terminator('\n') {
            let case: Value = serde_json::from_str(line).unwrap();
            let mut model = Model::default();
            let root = match model.add_json(&case["schema"]) {
                Ok(root) => root,
                Err(problem) => {
                    wrong.push(format!("{}: {problem}", case["name"]));
                    continue;
                }
            };
            let bundled = model.add_json(&model.bundle(root)).unwrap();
            let bare = model.add_json(&model.bundle_bare(root).parse().unwrap()).unwrap();
            for (key, expected) in [("valid", true), ("invalid", false)] {
                for value in case[key].as_array().unwrap() {
                    judged += 1;
                    let verdicts = [root, bundled, bare].map(|id| model.accepts(id, value, Reading::Strict));
                    let has_fault = model.check(root, value, Reading::Strict).is_err();
                    let tolerated =
                        [Reading::Tolerant, Reading::Newer].map(|reading| model.accepts(root, value, reading));
                    if verdicts != [expected; 3] || has_fault == expected || (expected && tolerated != [true; 2]) {
                        wrong.push(format!("{}: {key} {value}: {verdicts:?}", case["name"]));
                    }
                }
            }
        }
    }
    assert!(judged > 1000 && wrong.is_empty(), "{judged} judged:\n{}", wrong.join("\n"));
}
