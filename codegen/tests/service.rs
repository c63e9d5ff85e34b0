//! Which events, versions and findings a service gets. Its code is run in `tests/generated`.

use evolvent_codegen::Builder;
use evolvent_registry::Registry;

const OPEN: &str = "payload: {type: object}";
const PRICED: &str = "payload: {type: object, properties: {price: {$ref: ../../types/money.yaml}}}";
const BREAKING: &str = "payload: {type: object, required: [more], properties: {more: {type: string}}}";
const NO_YAML: &str = "a: [";
const BILLING: &str = "services/billing.yaml";

/// A path and its text. A contract gets its id and its version from its path.
type File<'a> = (&'a str, &'a str);

const FILES: [File<'_>; 10] = [
    ("evolvent.yaml", "format: 1\nlints: {missing-deprecation: off, no-producer: off}"),
    ("types/money.yaml", "{type: object, properties: {currency: {$ref: currency.yaml}}}"),
    ("types/currency.yaml", "type: string"),
    ("events/a.made/1.0.0.yaml", PRICED),
    ("events/a.made/1.1.0.yaml", PRICED),
    ("events/a.made/2.0.0.yaml", OPEN),
    ("events/b.made/1.0.0.yaml", OPEN),
    ("events/c.made/1.0.0.yaml", OPEN),
    (BILLING, "{consumes: {a.made: ^1.1}, produces: [b.made]}"),
    ("services/other.yaml", "consumes: [a.made, b.made, c.made]"),
];

