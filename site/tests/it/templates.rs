//! Templates and assets from a folder.

use std::collections::BTreeMap;
use std::fs;

use evolvent_site::{Site, write_templates};

use crate::support::{Built, assert_has, plain, read_tree, registry};

/// Builds the site with these files, over one built without them. A failure must leave the earlier site intact.
fn themed(files: &[(&str, &[u8])]) -> Result<BTreeMap<String, String>, String> {
    let (theme, out) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    fs::create_dir_all(theme.path().join("assets/fonts")).unwrap();
    files.iter().for_each(|(name, content)| fs::write(theme.path().join(name), content).unwrap());
    Site::new(&registry([plain("a.made")])).write(out.path()).unwrap();
    let before = read_tree(out.path());
    let outcome = Site::new(&registry([plain("b.made")])).templates(theme.path()).write(out.path());
    assert_eq!(read_tree(out.path()) == before, outcome.is_err());
    outcome.map(|_| read_tree(out.path())).map_err(|error| error.to_string())
}

#[test]
fn a_folder_replaces_some_and_leaves_the_rest() {
    let site = themed(&[
        ("home.hbs", b"<p>{{counts.events}} event</p>"),
        ("assets/custom.css", b"p{}"),
        ("assets/fonts/A b.txt", b"x"),
    ])
    .unwrap();
    assert_has(&site["index.html"], "<p>1 event</p>");
    assert_has(&site["index.html"], "assets/site.css");
    assert_eq!((&*site["assets/custom.css"], &*site["assets/fonts/A b.txt"]), ("p{}", "x"));
}

#[test]
fn a_template_reads_the_same_however_it_was_saved() {
    let clean = themed(&[("home.hbs", "<p>é</p>\n{{title}}\n".as_bytes())]);
    let utf16: Vec<u8> = "\u{feff}<p>é</p>\r\n{{title}}\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert!(clean.is_ok() && themed(&[("home.hbs", &utf16)]) == clean);
}

#[test]
fn a_faulty_template_is_named_with_its_line() {
    for (name, text, expected) in [
        ("home.hbs", "\n{{#if title}}", "home.hbs:2:"),
        ("types.hbs", "\n\n{{titel}}", "types.hbs:3:1: "),
        ("evnet.hbs", "", "did you mean event.hbs?"),
        ("layout.hbs", "{{#if title}}{{> layout}}{{/if}}", "layout.hbs: the template includes itself"),
        ("assets/search-index.js", "", "search index has that name"),
    ] {
        assert_has(&themed(&[(name, text.as_bytes())]).unwrap_err(), expected);
    }
    assert_has(&themed(&[("home.hbs", b"{{> list}}"), ("list.hbs", b"{{~> home}}")]).unwrap_err(), "includes itself");
}

#[test]
fn the_written_templates_are_the_built_in_ones_and_edits_survive() {
    let (theme, out) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    assert_eq!(write_templates(theme.path()).unwrap(), read_tree(theme.path()).len());
    let registry = registry([plain("a.made")]);
    Site::new(&registry).templates(theme.path()).write(out.path()).unwrap();
    assert!(read_tree(out.path()) == Built::of(&registry).0);

    fs::write(theme.path().join("home.hbs"), "mine").unwrap();
    assert_eq!(write_templates(theme.path()).unwrap(), 0);
    assert_eq!(read_tree(theme.path())["home.hbs"], "mine");
}
