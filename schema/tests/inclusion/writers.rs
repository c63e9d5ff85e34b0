//! The writer's rule: an ordinary object holds only its declared members.

use evolvent_schema::Reading;
use evolvent_schema::inclusion::{Checker, Verdict};

use crate::Relation::*;
use crate::{assert_relations, lower};

#[test]
fn a_new_optional_member_is_compatible_at_any_depth() {
    assert_relations(&[
        (r#"{"properties":{"a":true}}"#, Same, r#"{"properties":{"a":true,"b":{"type":"string"}}}"#),
        (
            r#"{"items":{"properties":{"a":true}}}"#,
            Same,
            r#"{"items":{"properties":{"a":true,"b":{"type":"string"}}}}"#,
        ),
        (
            r#"{"additionalProperties":{"properties":{"a":true}}}"#,
            Same,
            r#"{"additionalProperties":{"properties":{"b":{"type":"string"}}}}"#,
        ),
        (
            r##"{"properties":{"next":{"$ref":"#"}}}"##,
            Same,
            r##"{"properties":{"next":{"$ref":"#"},"b":{"type":"string"}}}"##,
        ),
        (
            r#"{"anyOf":[{"properties":{"a":true}},{"type":"null"}]}"#,
            Same,
            r#"{"anyOf":[{"properties":{"b":{"type":"string"}}},{"type":"null"}]}"#,
        ),
    ]);
}

#[test]
fn other_objects_are_open() {
    assert_relations(&[
        (r#"{"type":"object"}"#, Narrower, r#"{"type":"object","properties":{"b":{"type":"string"}}}"#),
        (
            r#"{"properties":{"a":true},"additionalProperties":true}"#,
            Narrower,
            r#"{"properties":{"a":true,"b":{"type":"string"}}}"#,
        ),
        (
            r#"{"properties":{"a":true},"unevaluatedProperties":true}"#,
            Narrower,
            r#"{"properties":{"a":true,"b":{"type":"string"}}}"#,
        ),
        (
            r#"{"properties":{"a":true},"patternProperties":{"^x":true}}"#,
            Narrower,
            r#"{"properties":{"a":true,"b":{"type":"string"}}}"#,
        ),
        (
            r#"{"properties":{"a":true},"allOf":[{"additionalProperties":true}]}"#,
            Narrower,
            r#"{"properties":{"a":true,"b":{"type":"string"}}}"#,
        ),
    ]);
}

#[test]
fn members_are_declared_in_many_ways() {
    assert_relations(&[
        (
            r#"{"properties":{"a":true},"required":["b"]}"#,
            Narrower,
            r#"{"properties":{"a":true,"b":{"type":"string"}},"required":["b"]}"#,
        ),
        (
            r#"{"properties":{"a":true},"dependentRequired":{"b":["a"]}}"#,
            Apart,
            r#"{"properties":{"a":true,"b":{"type":"string"}}}"#,
        ),
        (
            r#"{"allOf":[{"properties":{"a":true}},{"properties":{"b":true}}]}"#,
            Narrower,
            r#"{"properties":{"a":true,"b":true},"maxProperties":1}"#,
        ),
        (
            r#"{"allOf":[{"properties":{"p":{"properties":{"a":true}}}},{"properties":{"p":{"properties":{"b":true}}}}]}"#,
            Narrower,
            r#"{"properties":{"p":{"properties":{"a":true},"maxProperties":1}}}"#,
        ),
        (
            r#"{"anyOf":[{"properties":{"a":true}},{"properties":{"b":true}}]}"#,
            Narrower,
            r#"{"properties":{"a":true,"b":true},"maxProperties":1}"#,
        ),
        (
            r#"{"anyOf":[{"properties":{"p":{"properties":{"a":true}}}},{"properties":{"p":{"properties":{"b":true}}}}]}"#,
            Narrower,
            r#"{"properties":{"p":{"properties":{"a":true},"maxProperties":1}}}"#,
        ),
    ]);
}

#[test]
fn only_the_branches_that_apply_declare() {
    assert_relations(&[
        (
            r#"{"oneOf":[{"properties":{"k":{"const":"x"},"a":{"const":1}}},{"properties":{"k":{"const":"y"}}}],"required":["k"],"type":"object"}"#,
            Same,
            r#"{"oneOf":[{"properties":{"k":{"const":"x"},"a":{"const":1}}},{"properties":{"k":{"const":"y"},"a":{"const":2}}}],"required":["k"],"type":"object"}"#,
        ),
        (
            r#"{"properties":{"a":true},"if":{"required":["a"]},"then":{"properties":{"b":true}}}"#,
            Same,
            r#"{"properties":{"a":true},"dependentRequired":{"b":["a"]}}"#,
        ),
        (
            r#"{"properties":{"a":true},"dependentSchemas":{"a":{"properties":{"b":true}}}}"#,
            Same,
            r#"{"properties":{"a":true},"dependentRequired":{"b":["a"]}}"#,
        ),
    ]);
}

#[test]
fn not_and_conditions_neither_bind_nor_declare() {
    assert_relations(&[
        (
            r#"{"not":{"properties":{"a":{"const":1}}}}"#,
            Narrower,
            r#"{"not":{"properties":{"a":{"const":1}}},"maxProperties":1}"#,
        ),
        (
            r#"{"if":{"properties":{"a":{"const":1}}},"else":false}"#,
            Narrower,
            r#"{"properties":{"a":{"const":1}},"additionalProperties":false}"#,
        ),
        (
            r#"{"properties":{"a":true},"not":{"required":["b","a"],"type":"object"}}"#,
            Same,
            r#"{"properties":{"a":true,"b":false}}"#,
        ),
    ]);
}

#[test]
fn a_writer_with_nothing_to_write_may_write_any_valid_value() {
    assert_relations(&[
        (
            r#"{"properties":{"a":true},"minProperties":2}"#,
            Narrower,
            r#"{"properties":{"a":true,"b":{"type":"string"}},"minProperties":2}"#,
        ),
        (
            r#"{"items":{"properties":{},"minProperties":1}}"#,
            Narrower,
            r#"{"items":{"properties":{"b":{"type":"string"}},"minProperties":1}}"#,
        ),
        (r#"{"properties":{"a":true},"not":{"maxProperties":1}}"#, Wider, r#"{"type":"object"}"#),
        (r#"{"properties":{"a":true},"not":{"maxProperties":1}}"#, Apart, r#"{"properties":{"b":false}}"#),
        // With one member to write, the rule holds.
        (
            r#"{"properties":{"a":true},"minProperties":1}"#,
            Same,
            r#"{"properties":{"a":true,"b":{"type":"string"}},"minProperties":1}"#,
        ),
    ]);
}

#[test]
fn a_setting_makes_tolerant_objects_ordinary() {
    let (mut model, [old, new]) = lower([
        r#"{"properties":{"a":true},"additionalProperties":true}"#,
        r#"{"properties":{"a":true,"b":{"type":"string"}},"additionalProperties":true}"#,
    ]);
    assert!(matches!(Checker::new(&model).includes(old, new, Reading::Strict, &[]), Verdict::Breaking(_)));
    model.open_objects_are_ordinary = true;
    assert_eq!(Checker::new(&model).includes(old, new, Reading::Strict, &[]), Verdict::Compatible);
}

#[test]
fn subset_knows_no_rule() {
    let (model, [old, new]) = lower([r#"{"properties":{"a":true}}"#, r#"{"properties":{"b":{"type":"string"}}}"#]);
    let mut checker = Checker::new(&model);
    assert!(matches!(checker.subset(&[old], &[new]), Verdict::Breaking(value) if value.get("b").is_some()));
    assert_eq!(checker.subset(&[old, new], &[new]), Verdict::Compatible);
}
