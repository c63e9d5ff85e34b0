//! Files as people save them, and as they break.

use crate::*;

const YAML: &str = "\
specversion: '1.0'
id: e1
source: /depot
type: parcel.sent.v1
time: 2026-03-01T09:30:00Z
data:
  code: NO
  grams: GRAMS
";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn any_encoding_and_line_end_gives_the_same_lines() {
    let project = Project::new();
    // Long enough that characters and line ends straddle the reads.
    let clean = format!("{}\n{}\n", lines(&[&event(1)]).repeat(999), event(5000));
    let marked = format!("\u{feff}{}", clean.replace('\n', "\r\n"));
    let forms = [
        marked.clone().into_bytes(),
        clean.replace('\n', "\r").into_bytes(),
        clean.replace("}\n{", "}\n\u{feff}{").into_bytes(),
        clean.replace("}\n{", "} \t\n\u{1e}{").trim_end().into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&clean, u16::to_le_bytes),
        marked.chars().flat_map(|character| u32::from(character).to_le_bytes()).collect(),
    ];
    let converted = project.run("convert --to mega -", &clean).stdout;
    for form in forms {
        assert_eq!(project.verdict("-", &form), verdict(999, &["1001 maximum"]));
        assert!(project.run("convert --to mega -", &form).stdout == converted);
    }
}

#[test]
fn a_legacy_code_page_fails_only_its_own_line() {
    let latin = event(1).to_string().replace(" 😀", "").chars().map(|character| character as u8).collect::<Vec<_>>();
    let run = Project::new().run("validate -", [&latin, &b"\n"[..], event(1).to_string().as_bytes()].concat());
    assert!(
        run.stdout.contains("0xC5; save the file as UTF-8") && run.stdout.ends_with("1 valid, 1 invalid\n"),
        "{}",
        run.stdout
    );
}

#[test]
fn what_people_add_to_json_is_named() {
    let run = Project::new().run("validate -", "```json\n// orders\n{'a': 1}\n{\"a\": 1,}\n");
    for (line, cause) in ["Markdown fence", "no comments", "double quotes", "trailing commas"].iter().enumerate() {
        assert!(run.stdout.lines().nth(line).unwrap().contains(cause), "{}", run.stdout);
    }
}

#[test]
fn events_may_stand_in_any_layout() {
    let project = Project::new();
    let (one, all) = (event(1), json!([event(1), event(1), event(1)]));
    let unindented: String = format!("{all:#}").lines().map(|line| format!("{}\n", line.trim())).collect();
    let brace_on_own_line = one.to_string().replace("\"data\":", "\"data\":\n");
    let layouts = [
        all.to_string(),
        format!("{all:#}"),
        unindented,
        format!("{one:#}\n{one:#}{one:#}"),
        format!("{one}{one}\n{one}"),
        format!("[{one}]\n[]\n[{one}, {one}]\n"),
        format!("[{one},\n{one}\n,{one}]"),
        lines(&[&brace_on_own_line, &one, &brace_on_own_line]),
    ];
    for layout in layouts {
        assert_eq!(project.verdict("-", &layout), verdict(3, &[]), "{layout}");
    }
    assert_eq!(project.verdict("-", " \n"), verdict(0, &[]));
}

#[test]
fn a_line_cut_at_any_byte_costs_only_that_line() {
    let whole = changed(event(1), "data", json!({"code": "a\\\"{", "list": [[1], {"a": 2}]})).to_string();
    let good = event(1);
    let input: String = (1..whole.len()).map(|length| lines(&[&&whole[..length], &good])).collect();
    let faults: Vec<_> = (1..whole.len()).map(|index| format!("{} json", index * 2 - 1)).collect();
    assert_eq!(Project::new().verdict("-", input), (whole.len() as u64 - 1, faults));
}

#[test]
fn a_broken_item_costs_only_itself() {
    let project = Project::new();
    let good = event(1);
    let cases = [
        (format!("[\n  {{\n    \"id\": \"open,\n    \"a\": {{}}\n  }},\n  {good}\n]"), verdict(1, &["3 json"])),
        (format!("[\n  {{\"a\": 1,\n  {good},\n  {good}\n]"), verdict(2, &["2 json"])),
        (format!("[{{\"a\": nope}}, 7, {good}]"), verdict(1, &["1 json", "1 envelope"])),
        (format!("[{good}\n {good},\n]"), verdict(2, &["2 json", "3 json"])),
        (format!("[\n{good},\n{good}"), verdict(2, &["3 json"])),
        (format!("[{good},{{\"a\n[{good}]\n[{good}\n[{good}]"), verdict(4, &["1 json", "3 json"])),
        (format!("{}\n{good}", "{\"a\":".repeat(5000)), verdict(1, &["1 depth"])),
    ];
    for (input, expected) in cases {
        assert_eq!(project.verdict("-", &input), expected, "{input}");
    }
    let large = changed(event(1), "note", "x".repeat(300_000));
    assert_eq!(project.verdict("--max-bytes 999 -", json!([large, good]).to_string()), verdict(1, &["1 size"]));
}

#[test]
fn yaml_has_documents_lists_and_true_lines() {
    let project = Project::new();
    let [light, heavy] = ["1", "5000"].map(|grams| YAML.replace("GRAMS", grams));
    let listed = format!("- {}", heavy.replace('\n', "\n  "));
    let input = format!("# parcels\n---\n{light}---\n{heavy}---\na: [\n---\n{listed}\n...\n---\n{light}");
    let (valid, faults) = project.verdict("-", &input);
    assert_eq!((valid, &*faults[0], &*faults[2]), (2, "19 maximum", "30 maximum"), "{faults:?}");
    assert!(faults[1].ends_with("yaml"));
    project.write("flow.YML", "{code: NO}");
    assert_eq!(project.verdict("--event parcel.sent flow.YML", ""), verdict(1, &[]));
    assert_eq!(project.verdict("-", lines(&[&"note: a log starts here", &event(1)])), verdict(1, &["1 json"]));
}

#[test]
fn a_file_of_bson_documents_is_read() {
    let line = event(1).to_string();
    let bson = evolvent::envelope::RawEvent::decode(&line).unwrap();
    let bson = bson.convert(evolvent::Format::Mega.mode(evolvent::envelope::Mode::Bson)).unwrap().into_body();
    assert_eq!(Project::new().verdict("-", [&bson[..], &bson, &bson[..30]].concat()), verdict(2, &["3 bson"]));
}
