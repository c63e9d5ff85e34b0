//! Decoding, parsing and writing.

use evolvent_text::{self as text, FileId, Syntax, TextError};
use serde_json::{Value, json};

fn parse(text: &str, syntax: Syntax) -> Result<Value, TextError> {
    text::parse(text, syntax, FileId(1)).map(|located| located.to_value())
}

fn yaml(text: &str) -> Value {
    parse(text, Syntax::Yaml).unwrap()
}

fn refusal(text: &str, syntax: Syntax) -> String {
    parse(text, syntax).unwrap_err().to_string()
}

#[test]
fn every_unicode_encoding_reads_the_same() {
    let clean = "name: Café 🛒\nnext: 1\n";
    for saved in [clean.to_owned(), format!("\u{feff}{clean}"), clean.replace('\n', "\r\n"), clean.replace('\n', "\r")]
    {
        let encodings: [Vec<u8>; 5] = [
            saved.clone().into_bytes(),
            saved.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            saved.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            saved.chars().flat_map(|it| u32::from(it).to_le_bytes()).collect(),
            saved.chars().flat_map(|it| u32::from(it).to_be_bytes()).collect(),
        ];
        for bytes in encodings {
            assert_eq!(text::decode(bytes).unwrap(), clean);
        }
    }
}

#[test]
fn a_legacy_code_page_is_named_with_its_line() {
    let error = text::decode(b"a: 1\nname: Caf\xe9\n".to_vec()).unwrap_err();
    assert_eq!(
        error.to_string(),
        "line 2, column 10: the byte 0xE9 is not UTF-8; the file may be in a legacy code page; save the file as UTF-8"
    );
    assert!(text::decode(vec![0xFF, 0xFE, b'a', 0, b'b']).unwrap_err().message.contains("middle of a UTF-16"));
}

#[test]
fn yaml_has_the_core_schema() {
    let strings =
        ["NO", "on", "off", "yes", "y", "2026-01-01", "12:30", "1_000", "1.2.3", "0b11", "e5", "1e", ".", "-", "+"];
    for word in strings {
        assert_eq!(yaml(&format!("[{word} ]").replace("[- ]", "['-']")), json!([word]));
    }
    assert_eq!(
        yaml("[1.10, -3, +4, 1e3, .5, 0x1F, 0o17, True, FALSE, ~, Null, '1', !!str 2, 18446744073709551615]"),
        json!([1.1, -3, 4, 1000, 0.5, 31, 15, true, false, null, null, "1", "2", u64::MAX])
    );
    assert_eq!(yaml("{200: a, 1.10: b, true: c}"), json!({"200": "a", "1.10": "b", "true": "c"}));
}

#[test]
fn document_markers_and_empty_documents_are_passed_over() {
    for text in ["---\na: 1\n", "%YAML 1.2\n---\na: 1\n...\n", "# note\n---\na: 1\n---\n", "---\n---\na: 1"] {
        assert_eq!(yaml(text), json!({"a": 1}));
    }
    assert_eq!(yaml("# nothing\n"), Value::Null);
    assert!(refusal("a: 1\n---\nb: 2\n", Syntax::Yaml).starts_with("line 3, column 1: a second YAML document"));
}

#[test]
fn merge_keys_yield_to_own_keys_and_earlier_merges() {
    let merged = yaml("a: &a {x: 1, y: 1}\nb: &b {y: 2, z: 2}\nc: {x: 0, <<: [*a, *b], '<<': text}\nd: *a\n");
    assert_eq!(merged["c"], json!({"x": 0, "y": 1, "z": 2, "<<": "text"}));
    assert_eq!(merged["d"], merged["a"]);
}

#[test]
fn yaml_with_no_json_form_is_refused() {
    let cases = [
        ("a: .inf", "`.inf` is not a number"),
        ("a: !include b.yaml", "the YAML tag `!include`"),
        ("a: !!int x", "the YAML tag `!!int`"),
        ("a: &a [*a]", "inside the value that it names"),
        ("a: *b", "not valid YAML"),
        ("a: {{name}}", "a key must be text"),
        ("<<: 1", "merges mappings"),
        ("a:\n\tb: 1", "plain spaces"),
        ("```yaml\na: 1\n```", "Markdown fence"),
        ("a:\u{a0}1\nb: 2", "line 1 has a no-break space"),
        ("a: note: this", "in quotes"),
        ("a: 1\n<<<<<<< HEAD\nb: 1\n=======\nb: 2\n>>>>>>> main\n", "merge conflict"),
    ];
    for (text, cause) in cases {
        assert!(refusal(text, Syntax::Yaml).contains(cause), "{text}: {}", refusal(text, Syntax::Yaml));
    }
}

