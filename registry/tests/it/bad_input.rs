//! Each fault gets its file, its line and its cause, and nothing else is blamed for it.

use evolvent_registry::Registry;

use crate::support::{OPTIONAL, files, place, write};

const FILE: &str = "events/order.placed/1.0.0.yaml";

#[test]
fn each_fault_in_a_contract_is_one_finding() {
    let cases = [
        ("id: order.placed\nversion: 1.0.0\npayload: {type: [}\n", "syntax", "3:17", "not valid YAML"),
        ("id: order.placed\nversion: 1.0.0\npayload: {}\nid: x\n", "duplicate-key", "4:1", "first stands on line 1"),
        (
            "id: order.placed\nversion: 1.0.0\npayload: {}\ndescripton: x\n",
            "unknown-key",
            "4:1",
            "did you mean `description`?",
        ),
        ("id: order.placed\nversion: 1.0.0\npaylod: {}\n", "unknown-key", "3:1", "did you mean `payload`?"),
        ("id: order.placed\nversion: 1.10\npayload: {}\n", "invalid-version", "2:10", "as in `1.10.0`"),
        ("id: order.placed\nversion: v1.0.0\npayload: {}\n", "invalid-version", "2:10", "as in `1.0.0`"),
        ("id: order.placed\nversion: 1.0.0-rc.1\npayload: {}\n", "invalid-version", "2:10", "status: draft"),
        ("id: order.paid\nversion: 1.0.0\npayload: {}\n", "path-mismatch", "1:5", "in the folder `order.placed`"),
        ("id: order.placed\nversion: 1.1.0\npayload: {}\n", "path-mismatch", "2:10", "named `1.0.0`"),
        (
            "id: order.placed\nversion: 1.0.0\npayload: {}\nstatus: Stable\n",
            "invalid-value",
            "4:9",
            "did you mean `stable`?",
        ),
        ("id: order.placed\nversion: 1.0.0\npayload: {}\nexamples: {}\n", "invalid-value", "4:11", "needs a list"),
        ("id: order.placed\nversion: 1.0.0\npayload: {$ref: nowhere.yaml}\n", "dangling-ref", "3:17", "nowhere.yaml"),
        ("id: order.placed\nversion: 1.0.0\npayload: {$ref: '#'}\n", "ref-cycle", "3:", ""),
        ("id: order.placed\nversion: 1.0.0\npayload: {pattern: '(a'}\n", "invalid-pattern", "3:20", ""),
        ("id: order.placed\nversion: 1.0.0\npayload:\n", "invalid-schema", "3:", ""),
        ("id: order.placed\nversion: 1.0.0\n", "missing-key", "1:1", "`payload`"),
        ("", "invalid-value", "1:1", "this is empty"),
        ("- id: order.placed\n", "invalid-value", "1:1", "this is a list"),
    ];
    for (text, rule, line, cause) in cases {
        // Neither the service nor the later version may be blamed for what is missing.
        let registry = files().file(FILE, text).file("services/billing.yaml", "consumes: {order.placed: '=1.0.0'}");
        let finding = registry.order("1.2.0", OPTIONAL, "").only_finding();
        assert_eq!(finding.rule, rule, "{finding}");
        assert!(place(&finding).starts_with(&format!("{FILE}:{line}")), "{finding}");
        assert!(finding.to_string().contains(cause), "{finding}");
    }
}

#[test]
fn two_files_for_one_version_name_each_other() {
    let json = r#"{"id": "order.placed", "version": "1.0.0", "payload": {}}"#;
    let finding = files().order("1.0.0", "{}", "").file("events/order.placed/1.0.0.json", json).only_finding();
    assert_eq!((finding.rule, place(&finding)), ("duplicate-version", format!("{FILE}:2:10")));
    assert_eq!(finding.notes, ["the other is events/order.placed/1.0.0.json"]);
}

#[test]
fn all_faults_are_reported_in_one_run() {
    let registry = files()
        .settings("polcy: full")
        .file(FILE, "id: order.placed\nversion: 1.0\nstatus: live\npayload: {pattern: '['}\n")
        .contract("user.created", "1.0.0", "{type: string}", "examples: [7]")
        .file("types/a.json", "{")
        .file("services/billing.yaml", "consumes: {user.created: newest}");
    let rules: Vec<_> = registry.check().findings.iter().map(|finding| finding.rule).collect();
    let of_the_contract = ["invalid-version", "invalid-value", "invalid-pattern"];
    assert_eq!(rules, [&of_the_contract[..], &["invalid-example", "unknown-key", "invalid-value", "syntax"]].concat());
}

