//! The manual's pages against the program.

use std::collections::BTreeSet;

use crate::{Folder, repository};

fn page(name: &str) -> String {
    std::fs::read_to_string(repository().join("docs").join(name)).unwrap().replace("\r\n", "\n")
}

fn flags(text: &str) -> BTreeSet<&str> {
    let words = text.split(|character: char| !character.is_ascii_alphanumeric() && character != '-');
    words.filter(|word| word.strip_prefix("--").is_some_and(|name| name.starts_with(char::is_alphabetic))).collect()
}

#[test]
fn the_reference_has_every_command_and_flag_and_each_help_has_examples() {
    let (folder, reference) = (Folder::new(), page("commands.md"));
    let overview = folder.run(&["--help"]).output();
    let listed = overview.split("Commands:\n").nth(1).unwrap().split("\n\n").next().unwrap();
    let commands: Vec<&str> =
        listed.lines().filter_map(|line| line.split_whitespace().next()).filter(|it| *it != "help").collect();
    assert!(commands.len() > 10, "{overview}");
    for command in commands {
        let help = folder.run(&[command, "-h"]).output();
        assert!(help.contains("Examples:"), "{command}");
        let heading = format!("\n### `{command}`\n");
        let section = reference
            .split(&heading)
            .nth(1)
            .unwrap_or_else(|| panic!("no section on {command}"))
            .split("\n#")
            .next()
            .unwrap();
        let options = help.lines().filter(|line| line.trim_start().starts_with('-'));
        let own: BTreeSet<&str> =
            options.filter_map(|line| line.split([' ', '[', '=']).find(|word| word.starts_with("--"))).collect();
        assert_eq!(
            &flags(section) - &flags("--registry --format --color --help"),
            &own - &flags("--registry --format --color --help"),
            "{command}"
        );
    }
}

/// The text of the first block after `lead`.
fn block_after<'p>(page: &'p str, lead: &str) -> &'p str {
    let rest = page.split_once(lead).unwrap_or_else(|| panic!("the page lacks {lead}")).1;
    rest.split("```").nth(1).unwrap().split_once('\n').unwrap().1
}

#[test]
fn the_import_on_the_page_gives_what_it_shows() {
    let (folder, page) = (Folder::new(), page("import-export.md"));
    for path in ["schemas/order-placed.v1.json", "schemas/common/money.json"] {
        folder.write(path, block_after(&page, &format!("`{path}`")));
    }
    folder.run(&["import", "json-schema", "schemas"]).output();
    let contract = "contracts/events/order.placed/1.0.0.yaml";
    assert_eq!(std::fs::read_to_string(folder.path(contract)).unwrap(), block_after(&page, &format!("`{contract}`")));
}
