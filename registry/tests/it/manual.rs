//! The files that the manual shows form a registry that passes its check.

use evolvent_registry::text;

use crate::support::{Files, files, in_repository};

/// Each fenced YAML block of the page that starts with a comment naming its path.
fn contracts_page() -> Files {
    let mut files = files();
    for block in text::read(&in_repository("docs/contracts.md")).unwrap().split("```yaml\n# ").skip(1) {
        let (path, rest) = block.split_once('\n').unwrap();
        files = files.file(path, rest.split("```").next().unwrap());
    }
    files
}

#[test]
fn the_contracts_page_is_a_quiet_registry() {
    let page = contracts_page();
    page.assert_quiet();
    let registry = page.load();
    assert_eq!((registry.contracts().count(), registry.types().len(), registry.services().len()), (1, 2, 1));
}

#[test]
fn the_checking_page_shows_real_output_and_a_waiver_that_works() {
    let page = text::read(&in_repository("docs/checking.md")).unwrap();
    let contract =
        page.split("```").find_map(|block| block.strip_prefix("yaml\n").filter(|it| it.contains("waivers:"))).unwrap();
    let with = |contract: &str| contracts_page().file("events/order.placed/1.1.0.yaml", contract);
    assert_eq!(with(contract).found(), ["waived required-added"]);
    let shown = with(contract.split("waivers:").next().unwrap()).only_finding().to_string();
    assert!(page.contains(&shown), "{shown}");
}
