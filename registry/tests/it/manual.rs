//! The files that the manual shows form a registry that passes its check.

use evolvent_registry::text;

use crate::support::{Files, files, in_repository};

/// Adds each fenced YAML block of a page that starts with a comment naming its path.
fn with_blocks_of(page: &str, mut files: Files) -> Files {
    for block in text::read(&in_repository(page)).unwrap().split("```yaml\n# ").skip(1) {
        let (path, rest) = block.split_once('\n').unwrap();
        files = files.file(path, rest.split("```").next().unwrap());
    }
    files
}

#[test]
fn the_contracts_page_is_a_quiet_registry() {
    let page = with_blocks_of("docs/contracts.md", files());
    page.assert_quiet();
    let registry = page.load();
    assert_eq!((registry.contracts().count(), registry.types().len(), registry.services().len()), (1, 1, 1));
}

#[test]
fn the_checking_page_shows_real_output_and_a_waiver_that_works() {
    let page = with_blocks_of("docs/checking.md", with_blocks_of("docs/contracts.md", files()));
    assert_eq!(page.found(), ["waived required-added"]);
    let path = "events/order.placed/1.1.0.yaml";
    let unwaived = page.0[path].split("waivers:").next().unwrap().to_owned();
    let shown = page.file(path, &unwaived).only_finding().to_string();
    assert!(text::read(&in_repository("docs/checking.md")).unwrap().contains(&shown), "{shown}");
}