fn registry(changes: &[File<'_>]) -> Registry {
    Registry::from_files(FILES.iter().chain(changes).map(|&(path, text)| {
        let contract = path.strip_prefix("events/").and_then(|rest| rest.strip_suffix(".yaml")?.split_once('/'));
        let head = contract.map(|(id, version)| format!("id: {id}\nversion: {version}\n")).unwrap_or_default();
        (path, head + text)
    }))
}

fn billing() -> Builder {
    Builder::new("").service("billing").clone()
}

/// The versions that get a module, and then the variants of `Incoming`.
fn generated(builder: &Builder, changes: &[File<'_>]) -> Result<String, String> {
    let code = builder.render(&registry(changes)).map_err(|error| error.to_string())?;
    let lines: Vec<&str> = code.lines().map(str::trim).collect();
    let modules = lines.windows(2).filter(|pair| pair[1].starts_with("pub mod v"));
    let versions = modules.filter_map(|pair| pair[0].strip_prefix("/// Version ")?.strip_suffix('.'));
    let incoming = lines.iter().skip_while(|line| **line != "pub enum Incoming {");
    let variants = incoming.filter_map(|line| Some(line.split_once("(super::")?.0));
    Ok(versions.chain(variants).collect::<Vec<_>>().join(" "))
}

/// The rules of the findings that reach billing's build, of a registry that has some.
#[track_caller]
fn reaching(changes: &[File<'_>]) -> Vec<&'static str> {
    let registry = registry(changes);
    assert!(!registry.check().findings.is_empty(), "{changes:?}");
    let report = billing().check(&registry).unwrap();
    assert!(report.has_errors() || billing().render(&registry).is_ok());
    report.findings.iter().map(|finding| finding.rule).collect()
}

#[test]
fn each_major_comes_from_the_newest_version_in_range() {
    let with = |service| generated(&billing(), &[(BILLING, service)]).unwrap();
    assert_eq!(generated(&billing(), &[]).unwrap(), "1.1.0 1.0.0 AMadeV1");
    assert_eq!(with("consumes: [a.made]"), "1.1.0 2.0.0 AMadeV1 AMadeV2");
    assert_eq!(with("consumes: [a.made@=1.0.0, a.made@^2]"), "1.0.0 2.0.0 AMadeV1 AMadeV2");
    assert_eq!(with("{produces: [a.made], consumes: [a.made@=1.0.0]}"), "1.0.0 2.0.0 AMadeV1");
    assert_eq!(with("{produces: [a.made@=1.0.0], consumes: [a.made@^1.1]}"), "1.0.0 AMadeV1");
    assert_eq!(with(""), "");
}

#[test]
fn pins_drafts_and_removed_majors_apply_within_the_range() {
    let all = (BILLING, "consumes: [a.made]");
    let [draft, removed] = ["draft", "removed"].map(|status| format!("status: {status}\n{OPEN}"));
    let changes = [all, ("events/a.made/2.1.0.yaml", &draft), ("events/a.made/0.1.0.yaml", &removed)];
    assert_eq!(generated(billing().pin("a.made", "1.0.0"), &changes).unwrap(), "1.0.0 2.0.0 AMadeV1 AMadeV2");
    let most = generated(billing().drafts(true).removed(true), &changes).unwrap();
    assert_eq!(most, "0.1.0 1.1.0 2.1.0 AMadeV0_1 AMadeV1 AMadeV2");
}

#[test]
fn options_that_contradict_the_service_are_refused() {
    let refusal = |builder: &Builder| generated(builder, &[]).unwrap_err();
    assert_eq!(refusal(billing().service("biling")), "the registry has no service `biling`; did you mean `billing`?");
    assert!(
        billing().service("nobody").check(&registry(&[])).unwrap_err().to_string().contains("services/nobody.yaml")
    );
    assert_eq!(
        refusal(billing().only("a.made")),
        "`only` does not work with `service`: services/billing.yaml lists the events"
    );
    let pinned = "a.made 1.0.0 is pinned, but no range in services/billing.yaml has that version";
    assert_eq!(refusal(billing().pin("a.made", "1.0.0")), pinned);
}

#[test]
fn a_range_that_matches_nothing_is_refused_though_a_faulty_file_hides_it_from_the_check() {
    let changes = [(BILLING, "consumes: [a.made@^7]"), ("events/a.made/3.0.0.yaml", NO_YAML)];
    let refusal = generated(&billing(), &changes).unwrap_err();
    assert_eq!(refusal, "services/billing.yaml names a.made ^7, which no version matches");
}

#[test]
fn faults_in_other_files_do_not_reach_the_build() {
    let elsewhere = [
        ("events/c.made/1.0.0.yaml", NO_YAML),
        ("events/c.made/1.1.0.yaml", BREAKING),
        ("events/c.made/1.1.0.yaml", "payload: {$ref: ../../types/currency.yaml}"),
        ("events/c.made/1.1.0.yaml", "payload: {$ref: missing.yaml}"),
        ("events/a.made/2.0.0.yaml", NO_YAML),
        ("events/a.made/2.1.0.yaml", BREAKING),
        ("types/unused.yaml", NO_YAML),
        ("types/money@2.0.0.yaml", NO_YAML),
        ("services/other.yaml", NO_YAML),
        ("services/other.yaml", "consumes: [a.made@^9]"),
    ];
    for change in elsewhere {
        assert_eq!(reaching(&[change]), [""; 0], "{change:?}");
    }
}

#[test]
fn faults_in_the_files_that_it_uses_fail_the_build() {
    let used = [
        ("evolvent.yaml", "format: 9"),
        ("evolvent.lock", NO_YAML),
        (BILLING, NO_YAML),
        (BILLING, "consumes: [z.made]"),
        ("events/a.made/1.0.0.yaml", NO_YAML),
        ("events/a.made/1.2.0.yaml", NO_YAML),
        ("events/a.made/1.2.yaml", PRICED),
        ("events/b.made/1.1.0.yaml", BREAKING),
        ("types/money.yaml", NO_YAML),
        ("types/money@1.1.0.yaml", NO_YAML),
        ("types/currency.yaml", NO_YAML),
        ("types/currency.yaml", "type: text"),
    ];
    for change in used {
        assert!(billing().check(&registry(&[change])).unwrap().has_errors(), "{change:?}");
    }
}

#[test]
fn a_wire_name_that_two_events_share_fails_the_build_of_those_who_use_either() {
    let taken = |name| format!("wire: {{cloudevents: {name}}}\n{OPEN}");
    // The finding stands in the later id's newest version, which is outside the range in each of these.
    assert_eq!(reaching(&[("events/c.made/1.0.0.yaml", &taken("b.made"))]), ["wire-name-clash"]);
    let both = (BILLING, "consumes: [a.made@=1.0.0, a.lost]");
    let found = reaching(&[("events/a.lost/1.0.0.yaml", &taken("a.made")), both]);
    assert_eq!(found, ["cloudevents-naming", "wire-name-clash"]);
    assert_eq!(reaching(&[("events/d.made/1.0.0.yaml", &taken("c.made"))]), [""; 0]);
}

#[test]
fn ids_with_one_module_name_fail_only_the_build_that_has_both() {
    let settings = format!("{}\nlanguages: [rust, python]", FILES[0].1);
    // It sorts before `b.made`, so the finding stands in billing's contract.
    let twin = ("events/b-made/1.0.0.yaml", OPEN);
    assert_eq!(reaching(&[("evolvent.yaml", &settings), twin]), [""; 0]);
    let refusal = generated(&billing(), &[twin, (BILLING, "consumes: [b.made, b-made]")]).unwrap_err();
    assert!(refusal.contains("`b-made` and `b.made` are both `b_made` in Rust"), "{refusal}");
}

#[test]
fn only_edits_to_its_own_published_versions_reach_the_build() {
    let lock = registry(&[]).publication().unwrap().text();
    let edited = |change| reaching(&[("evolvent.lock", &lock), change]);
    assert_eq!(edited(("events/c.made/1.0.0.yaml", BREAKING)), [""; 0]);
    assert_eq!(edited(("events/b.made/1.0.0.yaml", BREAKING)), ["published-changed"]);
    assert_eq!(edited(("types/currency.yaml", "type: integer")), ["published-changed"]);
}

#[test]
fn only_its_own_warnings_reach_the_build() {
    let deprecated = format!("status: deprecated\ndeprecation: {{notice: Old., successor: c.made}}\n{OPEN}");
    // Both services use the event, but only a consumer is warned.
    let change = ("events/b.made/1.0.0.yaml", &*deprecated);
    assert_eq!(reaching(&[change]), [""; 0]);
    assert_eq!(reaching(&[change, (BILLING, "consumes: [b.made]")]), ["deprecated-in-use"]);

    let [first, second] = ["x", "x, y"].map(|values| format!("payload: {{type: string, enum: [{values}]}}"));
    let grown = |billing| {
        let strict = ("services/other.yaml", "{reads: strict, consumes: [c.made]}");
        reaching(&[
            ("events/c.made/1.0.0.yaml", &first),
            ("events/c.made/1.1.0.yaml", &second),
            strict,
            (BILLING, billing),
        ])
    };
    assert_eq!(grown("consumes: [c.made]"), [""; 0]);
    assert_eq!(grown("produces: [c.made]"), ["strict-reader"]);
}

#[test]
fn any_event_is_serialize_only_in_the_second_edition() {
    let is_serialize = |settings| {
        let code = Builder::new("").render(&registry(&[("evolvent.yaml", settings)])).unwrap();
        code.contains("serialize_events!(AnyEvent)")
    };
    assert_eq!(["format: 1", "format: 1\nedition: 2"].map(is_serialize), [false, true]);
}
