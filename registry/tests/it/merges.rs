//! Locks that a merge has left with conflict markers or repeated lines.

use crate::support::{Files, OPTIONAL, REQUIRED, files, place};

const PRICED: &str = "{type: object, properties: {price: {$ref: ../../types/money.yaml}}}";
const DEPRECATED: &str = "status: deprecated\ndeprecation: {notice: Orders end.}";

fn base() -> Files {
    files().order("1.0.0", OPTIONAL, "")
}

fn lock_of(files: &Files) -> String {
    files.clone().locked().0["evolvent.lock"].clone()
}

fn conflict(ours: &str, theirs: &str) -> String {
    format!("<<<<<<< HEAD\n{ours}=======\n{theirs}>>>>>>> topic\n")
}

#[test]
fn every_form_of_conflict_is_mended_to_what_both_sides_published() {
    let priced = |files: Files| files.file("types/money.yaml", REQUIRED).contract("cart.priced", "1.0.0", PRICED, "");
    let deprecated = base().order("1.0.0", OPTIONAL, DEPRECATED);
    let (ours, theirs, merged) = (lock_of(&deprecated), lock_of(&priced(base())), priced(deprecated));
    let stale = lock_of(&files().contract("old.made", "1.0.0", "{}", ""));
    let nested = format!("<<<<<<<<< a\n{stale}=========\n{stale}>>>>>>>>> b\n");
    for text in [
        conflict(&ours, &theirs),
        conflict(&theirs, &ours).replace('\n', "\r\n"),
        conflict(&format!("{ours}||||||| base\n{stale}"), &theirs),
        conflict(&format!("{ours}||||||| base\n{nested}"), &theirs),
        format!("{ours}{theirs}"),
        lock_of(&merged).lines().flat_map(|line| [line, "\n", line, "\n"]).collect(),
    ] {
        let damaged = merged.clone().file("evolvent.lock", &text);
        let finding = damaged.only_finding();
        assert!(finding.rule == "lock-unmerged" && finding.help.unwrap().contains("`evolvent lock`"), "{text}");
        assert!(!damaged.load().publication().unwrap().is_current());
        assert_eq!(lock_of(&damaged), lock_of(&merged), "{text}");
        // Each side's versions stay protected, and the later status wins.
        let refusal = |files: Files| files.load().publication().unwrap_err().findings[0].rule;
        assert_eq!(refusal(damaged.clone().order("1.0.0", OPTIONAL, "")), "status-regressed");
        assert_eq!(refusal(damaged.clone().file("types/money.yaml", OPTIONAL)), "published-changed");
        assert_eq!(refusal(damaged.without("events/cart.priced/1.0.0.yaml")), "published-deleted");
    }
}

#[test]
fn two_contents_under_one_number_are_refused() {
    let [ours, theirs] = ["{type: object, properties: {a: {}, b: {}}}", "{type: object, properties: {b: {}, a: {}}}"];
    let [ours, theirs] = [ours, theirs].map(|payload| files().order("1.0.0", payload, ""));
    for other in [theirs, base()] {
        let damaged = ours.clone().file("evolvent.lock", &conflict(&lock_of(&other), &lock_of(&ours)));
        let report = damaged.load().publication().unwrap_err();
        let [finding] = &report.findings[..] else { panic!("{report}") };
        assert_eq!((finding.rule, &place(finding)[..]), ("lock-conflict", "evolvent.lock:12:3"));
    }
}

#[test]
fn the_channels_that_both_sides_appended_are_kept() {
    let on = |channels: &str| base().order("1.0.0", OPTIONAL, &format!("channels: [{channels}]"));
    let damaged = conflict(&lock_of(&on("orders, audit")), &lock_of(&on("orders, archive")));
    let merged = on("orders, audit, archive");
    assert_eq!(lock_of(&merged.clone().file("evolvent.lock", &damaged)), lock_of(&merged));
    assert!(on("orders, audit").file("evolvent.lock", &damaged).load().publication().is_err());
}

#[test]
fn a_line_of_format_1_is_held_to_its_own_digest() {
    let old_lock = |digest: &str| {
        format!("format: 1\nversions:\n  order.placed@1.0.0: {{status: stable, digest: 'sha256:{digest}'}}\n")
    };
    let registry = base().load();
    let canonical = registry.model().canonical_format_1(registry.lookup("order.placed").unwrap().payload);
    let digest: String =
        <sha2::Sha256 as sha2::Digest>::digest(canonical).iter().map(|it| format!("{it:02x}")).collect();
    let (right, wrong) = (old_lock(&digest), old_lock(&"0".repeat(64)));
    let both = base().contract("cart.priced", "1.0.0", "{}", "");
    let elsewhere = lock_of(&files().contract("cart.priced", "1.0.0", "{}", ""));
    for other in [&right, &lock_of(&both), &elsewhere] {
        let mended = both.clone().file("evolvent.lock", &conflict(&right, other)).locked();
        mended.assert_quiet();
        assert_eq!(mended.0["evolvent.lock"].matches("from_format_1").count(), 1);
        assert!(both.clone().file("evolvent.lock", &conflict(other, &wrong)).load().publication().is_err());
    }
}
