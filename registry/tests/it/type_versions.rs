//! The versions of shared types.

use crate::support::{Files, files, place};

fn types(paths: &[&str]) -> Files {
    paths.iter().fold(files(), |files, path| files.file(&format!("types/{path}"), "{\"type\": \"string\"}"))
}

fn versions(files: &Files, name: &str) -> Vec<String> {
    files.load().type_versions(name).iter().map(|shared| shared.version.to_string()).collect()
}

#[test]
fn versions_come_from_the_file_names_oldest_first() {
    let files = types(&["a/code@1.10.0.yaml", "a/code@1.2.0.json", "a/code.yaml", "a/code-2.yaml", "user@host.yaml"]);
    files.assert_quiet();
    assert_eq!(versions(&files, "a/code"), ["1.0.0", "1.2.0", "1.10.0"]);
    assert_eq!(versions(&files, "a/code-2"), ["1.0.0"]);
    assert_eq!(versions(&files, "user@host"), ["1.0.0"]);
}

#[test]
fn an_ill_formed_or_repeated_version_is_refused() {
    let ill_formed = ["code@1.1.yaml", "code@v2.yaml", "code@1.1.0-rc.yaml", "code@next.yaml", "code@.yaml"];
    let cases = ill_formed.map(|path| (path, "invalid-version"));
    for (path, rule) in cases.into_iter().chain([("code@1.0.0.yaml", "duplicate-version")]) {
        let finding = types(&["code.yaml", path]).only_finding();
        assert_eq!((finding.rule, place(&finding)), (rule, format!("types/{path}:1:1")));
    }
    types(&["code.yaml", "code.json"]).assert_quiet();
}

#[test]
fn a_name_that_the_first_release_published_with_an_at_sign_stays_whole() {
    let lock = "format: 1\ntypes: {types/code@2.0.0.yaml: a, types/icon@2x.yaml: b}";
    let released = types(&["code.yaml", "code@2.0.0.yaml", "icon@2x.yaml"]).file("evolvent.lock", lock);
    for files in [released.clone(), released.clone().locked(), released.locked().locked()] {
        files.assert_quiet();
        assert_eq!(versions(&files, "code"), ["1.0.0"]);
        assert_eq!(versions(&files, "code@2.0.0"), ["1.0.0"]);
    }
}