#[test]
fn a_repeated_key_is_found_in_small_and_large_mappings() {
    assert!(
        refusal(r#"{"a": 1, "\u0061": 2}"#, Syntax::Json).starts_with("line 1, column 10: the key `a` is repeated")
    );
    let many: String = (0..100).chain([7]).map(|key| format!("k{key}: 1\n")).collect();
    assert!(
        refusal(&many, Syntax::Yaml)
            .starts_with("line 101, column 1: the key `k7` is repeated; it first stands on line 8")
    );
}

#[test]
fn json_has_places_and_what_yaml_lacks() {
    let long_key = "k".repeat(2000);
    let text = format!("{{\n\t\"é\": [1, \"\\ud83d\\ude00\\/\u{7f}\"],\n\t\"{long_key}\":-1.5E+2}}");
    let located = text::parse(&text, Syntax::Json, FileId(1)).unwrap();
    assert_eq!(located.to_value(), json!({"é": [1, "😀/\u{7f}"], long_key: -150}));
    let place = located.pointer("/é/0").unwrap().place;
    assert_eq!((place.line, place.column, place.width), (2, 8, 1));
    assert!(refusal("{\"a\": 1,\n}", Syntax::Json).starts_with("line 2, column 1: this is not valid JSON"));
    assert!(refusal("{// note\n}", Syntax::Json).contains("no comments"));
    assert!(refusal(r#""\ud83d""#, Syntax::Json).contains("surrogate"));
}

#[test]
fn nesting_may_reach_128_and_no_more() {
    let nested = |depth: usize| "[".repeat(depth) + &"]".repeat(depth);
    for syntax in [Syntax::Yaml, Syntax::Json] {
        assert!(parse(&nested(128), syntax).is_ok());
        assert!(refusal(&nested(129), syntax).contains("limit of 128"));
        assert!(refusal(&nested(100_000), syntax).contains("limit of 128"));
    }
    let through_an_alias = format!("a: &a {}\nb: {}*a{}", nested(100), "[".repeat(50), "]".repeat(50));
    assert!(refusal(&through_an_alias, Syntax::Yaml).contains("limit of 128"));
}

#[test]
fn alias_bombs_are_refused_by_name() {
    let levels = (1..30).map(|level| format!("a{level}: &a{level} [{}]\n", format!("*a{}, ", level - 1).repeat(9)));
    let nodes = format!("a0: &a0 lol\n{}", levels.collect::<String>());
    assert!(refusal(&nodes, Syntax::Yaml).contains("limit of a million nodes"));
    let text = format!("a: &a {}\nb: [{}]", "x".repeat(100_000), "*a, ".repeat(1000));
    assert!(refusal(&text, Syntax::Yaml).contains("limit of 32 MiB"));
}

fn random_value(rng: &mut fastrand::Rng, depth: u32) -> Value {
    let word = |rng: &mut fastrand::Rng| -> String {
        let pieces =
            ["a", "NO", "1.10", "null", ": ", " #", "\n", "\"", "'", "\\", "é", "😀", "- ", "{", "*", "<<", "0x1", " "];
        (0..rng.usize(..4)).map(|_| pieces[rng.usize(..pieces.len())]).collect::<String>()
    };
    match rng.u32(..if depth == 0 { 5 } else { 7 }) {
        0 => Value::Null,
        1 => rng.bool().into(),
        2 => rng.i64(..).into(),
        3 => (f64::from(rng.i16(..)) + 0.25).into(),
        4 => word(rng).into(),
        5 => (0..rng.usize(..4)).map(|_| random_value(rng, depth - 1)).collect(),
        _ => (0..rng.usize(..4)).map(|_| (format!("k{}", word(rng)), random_value(rng, depth - 1))).collect(),
    }
}

#[test]
fn what_other_libraries_write_reads_back_and_no_cut_of_it_panics() {
    let mut rng = fastrand::Rng::with_seed(7);
    for _ in 0..500 {
        let value = json!([random_value(&mut rng, 3)]);
        for (text, syntax) in
            [(serde_yaml::to_string(&value).unwrap(), Syntax::Yaml), (format!("{value:#}"), Syntax::Json)]
        {
            assert_eq!(parse(&text, syntax).as_ref(), Ok(&value), "{text}");
            let cut = &text[..text.floor_char_boundary(rng.usize(..text.len()))];
            assert!(parse(cut, syntax).is_err() || syntax == Syntax::Yaml, "{cut}");
        }
    }
}

#[test]
fn a_file_is_written_only_when_it_changes() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("deep/er/out.txt");
    let changes = [b"one", b"one", b"two"].map(|content| text::write_if_changed(&path, content).unwrap());
    assert_eq!(changes, [true, false, true]);
    assert_eq!(std::fs::read(&path).unwrap(), b"two");
    assert_eq!(std::fs::read_dir(path.parent().unwrap()).unwrap().count(), 1);
    let error = text::write_if_changed(&path.join("below-a-file"), b"").unwrap_err();
    assert!(error.to_string().starts_with("cannot write "), "{error}");
}

#[cfg(unix)]
#[test]
fn writing_keeps_a_link_and_the_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = tempfile::tempdir().unwrap();
    let (target, link) = (folder.path().join("target"), folder.path().join("link"));
    std::fs::write(&target, "old").unwrap();
    std::fs::set_permissions(&target, PermissionsExt::from_mode(0o640)).unwrap();
    symlink(&target, &link).unwrap();
    text::write_if_changed(&link, b"new").unwrap();
    assert!(link.is_symlink());
    assert_eq!(std::fs::read(&target).unwrap(), b"new");
    assert_eq!(target.metadata().unwrap().permissions().mode() & 0o777, 0o640);
}
