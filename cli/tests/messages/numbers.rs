//! `validate`, `check` and `diff` on numbers at the edges of their types.

use crate::{Project, verdict};

fn project(payload: &str, more: &str) -> Project {
    let project = Project::empty();
    project.write("contracts/evolvent.yaml", "format: 1");
    let contract = format!("id: meter.counted\nversion: 1.0.0\npayload: {payload}\n{more}");
    project.write("contracts/events/meter.counted/1.0.0.yaml", contract);
    project
}

#[test]
fn an_event_and_an_example_get_the_same_verdict() {
    const DRAFT_4: &str = "{$schema: 'http://json-schema.org/draft-04/schema#', type: integer}";
    const UNION: &str = "{anyOf: [{type: string}, {type: array, items: {type: integer, format: uint8}}]}";
    for (schema, valid, invalid, rule) in [
        ("{const: 18446744073709551617}", "18446744073709551617.0", "18446744073709551618", "const"),
        ("{type: integer, minimum: 0, maximum: 1e20}", "100000000000000000000", "100000000000000000001", "maximum"),
        ("{type: integer}", "1.0", "1.0000000000000000001", "type"),
        (DRAFT_4, "1", "1.0", "type"),
        ("{type: integer, format: int32}", "2147483647", "3000000000", "range"),
        ("{type: integer, format: uint64}", "-0", "-1", "range"),
        ("{type: integer, minimum: 0}", "18446744073709551615", "18446744073709551616", "range"),
        ("{type: integer, minimum: 0}", "0", "-1", "minimum"),
        ("{type: number}", "1e308", "1e400", "range"),
        (UNION, "[255]", "[256]", "range"),
        (
            "{uniqueItems: true}",
            "[18446744073709551617, 18446744073709551618]",
            "[1e20, 100000000000000000000]",
            "uniqueItems",
        ),
    ] {
        let accepting = project(schema, &format!("examples: [{valid}]"));
        assert_eq!(accepting.run("check", "").code, 0, "{schema}");
        let refusing = project(schema, &format!("examples: [{invalid}]")).run("check", "");
        assert!((refusing.stdout + &refusing.stderr).contains("invalid-example"), "{schema}");
        // A file that is an array holds several events.
        let verdicts = [valid, invalid].map(|event| format!("{{\"n\": {event}}}\n")).concat();
        let wrapped = match schema {
            DRAFT_4 => DRAFT_4.replace("type: integer", "type: object, properties: {n: {type: integer}}"),
            _ => format!("{{type: object, properties: {{n: {schema}}}}}"),
        };
        let found = project(&wrapped, "").verdict("--event meter.counted -", verdicts);
        assert_eq!(found, verdict(1, &[&format!("2 {rule}")]), "{schema}");
    }
}

#[test]
fn diff_tells_long_numbers_apart() {
    let project = Project::empty();
    for (old, new, rule) in [
        ("{const: 18446744073709551617}", "{const: 18446744073709551618}", "enum-value-removed"),
        ("{enum: [18446744073709551617]}", "{enum: [18446744073709551617, 18446744073709551618]}", "enum-value-added"),
        ("{default: 18446744073709551617}", "{default: 18446744073709551618}", "default-changed"),
    ] {
        project.write("old.yaml", old);
        project.write("new.yaml", new);
        let report = project.run("diff old.yaml new.yaml --format json", "").stdout;
        assert!(report.contains(rule), "{report}");
        assert_eq!(report.contains("major"), rule != "enum-value-added", "{report}");
    }
}
