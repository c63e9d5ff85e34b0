//! What a run does to its folder.

use std::fs;
use std::path::Path;

use evolvent_registry::Registry;
use evolvent_site::{Error, Site, Written};
use serde_json::{Value, json};

use crate::support::{Built, assert_has, plain, read_tree, registry, shop};

const MANIFEST: &str = ".evolvent-site.json";

fn write(ids: &[&str], out: &Path) -> Result<Written, Error> {
    Site::new(&registry(ids.iter().map(|id| plain(id)))).write(out)
}

fn put(path: &Path, text: &str) {
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, text).unwrap();
}

#[test]
fn the_same_input_gives_the_same_bytes() {
    assert!(Built::of(&shop()).0 == Built::of(&shop()).0);
    let out = tempfile::tempdir().unwrap();
    let first = write(&["a.made"], out.path()).unwrap();
    assert_eq!((first.changed, read_tree(out.path()).len()), (first.files, first.files + 1));
    assert_eq!(write(&["a.made"], out.path()).unwrap().changed, 0);
}

#[test]
fn pages_of_deleted_contracts_go_and_other_files_stay() {
    let (out, fresh) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    write(&["a.made", "b.made", "c.made"], out.path()).unwrap();
    let theirs = ["CNAME", "events/b.made/notes.html", "events/b.made/history.html", "assets/photo.png"];
    theirs.iter().for_each(|path| put(&out.path().join(path), "theirs"));

    let written = write(&["a.made"], out.path()).unwrap();
    assert_eq!((written.removed, written.kept), (11, vec!["events/b.made/history.html".to_owned()]));
    assert!(!out.path().join("events/c.made").exists());
    write(&["a.made"], fresh.path()).unwrap();
    let mut expected = read_tree(fresh.path());
    expected.extend(theirs.map(|path| (path.to_owned(), "theirs".to_owned())));
    assert!(read_tree(out.path()) == expected);
}

#[test]
fn a_file_in_the_way_stops_the_run_before_anything_changes() {
    for (path, cause) in [("events/b.made/latest.html", "did not write"), ("events/b.made", "is not a folder")] {
        let out = tempfile::tempdir().unwrap();
        write(&["a.made"], out.path()).unwrap();
        put(&out.path().join(path), "theirs");
        let before = read_tree(out.path());
        let error = write(&["b.made"], out.path()).unwrap_err().to_string();
        assert_has(&error, cause);
        assert_has(&error, "b.made");
        assert!(read_tree(out.path()) == before);
    }
}

#[test]
fn a_registry_that_does_not_load_leaves_the_old_site() {
    let out = tempfile::tempdir().unwrap();
    write(&["a.made"], out.path()).unwrap();
    let before = read_tree(out.path());
    let broken = registry([("events/a.made/1.0.0.yaml".to_owned(), "id: [".to_owned())]);
    assert_has(&Site::new(&broken).write(out.path()).unwrap_err().to_string(), "events/a.made/1.0.0.yaml");
    assert!(read_tree(out.path()) == before);
}

/// Adds `paths` to the manifest as copies of the home page, and gives that page.
fn forge(out: &Path, paths: &[&str]) -> String {
    let mut manifest: Value = serde_json::from_slice(&fs::read(out.join(MANIFEST)).unwrap()).unwrap();
    for path in paths {
        manifest["files"][path] = manifest["files"]["index.html"].clone();
    }
    fs::write(out.join(MANIFEST), manifest.to_string()).unwrap();
    fs::read_to_string(out.join("index.html")).unwrap()
}

#[test]
fn a_forged_manifest_deletes_nothing_that_no_site_has() {
    let root = tempfile::tempdir().unwrap();
    let (out, absolute) = (root.path().join("out"), root.path().join("absolute.html"));
    write(&["a.made"], &out).unwrap();
    let paths =
        ["../up.html", "events/../../up.html", absolute.to_str().unwrap(), "CNAME", ".git/config", "events/a.yaml"];
    let content = forge(&out, &paths);
    paths.iter().for_each(|path| put(&out.join(path), &content));
    assert_eq!(write(&["a.made"], &out).unwrap().removed, 0);
    assert!(paths.iter().all(|path| out.join(path).is_file()));
}

