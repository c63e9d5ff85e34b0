//! Which code is generated, and what is refused. The code itself is run in `tests/generated`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use evolvent_codegen::{Builder, preview, previews};
use evolvent_registry::{Registry, rules};

/// A contract's id, its version, and its other keys.
type Contract<'a> = (&'a str, &'a str, &'a str);

const OBJECT: &str = "payload: {type: object, properties: {a: {type: string}}}";

fn files(contracts: &[Contract<'_>]) -> Vec<(String, String)> {
    let contracts = contracts.iter().map(|(id, version, rest)| {
        (format!("events/{id}/{version}.yaml"), format!("id: {id}\nversion: {version}\n{rest}\n"))
    });
    let others = [("evolvent.yaml", "format: 1\nnamespace: com.shop"), ("types/money.yaml", "type: integer")];
    contracts.chain(others.map(|(path, text)| (path.to_owned(), text.to_owned()))).collect()
}

fn render(builder: &Builder, contracts: &[Contract<'_>]) -> Result<String, String> {
    let registry = Registry::from_files(files(contracts));
    assert!(!registry.problems().has_errors(), "{}", registry.problems());
    let mut report = registry.check();
    report.findings.retain(|finding| rules::find(finding.rule).unwrap().group == rules::Group::Interface);
    if report.has_errors() {
        return Err(report.to_string());
    }
    builder.render(&registry).map(|source| format!("{report}{source}")).map_err(|error| format!("{error:?}"))
}

fn builder() -> Builder {
    Builder::new("")
}

#[test]
fn each_major_comes_from_its_newest_published_version() {
    let [draft, removed] = ["draft", "removed"].map(|status| format!("status: {status}\n{OBJECT}"));
    let contracts = [
        ("a.made", "0.1.0", OBJECT),
        ("a.made", "0.2.0", &removed),
        ("a.made", "1.9.0", OBJECT),
        ("a.made", "1.10.0", OBJECT),
        ("a.made", "1.11.0", &draft),
        ("a.made", "2.0.0", &draft),
        ("com.shop.b.made", "3.0.0", OBJECT),
    ];
    let versions = |builder: &Builder| {
        let source = render(builder, &contracts).unwrap();
        let named = source.lines().filter_map(|line| line.trim().strip_prefix("/// The event `")?.split_once("` "));
        named.map(|(_, version)| version.trim_end_matches('.')).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(versions(&builder()), "0.1.0 1.10.0 2.0.0 3.0.0");
    assert_eq!(versions(builder().drafts(true).removed(true)), "0.1.0 0.2.0 1.11.0 2.0.0 3.0.0");
    assert_eq!(versions(builder().pin("a.made", "1.9.0").only("a.*")), "0.1.0 1.9.0 2.0.0");
    assert_eq!(versions(builder().only("b.made")), "3.0.0");
    let source = render(&builder(), &contracts).unwrap();
    assert!(source.contains("pub mod v0_1 {") && source.contains("pub mod b_made {"));
}

#[test]
fn a_deprecated_version_carries_its_notice() {
    let old = format!("status: deprecated\ndeprecation: {{notice: 'Say \"two\".', successor: 2.0.0}}\n{OBJECT}");
    let source =
        render(builder().derive("PartialOrd").derive("Eq"), &[("a.made", "1.0.0", &old), ("a.made", "2.0.0", OBJECT)])
            .unwrap();
    assert!(source.contains(r#"#[deprecated(note = "Say \"two\". (successor: a.made 2.0.0)")]"#), "{source}");
    assert!(source.contains("PartialEq, Eq, Hash, PartialOrd)]"));
}

#[test]
fn a_bad_option_names_itself() {
    let refusal =
        |builder: &Builder| render(builder, &[("a.made", "1.0.0", OBJECT), ("a.made", "1.1.0", OBJECT)]).unwrap_err();
    assert_eq!(refusal(builder().only("a.mode")), "the registry has no event `a.mode`; did you mean `a.made`?");
    assert_eq!(refusal(builder().only("b.*")), "the registry has no event that matches `b.*`");
    assert!(refusal(builder().pin("a.made", "1.2.0")).contains("it has 1.0.0, 1.1.0"));
    assert!(refusal(builder().pin("a.made", "1.0.0").pin("a.made", "1.1.0")).contains("both pinned"));
    assert!(refusal(builder().replace_type("monay", "crate::Money")).contains("did you mean `money`?"));
    assert!(refusal(builder().replace_format("uuid", "a; b")).contains("expected a Rust type"));
    assert!(refusal(builder().derive("A)] struct B; #[derive(C")).contains("expected a path"));
}

#[test]
fn a_replacement_is_a_path_a_tuple_an_array_or_a_slice() {
    let contracts = [("a.made", "1.0.0", "payload: {type: string, format: uuid}")];
    let replace = |rust_type: &str| render(builder().replace_format("uuid", rust_type), &contracts);
    for rust_type in ["u8", "::a::B", "crate::r#type::Id<'static, 2, true>", "(A, [u8; 16], [u8; a::N])", "Box<[u8]>"] {
        let code = replace(rust_type).unwrap();
        let (_, field) = code.split_once("pub struct AMade(").unwrap();
        assert_eq!(field.lines().nth(2).unwrap().trim(), format!("pub {rust_type},"));
    }
    let unusable = ["&'static str", "impl A", "fn()", "m!()", "Vec<dyn* A>", "[u8; become a()]", "A<{ become a() }>"];
    for text in ["", "a b", "a::", "A<B", "A, B", "A {}", "[A;]", "fn", "A)", "1"].into_iter().chain(unusable) {
        assert!(replace(text).unwrap_err().contains("expected a Rust type"), "{text}");
    }
    for text in ["Vec<u8>", "(A)", "a::", ""] {
        assert!(render(builder().derive(text), &contracts).unwrap_err().contains("expected a path"), "{text}");
    }
}

#[test]
fn a_description_never_leaves_its_comment() {
    let description = r#"description: "a {\nstruct B;\r\"] struct C; \u202e*/ }\nimpl D {}""#;
    let source = render(&builder(), &[("a.made", "1.0.0", &format!("{description}\n{OBJECT}"))]).unwrap();
    let lines = ["a {", r#"struct B;"\] struct C; */ }"#, "impl D {}"].map(|line| format!("        /// {line}\n"));
    assert!(source.contains(&lines.concat()), "{source}");
}

#[test]
fn a_name_that_cannot_be_had_is_refused_with_its_place() {
    let refusal = |contracts: &[Contract<'_>]| render(&builder(), contracts).unwrap_err();
    let pinned = |a: &str, b: &str| {
        format!(
            "payload:\n  type: object\n  properties:\n    a: {{enum: [x], x-rust-name: {a}}}\n    b: {{enum: [y], x-rust-name: {b}}}"
        )
    };
    for (error, rule, place) in [
        (
            refusal(&[("a.b.made", "1.0.0", OBJECT), ("a_b.made", "1.0.0", OBJECT)]),
            "rust-name-clash",
            "a_b.made/1.0.0.yaml:1:",
        ),
        (refusal(&[("a.made", "1.0.0", &format!("rust_name: a b\n{OBJECT}"))]), "invalid-rust-name", "1.0.0.yaml:3:"),
        (refusal(&[("a.made", "1.0.0", &pinned("one", "'t w o'"))]), "invalid-rust-name", "1.0.0.yaml:7:"),
        (refusal(&[("a.made", "1.0.0", &pinned("one", "one"))]), "rust-name-clash", "1.0.0.yaml:7:"),
        (refusal(&[("a.made", "1.0.0", &pinned("One", "One"))]), "rust-name-clash", "1.0.0.yaml:7:"),
    ] {
        assert!(error.contains(&format!("error[{rule}]")) && error.contains(place), "{error}");
    }
    let late = render(
        &builder(),
        &[
            ("a.made", "1.0.0", &pinned("one", "One")),
            ("a.made", "1.1.0", &format!("policy: none\n{}", pinned("two", "Two"))),
        ],
    )
    .unwrap();
    assert!(
        late.contains("warning[rust-name-kept]")
            && late.contains("pub one:")
            && late.contains("pub use self::Two as One;")
    );
}

#[test]
fn places_that_had_one_type_keep_it_and_those_that_had_two_keep_both() {
    let place = "{type: object, properties: {city: {type: string}}}";
    let inlined = format!("payload: {{type: object, properties: {{from: {place}, to: {place}}}}}");
    let reference = "{$ref: '#/$defs/Place'}";
    let extracted = format!(
        "payload: {{type: object, properties: {{from: {reference}, to: {reference}}}, $defs: {{Place: {place}}}}}"
    );
    let structs = |old: &str, new: &str| {
        let registry = Registry::from_files(files(&[("a.made", "1.0.0", old), ("a.made", "1.0.1", new)]));
        preview(&registry, registry.lookup("a.made").unwrap()).unwrap().code.matches("pub struct").count()
    };
    assert_eq!((structs(&extracted, &inlined), structs(&inlined, &extracted)), (2, 3));
}

#[test]
fn previews_inherit_names_from_published_minors_of_the_same_major() {
    let with = |members: &str| format!("payload: {{type: object, properties: {{{members}}}}}");
    let (camel, both) = (with("userId: {type: string}"), with("userId: {type: string}, user_id: {type: boolean}"));
    let draft = format!("status: draft\n{camel}");
    let versions = [("1.0.0", &camel), ("1.1.0", &both), ("2.0.0", &both), ("3.0.0", &draft), ("3.1.0", &both)];
    let registry = Registry::from_files(files(&versions.map(|(version, rest)| ("a.made", version, rest.as_str()))));
    let event = registry.event("a.made").unwrap();
    let all: Vec<_> = previews(&registry, event).into_iter().map(Result::unwrap).collect();
    assert_eq!(all, Vec::from_iter(event.versions().iter().map(|contract| preview(&registry, contract).unwrap())));
    let camel_has_the_name = all.iter().map(|it| it.code.contains("pub user_id: Option<String>"));
    assert_eq!(Vec::from_iter(camel_has_the_name), [true, true, false, true, false]);
}

#[test]
fn the_file_is_written_only_when_it_changes_and_survives_an_error() {
    let folder = tempfile::tempdir().unwrap();
    let (registry, out) = (folder.path().join("contracts"), folder.path().join("out/events.rs"));
    let generate = |contracts: &[Contract<'_>]| {
        for (path, text) in files(contracts) {
            fs::create_dir_all(registry.join(&path).parent().unwrap()).unwrap();
            fs::write(registry.join(path), text).unwrap();
        }
        Builder::new(&registry).out_file(&out).generate()
    };
    let modified = |path: &Path| fs::metadata(path).unwrap().modified().unwrap();
    generate(&[("a.made", "1.0.0", OBJECT)]).unwrap();
    fs::File::options().write(true).open(&out).unwrap().set_modified(std::time::UNIX_EPOCH).unwrap();
    generate(&[("a.made", "1.0.0", OBJECT)]).unwrap();
    let breaking = "payload: {type: object, properties: {a: {type: string}}, required: [a]}";
    let error = format!("{:?}", generate(&[("a.made", "1.1.0", breaking)]).unwrap_err());
    assert!(error.starts_with("the event contracts have 1 error\n\nerror[required-added]"), "{error}");
    assert_eq!(modified(&out), std::time::UNIX_EPOCH);
}

/// `OUT_DIR` belongs to the whole process, so this test runs itself again with it set.
#[test]
fn only_large_output_in_out_dir_is_left_unformatted() {
    const NAME: &str = "only_large_output_in_out_dir_is_left_unformatted";
    let Some(folder) = std::env::var_os(NAME).map(PathBuf::from) else {
        let folder = tempfile::tempdir().unwrap();
        let mut again = Command::new(std::env::current_exe().unwrap());
        let output =
            again.arg(NAME).env(NAME, folder.path()).env("OUT_DIR", folder.path().join("out")).output().unwrap();
        return assert!(output.status.success() && folder.path().join("src/events.rs").exists(), "{output:?}");
    };
    let values: Vec<String> = (0..1_001).map(|number| format!("v{number}")).collect();
    let large = format!("payload: {{enum: {values:?}}}");
    for (path, text) in files(&[("a.made", "1.0.0", OBJECT), ("b.made", "1.0.0", &large)]) {
        fs::create_dir_all(folder.join("contracts").join(&path).parent().unwrap()).unwrap();
        fs::write(folder.join("contracts").join(path), text).unwrap();
    }
    let is_formatted = |only: &str, file: &str| {
        let mut builder = Builder::new(folder.join("contracts"));
        builder.only(only).out_file(folder.join(file)).generate().unwrap();
        fs::read_to_string(folder.join(file)).unwrap() == builder.to_source().unwrap()
    };
    assert!(is_formatted("a.made", "out/events.rs"));
    assert!(!is_formatted("b.made", "out/events.rs"));
    assert!(is_formatted("b.made", "src/events.rs"));
}

#[test]
fn an_empty_registry_generates() {
    assert!(render(&builder(), &[]).unwrap().contains("pub enum AnyEvent"));
}
