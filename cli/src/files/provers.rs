//! A fast path for validation: a plan for each schema checks JSON text in one pass, without building a `Value`.

use std::collections::HashMap;

use evolvent::envelope::tooling::{Plan, proves};
use evolvent_schema::{Model, NodeId};

/// Past this many nodes in all, further schemas are left to the evaluator. That keeps the plans to about 20 MB.
const MAX_NODES: usize = 40_000;

#[derive(Default)]
pub struct Provers {
    plans: HashMap<NodeId, Plan>,
    nodes: usize,
}

impl Provers {
    /// Whether `json` is well-formed and strictly valid. After `false`, the evaluator must decide.
    pub fn prove(&mut self, model: &Model, schema: NodeId, json: &str) -> bool {
        if let Some(plan) = self.plans.get(&schema) {
            return proves(plan, json);
        }
        if self.nodes >= MAX_NODES {
            return false;
        }
        let plan = self.plans.entry(schema).or_insert(Plan::new(model, schema));
        self.nodes += plan.nodes.len();
        proves(plan, json)
    }
}

#[cfg(test)]
mod tests {
    use evolvent::Reading;
    use evolvent::envelope::tooling::parse;
    use serde_json::json;

    use super::*;

    #[test]
    fn text_that_generated_code_refuses_is_never_proved() {
        let pieces =
            ["{", "}", "[", "]", ",", ":", "\"", "\"a\":1,", "\"\\u0061\":1,", "\"b\":[],", "\"\\ud800\"", "\\"];
        let pieces = [&pieces[..], &["1e999", "0", "-", ".", "e", "\t", "\u{1}", " ", "tru", "\u{feff}", ""]].concat();
        let whole = r#"{"a":1,"b":[{"a":2,"c":"é\n"},-1.5e3,true,null],"c":{"a":{"a":0,"b":[]}}}"#;
        let record = json!({"properties": {"a": {"type": ["integer", "object"]}, "b": {}}, "type": "object"});
        let (mut random, mut model, mut provers) = (fastrand::Rng::with_seed(3), Model::default(), Provers::default());
        for schema in [json!({}), record].map(|schema| model.add_json(&schema).unwrap()) {
            let mut proved = 0;
            for _ in 0..20_000 {
                let (mut json, at) = (whole.to_owned(), whole.floor_char_boundary(random.usize(..whole.len())));
                json.replace_range(
                    at..whole.floor_char_boundary(at + random.usize(..3)),
                    random.choice(&pieces).unwrap(),
                );
                if provers.prove(&model, schema, &json) {
                    let value = parse(json.as_bytes()).unwrap_or_else(|error| panic!("{json}: {error}"));
                    assert!(model.accepts(schema, &value, Reading::Strict), "{json}");
                    proved += 1;
                }
            }
            assert!(proved > 1000, "{proved}");
        }
    }
}
