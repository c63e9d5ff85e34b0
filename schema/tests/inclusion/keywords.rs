//! Each family of keywords.

use evolvent_schema::Reading;
use evolvent_schema::inclusion::{Checker, Verdict};

use crate::Relation::*;
use crate::{assert_relations, lower, verdict};

#[test]
fn numbers() {
    assert_relations(&[
        (r#"{"type":"integer","exclusiveMinimum":0.5}"#, Same, r#"{"type":"integer","minimum":1}"#),
        (r#"{"type":"integer","minimum":1,"maximum":3}"#, Same, r#"{"enum":[3,2.0,1]}"#),
        (r#"{"type":"number","multipleOf":1}"#, Same, r#"{"type":"integer"}"#),
        (r#"{"multipleOf":0.1}"#, Wider, r#"{"multipleOf":0.01}"#),
        (r#"{"multipleOf":0.3}"#, Apart, r#"{"multipleOf":0.2}"#),
        (r#"{"allOf":[{"multipleOf":4},{"multipleOf":6}]}"#, Same, r#"{"multipleOf":12}"#),
        (r#"{"type":"integer","multipleOf":1.5}"#, Same, r#"{"type":"integer","multipleOf":3}"#),
        (r#"{"multipleOf":5,"minimum":1,"maximum":14}"#, Same, r#"{"multipleOf":5,"minimum":5,"maximum":10}"#),
        (r#"{"minimum":0,"maximum":1}"#, Narrower, r#"{"minimum":0,"exclusiveMaximum":1}"#),
        (r#"{"type":"number","minimum":1,"maximum":1}"#, Same, r#"{"const":1}"#),
        (r#"{"type":"integer","maximum":9223372036854775807}"#, Wider, r#"{"type":"integer"}"#),
        (r#"{"type":"integer","minimum":-9223372036854775808}"#, Wider, r#"{"type":"integer"}"#),
        (r#"{"maximum":1e300}"#, Wider, r#"{"maximum":1e301}"#),
        (r#"{"exclusiveMinimum":0}"#, Narrower, r#"{"minimum":1e-300}"#),
        (
            r#"{"type":"integer","minimum":0,"maximum":1e30}"#,
            Narrower,
            r#"{"type":"integer","minimum":0,"maximum":1e20}"#,
        ),
        (r#"{"maximum":0.30000000000000004}"#, Narrower, r#"{"maximum":0.3}"#),
        (r#"{"$schema":"http://json-schema.org/draft-04/schema#","type":"integer"}"#, Wider, r#"{"type":"integer"}"#),
    ]);
}

#[test]
fn strings() {
    assert_relations(&[
        (r#"{"pattern":"^\\d{3}$"}"#, Same, r#"{"pattern":"^[0-9]+$","minLength":3,"maxLength":3}"#),
        (r#"{"pattern":"^(ab)*$","maxLength":5}"#, Same, r#"{"pattern":"^(ab){0,2}$"}"#),
        (r#"{"pattern":"^(ab)*$","minLength":1001}"#, Same, r#"{"pattern":"^(ab)*$","minLength":1002}"#),
        (r#"{"pattern":"^(ab)*$","maxLength":65535}"#, Wider, r#"{"pattern":"^(ab)*$","maxLength":65536}"#),
        (r#"{"maxLength":16777215}"#, Wider, r#"{"maxLength":16777216}"#),
        (r#"{"type":"string","pattern":"^(a|b)$"}"#, Same, r#"{"enum":["a","b"]}"#),
        (r#"{"type":"string","maxLength":0}"#, Same, r#"{"const":""}"#),
        (r#"{"pattern":"a"}"#, Narrower, r#"{"pattern":"^a"}"#),
        (r#"{"pattern":"^.*$"}"#, Wider, "{}"),
        (r#"{"pattern":"^\\p{L}+$"}"#, Narrower, r#"{"pattern":"^[a-zA-Z]+$"}"#),
        (r#"{"pattern":"\\bcat\\b"}"#, Same, r#"{"pattern":"(^|\\W)cat($|\\W)"}"#),
        (r#"{"pattern":"^(?i:eur)$"}"#, Narrower, r#"{"pattern":"^(EUR|eur)$"}"#),
    ]);
}

#[test]
fn look_around_and_back_references() {
    assert_relations(&[
        (r#"{"pattern":"^(?!-)[a-z-]+(?<!-)$"}"#, Same, r#"{"pattern":"^[a-z]([a-z-]*[a-z])?$"}"#),
        (
            r#"{"pattern":"^((?!tmp).)*$"}"#,
            Same,
            r#"{"pattern":"^.*$","anyOf":[{"not":{"type":"string"}},{"not":{"pattern":"tmp"}}]}"#,
        ),
        (r#"{"pattern":"^(?=.*\\d)(?=.*[A-Z]).{8,}$"}"#, Wider, r#"{"pattern":"^(?=.*\\d).{6,}$"}"#),
        (r#"{"pattern":"^(?!admin$)[a-z]+$"}"#, Wider, r#"{"pattern":"^[a-z]+$"}"#),
        (r#"{"pattern":"^([a-z])\\1$"}"#, Wider, r#"{"pattern":"^[a-z]"}"#),
        (r#"{"pattern":"^(\\w+)-\\1$","maxLength":9}"#, Wider, r#"{"pattern":"^(\\w+)-\\1$","maxLength":20}"#),
    ]);
}

#[test]
fn formats() {
    assert_relations(&[
        (r#"{"format":"uri"}"#, Wider, r#"{"format":"uri-reference"}"#),
        (r#"{"format":"uuid"}"#, Same, r#"{"format":"uuid","minLength":36,"maxLength":36}"#),
        (r#"{"format":"uuid"}"#, Same, r#"{"pattern":"^[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}$"}"#),
        (r#"{"format":"uuid"}"#, Narrower, r#"{"pattern":"^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$"}"#),
        (r#"{"format":"date"}"#, Wider, r#"{"pattern":"^\\d{4}-\\d{2}-\\d{2}$"}"#),
        (r#"{"format":"date"}"#, Apart, r#"{"format":"date-time"}"#),
        (r#"{"format":"date-time"}"#, Narrower, r#"{"format":"date-time","maxLength":35}"#),
        (r#"{"format":"date-time"}"#, Narrower, r#"{"format":"date-time","pattern":"Z$"}"#),
        (r#"{"format":"ipv4"}"#, Same, r#"{"format":"ipv4","maxLength":15}"#),
        (r#"{"format":"ipv6"}"#, Same, r#"{"format":"ipv6","maxLength":45}"#),
        (r#"{"format":"ipv4"}"#, Wider, r#"{"format":"hostname"}"#),
        (r#"{"format":"hostname"}"#, Same, r#"{"format":"hostname","maxLength":255}"#),
        (r#"{"format":"hostname"}"#, Narrower, r#"{"format":"hostname","maxLength":128}"#),
        (r#"{"format":"email"}"#, Wider, r#"{"pattern":"@"}"#),
        (r#"{"format":"email","maxLength":254}"#, Wider, r#"{"format":"email"}"#),
        (r#"{"format":"uri","maxLength":4096}"#, Wider, r#"{"format":"uri","maxLength":8192}"#),
        (r#"{"format":"uri-reference"}"#, Narrower, r#"{"format":"uri-reference","minLength":1}"#),
        (r#"{"format":"duration"}"#, Same, "{}"),
    ]);
}

#[test]
fn arrays() {
    assert_relations(&[
        (r#"{"prefixItems":[{"type":"string"}],"items":false}"#, Same, r#"{"items":{"type":"string"},"maxItems":1}"#),
        (
            r#"{"items":{"type":"boolean"},"uniqueItems":true}"#,
            Same,
            r#"{"items":{"type":"boolean"},"uniqueItems":true,"maxItems":2}"#,
        ),
        (
            r#"{"items":{"enum":[1,2,3]},"uniqueItems":true}"#,
            Narrower,
            r#"{"items":{"enum":[1,2,3]},"uniqueItems":true,"maxItems":2}"#,
        ),
        (r#"{"maxItems":1}"#, Same, r#"{"maxItems":1,"uniqueItems":true}"#),
        (r#"{"prefixItems":[{"type":"string"},{"type":"null"}],"items":false}"#, Wider, r#"{"uniqueItems":true}"#),
        (
            r#"{"prefixItems":[{"enum":[1,2]},{"const":1}],"uniqueItems":true,"minItems":2}"#,
            Wider,
            r#"{"prefixItems":[{"const":2}]}"#,
        ),
        (r#"{"items":{"type":"string"},"minItems":1}"#, Wider, r#"{"contains":{"type":"string"}}"#),
        (r#"{"contains":{"const":1},"minContains":2}"#, Wider, r#"{"minItems":2}"#),
        (r#"{"contains":{"const":1},"uniqueItems":true}"#, Wider, r#"{"contains":{"const":1},"maxContains":1}"#),
        (r#"{"allOf":[{"contains":{"const":1}},{"contains":{"const":2}}]}"#, Wider, r#"{"minItems":2}"#),
        (r#"{"items":{"type":"string"},"maxItems":1000}"#, Wider, r#"{"items":{"type":"string"},"maxItems":2000}"#),
        (
            r#"{"items":{"type":"string"},"uniqueItems":true,"maxItems":1000}"#,
            Wider,
            r#"{"items":{"type":"string"},"uniqueItems":true}"#,
        ),
        (
            r#"{"items":{"required":["id"],"type":"object"},"uniqueItems":true,"maxItems":100}"#,
            Wider,
            r#"{"uniqueItems":true}"#,
        ),
        (r#"{"items":{"type":"integer"},"maxItems":65535}"#, Wider, r#"{"items":{"type":"integer"}}"#),
        (
            r#"{"const":[1,"a"]}"#,
            Same,
            r#"{"type":"array","prefixItems":[{"const":1},{"const":"a"}],"minItems":2,"maxItems":2}"#,
        ),
    ]);
}

#[test]
fn objects() {
    assert_relations(&[
        (
            r#"{"patternProperties":{"^x-":{"type":"string"}}}"#,
            Wider,
            r#"{"patternProperties":{"^x-a":{"type":"string"}}}"#,
        ),
        (
            r#"{"patternProperties":{"^[ab]$":true},"additionalProperties":false}"#,
            Same,
            r#"{"propertyNames":{"enum":["a","b"]}}"#,
        ),
        (r#"{"propertyNames":{"pattern":"^[ab]$"}}"#, Wider, r#"{"maxProperties":2}"#),
        (r#"{"propertyNames":{"maxLength":3}}"#, Wider, r#"{"propertyNames":{"maxLength":4}}"#),
        (r#"{"required":["a","b"]}"#, Wider, r#"{"minProperties":2}"#),
        (r#"{"propertyNames":{"enum":["a","b"]},"minProperties":2}"#, Wider, r#"{"required":["a"]}"#),
        (
            r#"{"additionalProperties":{"type":"integer"},"maxProperties":500}"#,
            Wider,
            r#"{"additionalProperties":{"type":"number"}}"#,
        ),
        (r#"{"dependentRequired":{"a":["b"]}}"#, Same, r#"{"dependentSchemas":{"a":{"required":["b"]}}}"#),
        (r#"{"dependentRequired":{"a":["b"],"b":["c"]}}"#, Wider, r#"{"dependentRequired":{"a":["c"]}}"#),
        (
            r#"{"patternProperties":{"a":{"minimum":2},"b":{"maximum":1}}}"#,
            Wider,
            r#"{"patternProperties":{"ab":{"not":{"type":"number"}}}}"#,
        ),
        (
            r#"{"const":{"a":1}}"#,
            Same,
            r#"{"type":"object","required":["a"],"additionalProperties":{"const":1},"maxProperties":1}"#,
        ),
    ]);
}

#[test]
fn unevaluated() {
    assert_relations(&[
        (
            r#"{"allOf":[{"properties":{"a":true}}],"unevaluatedProperties":false}"#,
            Same,
            r#"{"properties":{"a":true},"additionalProperties":false}"#,
        ),
        (
            r#"{"anyOf":[{"properties":{"a":{"const":1}}},true],"unevaluatedProperties":false}"#,
            Same,
            r#"{"properties":{"a":{"const":1}},"additionalProperties":false}"#,
        ),
        (
            r#"{"if":{"patternProperties":{"^x":{"const":1}}},"unevaluatedProperties":false}"#,
            Wider,
            r#"{"propertyNames":{"pattern":"^x"}}"#,
        ),
        (r#"{"allOf":[{"prefixItems":[true]}],"unevaluatedItems":false}"#, Same, r#"{"maxItems":1}"#),
        (
            r#"{"contains":{"const":1},"unevaluatedItems":{"const":2}}"#,
            Same,
            r#"{"contains":{"const":1},"items":{"enum":[1,2]}}"#,
        ),
    ]);
}

#[test]
fn branches() {
    assert_relations(&[
        (r#"{"oneOf":[{"type":"string"},{"type":"null"}]}"#, Same, r#"{"type":["null","string"]}"#),
        (r#"{"oneOf":[{"const":"a"},{"const":"b"}]}"#, Same, r#"{"enum":["a","b"]}"#),
        (r#"{"oneOf":[{"type":"integer"},{"type":"number"}]}"#, Same, r#"{"type":"number","not":{"multipleOf":1}}"#),
        (r#"{"anyOf":[{"maximum":5},{"minimum":5}]}"#, Same, "true"),
        (r#"{"type":"integer","anyOf":[{"maximum":4},{"minimum":5}]}"#, Same, r#"{"type":"integer"}"#),
        (
            r#"{"not":{"anyOf":[{"type":"null"},{"type":"boolean"}]}}"#,
            Same,
            r#"{"type":["object","array","string","number"]}"#,
        ),
        (r#"{"if":{"minimum":0},"then":{"multipleOf":2},"else":false}"#, Same, r#"{"minimum":0,"multipleOf":2}"#),
        (
            r#"{"properties":{"a":{"enum":[1,2]}}}"#,
            Same,
            r#"{"anyOf":[{"properties":{"a":{"const":1}}},{"properties":{"a":{"const":2}}}]}"#,
        ),
        (r#"{"items":{"enum":[1,2]}}"#, Narrower, r#"{"anyOf":[{"items":{"const":1}},{"items":{"const":2}}]}"#),
        (
            r#"{"oneOf":[{"required":["a"]},{"required":["b"]}]}"#,
            Wider,
            r#"{"anyOf":[{"required":["a"]},{"required":["b"]}]}"#,
        ),
    ]);
}

#[test]
fn recursion() {
    assert_relations(&[
        (
            r##"{"items":{"$ref":"#"},"type":"array"}"##,
            Same,
            r##"{"items":{"items":{"$ref":"#"},"type":"array"},"type":"array"}"##,
        ),
        (r##"{"items":{"$ref":"#"},"maxItems":1}"##, Wider, r##"{"items":{"items":{"$ref":"#"}},"maxItems":1}"##),
        (r##"{"type":"object","properties":{"next":{"$ref":"#"}},"required":["next"]}"##, Same, "false"),
        (r##"{"type":"array","items":{"not":{"$ref":"#"}}}"##, Apart, r##"{"type":"array","items":{"$ref":"#"}}"##),
        (
            r##"{"anyOf":[{"type":"null"},{"type":"array","items":{"$ref":"#"},"uniqueItems":true}]}"##,
            Narrower,
            r##"{"maxItems":2,"type":["null","array"],"items":{"$ref":"#"},"uniqueItems":true}"##,
        ),
    ]);
}

#[test]
fn what_cannot_be_decided_says_why() {
    let cases = [
        (r#"{"pattern":"^(a+)\\1$"}"#, r#"{"pattern":"^(aa)+$"}"#, r"`^(a+)\1$` has a back-reference"),
        (r#"{"maxLength":4000000000}"#, r#"{"maxLength":3000000000}"#, "too large to build"),
        (r#"{"type":"number","exclusiveMinimum":1,"exclusiveMaximum":1.0000000000000002}"#, "false", "64 bits"),
    ];
    for (writer, reader, cause) in cases {
        let verdict = verdict(writer, reader, Reading::Strict);
        assert!(matches!(&verdict, Verdict::Undecided(reason) if reason.contains(cause)), "{writer}: {verdict:?}");
    }
}

#[test]
fn equal_parts_need_no_deciding() {
    let tangled = r##"{"pattern":"^(a+)\\1(?!b)$","items":{"oneOf":[{"$ref":"#"},{"pattern":"a[ab]{50}$"}]}}"##;
    for reading in [Reading::Strict, Reading::Tolerant, Reading::Newer] {
        assert_eq!(verdict(tangled, tangled, reading), Verdict::Compatible);
    }
}

#[test]
fn satisfiability_is_decided() {
    let cases = [
        (r#"{"type":"integer","minimum":1,"maximum":4,"multipleOf":5}"#, false),
        (r#"{"type":"string","format":"uuid","maxLength":32}"#, false),
        (r#"{"type":"object","required":["a"],"additionalProperties":false}"#, false),
        (r#"{"type":"array","items":{"type":"boolean"},"uniqueItems":true,"minItems":3}"#, false),
        (r#"{"type":"object","properties":{"a":true},"minProperties":2}"#, true),
        (r#"{"type":"string","minLength":300}"#, true),
    ];
    for (schema, expected) in cases {
        let (model, [id]) = lower([schema]);
        assert_eq!(Checker::new(&model).is_satisfiable(id), Some(expected), "{schema}");
    }
}