#[test]
fn a_reference_to_a_broken_file_is_no_second_fault() {
    let registry = files().order("1.0.0", "{$ref: ../../types/money.yaml}", "").file("types/money.yaml", "a: [");
    assert_eq!(registry.found(), ["error syntax"]);
    assert!(registry.load().check_event("order.placed").has_errors());
}

#[test]
fn an_invalid_example_is_pointed_at_inside() {
    let finding = files().order("1.0.0", OPTIONAL, "examples:\n  - {total: 1}\n  - {total: much}\n").only_finding();
    assert_eq!(finding.message, "example 2 of order.placed 1.0.0 does not fit the payload");
    assert_eq!(place(&finding), format!("{FILE}:6:13"));
    let draft = files().order("1.0.0", OPTIONAL, "status: draft\nexamples: [{total: much}]");
    assert_eq!(draft.found(), ["warning invalid-example"]);
}

#[test]
fn a_reference_never_leaves_the_registry() {
    let outer = tempfile::tempdir().unwrap();
    write(&outer.path().join("outside.yaml"), "type: string");
    let absolute = outer.path().join("outside.yaml").display().to_string();
    for reference in ["../../../outside.yaml", "..%2F..%2F..%2Foutside.yaml", &absolute, "https://example.com/a.json"] {
        let contract = files().order("1.0.0", &format!("{{$ref: '{reference}'}}"), "");
        let root = outer.path().join("contracts");
        contract.0.iter().for_each(|(path, text)| write(&root.join(path), text));
        let report = Registry::load(&root).unwrap().check();
        assert_eq!(report.findings.iter().map(|it| it.rule).collect::<Vec<_>>(), ["dangling-ref"], "{reference}");
    }
}

#[test]
fn a_huge_file_and_a_legacy_one_are_named() {
    let folder = files().on_disk();
    write(&folder.path().join("types/legacy.yaml"), b"title: Caf\xe9");
    write(&folder.path().join(FILE), "");
    std::fs::File::options().write(true).open(folder.path().join(FILE)).unwrap().set_len(100_000_000).unwrap();
    let lines: Vec<String> =
        Registry::load(folder.path()).unwrap().check().findings.iter().map(|it| it.to_line()).collect();
    assert_eq!(lines[0], format!("{FILE}: error[limit-exceeded]: the file is larger than the limit of 8 MiB"));
    assert!(lines[1].starts_with("types/legacy.yaml:1:11: error[encoding]: the byte 0xE9"), "{}", lines[1]);
}

#[cfg(unix)]
#[test]
fn a_link_that_leads_nowhere_is_reported_and_a_loop_of_links_ends() {
    let folder = files().order("1.0.0", "{}", "").on_disk();
    std::os::unix::fs::symlink("gone.yaml", folder.path().join("events/order.placed/1.1.0.yaml")).unwrap();
    std::os::unix::fs::symlink("..", folder.path().join("events/order.placed/up")).unwrap();
    let report = Registry::load(folder.path()).unwrap().check();
    assert_eq!(report.findings.iter().map(|it| it.rule).collect::<Vec<_>>(), ["unreadable-file"], "{report}");
}

#[test]
fn seeded_damage_to_any_file_never_panics() {
    let shop = Registry::load(crate::support::in_repository("examples/shop/contracts")).unwrap();
    let wanted = |path: &&str| !path.starts_with("events/") || path.contains("order.placed");
    let read = |path: &str| (path.to_owned(), std::fs::read_to_string(shop.root().join(path)).unwrap());
    let clean: Vec<(String, String)> = shop.files().filter(wanted).map(read).collect();
    let pieces = ["", "é", "\n", ": ", "[", "}", "*a", "&a ", "'", "\t", "- ", "0", "null", "#", "\u{1b}", "|\n"];
    let mut rng = fastrand::Rng::with_seed(3);
    let mut refused = 0;
    for _ in 0..150 {
        let mut damaged = clean.clone();
        let text = &mut damaged[rng.usize(..clean.len())].1;
        let start = text.floor_char_boundary(rng.usize(..text.len()));
        text.replace_range(start..text.floor_char_boundary(start + rng.usize(..12)), pieces[rng.usize(..pieces.len())]);
        let report = Registry::from_files(damaged).check();
        refused += usize::from(report.findings.iter().any(|finding| finding.rule == "syntax"));
        assert!(!report.to_string().contains('\u{1b}'));
    }
    assert!(refused > 10);
}