#[cfg(unix)]
#[test]
fn symbolic_links_are_neither_written_nor_deleted_through() {
    use std::os::unix::fs::symlink;
    let (out, outside) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    write(&["a.made"], out.path()).unwrap();
    put(&outside.path().join("1.html"), &forge(out.path(), &["events/b.made/1.html"]));
    put(&outside.path().join("1"), "theirs");
    symlink(outside.path(), out.path().join("events/b.made")).unwrap();
    let before = read_tree(outside.path());

    assert_eq!(write(&["a.made"], out.path()).unwrap().removed, 0);
    assert_has(&write(&["b.made"], out.path()).unwrap_err().to_string(), "is a symbolic link");
    fs::remove_file(out.path().join("index.html")).unwrap();
    symlink(outside.path().join("1.html"), out.path().join("index.html")).unwrap();
    assert_has(&write(&["c.made"], out.path()).unwrap_err().to_string(), "is a symbolic link");
    symlink(outside.path(), out.path().join(".evolvent-staging")).unwrap();
    assert_has(&write(&["a.made"], out.path()).unwrap_err().to_string(), ".evolvent-staging");
    assert!(read_tree(outside.path()) == before);
}

#[test]
fn an_unreadable_manifest_is_named() {
    for (text, cause) in [("{".to_owned(), "line 1"), (json!({"format": 2, "files": []}).to_string(), "has format 2")] {
        let out = tempfile::tempdir().unwrap();
        put(&out.path().join(MANIFEST), &text);
        let error = write(&["a.made"], out.path()).unwrap_err().to_string();
        assert_has(&error, MANIFEST);
        assert_has(&error, cause);
    }
}

#[test]
fn what_a_killed_run_left_is_cleared() {
    let out = tempfile::tempdir().unwrap();
    put(&out.path().join(".evolvent-staging/0/events/a.made/latest.html"), "half a page");
    write(&["a.made"], out.path()).unwrap();
    assert!(!out.path().join(".evolvent-staging").exists());
}

#[test]
fn anothers_file_in_the_staging_folder_stops_the_run_and_stays() {
    let out = tempfile::tempdir().unwrap();
    put(&out.path().join(".evolvent-staging/notes.txt"), "theirs");
    let before = read_tree(out.path());
    assert_has(&write(&["a.made"], out.path()).unwrap_err().to_string(), ".evolvent-staging");
    assert!(read_tree(out.path()) == before);
}

#[test]
fn new_folders_and_changed_files_move_in_together() {
    let (out, fresh) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    write(&["a.made"], out.path()).unwrap();
    fs::remove_dir_all(out.path().join("assets")).unwrap();
    fs::remove_file(out.path().join("events/a.made/latest.html")).unwrap();
    fs::create_dir(out.path().join("events/b.made")).unwrap();
    for folder in [&out, &fresh] {
        write(&["a.made", "b.made", "c.made"], folder.path()).unwrap();
    }
    assert!(read_tree(out.path()) == read_tree(fresh.path()));
    assert!(!out.path().join(".evolvent-staging").exists());
}

#[test]
fn the_site_is_not_written_among_the_contracts() {
    let root = tempfile::tempdir().unwrap();
    put(&root.path().join("evolvent.yaml"), "format: 1");
    let registry = Registry::load(root.path()).unwrap();
    for inside in [".", "types/site", "new/../events"] {
        assert_has(
            &Site::new(&registry).write(root.path().join(inside)).unwrap_err().to_string(),
            "among the contracts",
        );
    }
    assert_eq!(fs::read_dir(root.path()).unwrap().count(), 1);
    Site::new(&registry).write(root.path().join("site")).unwrap();
}
