//! `evolvent docs`. The site's own tests are in its crate, and the preview's in the browser test.

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::Value;

/// The exit code, stdout and stderr.
fn docs(folder: &Path, arguments: &[&str]) -> (Option<i32>, String, String) {
    let output =
        Command::new(env!("CARGO_BIN_EXE_evolvent")).current_dir(folder).arg("docs").args(arguments).output().unwrap();
    (output.status.code(), String::from_utf8(output.stdout).unwrap(), String::from_utf8(output.stderr).unwrap())
}

fn add_version(folder: &Path, version: &str, required: &str) {
    let events = folder.join("contracts/events/door.opened");
    fs::create_dir_all(&events).unwrap();
    fs::write(folder.join("contracts/evolvent.yaml"), "format: 1").unwrap();
    let payload = format!("{{type: object, required: [{required}], properties: {{by: {{type: string}}}}}}");
    fs::write(
        events.join(format!("{version}.yaml")),
        format!("id: door.opened\nversion: {version}\npayload: {payload}"),
    )
    .unwrap();
}

#[test]
fn a_breaking_change_gets_its_findings_and_the_old_site_stays() {
    let project = tempfile::tempdir().unwrap();
    add_version(project.path(), "1.0.0", "");
    let (code, stdout, _) = docs(project.path(), &["--out", "site", "--format", "json"]);
    let summary: Value = serde_json::from_str(&stdout).unwrap();
    assert_eq!((code, &summary["changed"], &summary["removed"]), (Some(0), &summary["files"], &0.into()));
    let latest = project.path().join("site/events/door.opened/latest.html");
    let before = fs::read(&latest).unwrap();

    add_version(project.path(), "1.1.0", "by");
    let (code, _, stderr) = docs(project.path(), &["--out", "site"]);
    assert!(code == Some(1) && stderr.contains("error[required-added]"), "{stderr}");
    assert!(fs::read(&latest).unwrap() == before);
}

#[test]
fn templates_can_be_written_out_and_used() {
    let project = tempfile::tempdir().unwrap();
    add_version(project.path(), "1.0.0", "");
    assert_eq!(docs(project.path(), &["--write-templates", "theme"]).0, Some(0));
    fs::write(project.path().join("theme/layout.hbs"), "Our {{title}}").unwrap();
    assert_eq!(docs(project.path(), &["--out", "site", "--templates", "theme"]).0, Some(0));
    assert_eq!(fs::read_to_string(project.path().join("site/index.html")).unwrap(), "Our Events");
}

#[test]
fn what_cannot_run_says_why() {
    let project = tempfile::tempdir().unwrap();
    add_version(project.path(), "1.0.0", "");
    for (arguments, expected) in [
        (&[][..], "--out"),
        (&["--out", "contracts"], "among the contracts"),
        (&["--out", "contracts/evolvent.yaml"], "is not a folder"),
        (&["--out", "site", "--templates", "missing"], "cannot read missing"),
    ] {
        let (code, _, stderr) = docs(project.path(), arguments);
        assert!(code == Some(2) && stderr.contains(expected), "{stderr}");
    }
    assert!(!project.path().join("site").exists());
}
