//! The README and the docs say only what compiles, loads and exists.

#[path = "../pages.rs"]
mod pages;

use std::collections::BTreeSet;
use std::fs;

use evolvent_registry::text::{Syntax, parse_all};
use pulldown_cmark::{Event, Tag, TagEnd};

use pages::{Page, pages, registry_of, root};

/// The shop's events.
pub mod events {
    evolvent::include_events!();
}

#[allow(unused, clippy::all)]
#[deny(deprecated)]
mod rust_blocks {
    include!(concat!(env!("OUT_DIR"), "/pages.rs"));
}

/// Fails with the faults of all pages at once.
fn assert_each_page(faults_of: impl Fn(&Page) -> Vec<String>) {
    let named = |page: &Page| {
        faults_of(page).into_iter().map(|fault| format!("{}: {fault}", page.path.display())).collect::<Vec<_>>()
    };
    let faults: Vec<String> = pages().iter().flat_map(named).collect();
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

#[test]
fn excerpts_stand_in_their_files() {
    assert_each_page(|page| {
        let missing = page.blocks().into_iter().filter_map(|block| {
            let path = block.excerpt_of?;
            let source = fs::read_to_string(root().join(&path)).unwrap_or_default();
            let mut lines = source.lines().map(str::trim);
            let mut shown = block.text.lines().map(str::trim).filter(|line| !["", "// …", "# …"].contains(line));
            shown.find(|line| !lines.any(|other| other == *line)).map(|line| format!("{path} lacks `{line}`"))
        });
        missing.collect()
    });
}

#[test]
fn each_pages_contracts_pass_the_check() {
    assert_each_page(|page| {
        let report = registry_of(page.files()).check();
        Vec::from_iter(report.has_errors().then(|| report.to_string()))
    });
}

#[test]
fn other_yaml_loads() {
    const LEAST: [(&str, &str); 3] = [
        ("id:", "order.placed"),
        ("version:", "1.1.0"),
        ("payload:", "{type: object, required: [order_id], properties: {order_id: {type: string}}}"),
    ];
    assert_each_page(|page| {
        let fault = |mut text: String| {
            if !text.starts_with("# in a contract") {
                return parse_all(&text, Syntax::Yaml, Default::default()).err().map(|error| format!("{error:?}"));
            }
            for (key, value) in LEAST {
                if !text.lines().any(|line| line.starts_with(key)) {
                    text += &format!("{key} {value}\n");
                }
            }
            let report = registry_of(vec![("events/order.placed/1.1.0.yaml".into(), text)]).problems();
            report.has_errors().then(|| report.to_string())
        };
        page.written("yaml").filter_map(fault).collect()
    });
}

/// The anchors that GitHub gives the headings.
fn anchors(page: &Page) -> Vec<String> {
    let (mut anchors, mut heading) = (Vec::new(), String::new());
    for event in page.events() {
        match event {
            Event::Start(Tag::Heading { .. }) => heading.clear(),
            Event::Text(text) | Event::Code(text) => heading += &text,
            Event::End(TagEnd::Heading(_)) => {
                let kept =
                    heading.to_lowercase().replace(|char: char| !char.is_alphanumeric() && !" -_".contains(char), "");
                anchors.push(kept.replace(' ', "-"));
            }
            _ => {}
        }
    }
    anchors
}

#[test]
fn no_page_has_a_heading_twice() {
    assert_each_page(|page| {
        let anchors = anchors(page);
        let repeated = anchors.iter().enumerate().filter(|(at, anchor)| anchors[..*at].contains(anchor));
        repeated.map(|(_, anchor)| format!("#{anchor} stands twice")).collect()
    });
}

#[test]
fn links_resolve() {
    let all = pages();
    assert_each_page(|page| {
        let links = page.events().filter_map(|event| match event {
            Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => Some(dest_url.into_string()),
            _ => None,
        });
        let resolves = |link: &String| {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let path = root().join(if file.is_empty() { page.path.clone() } else { page.path.with_file_name(file) });
            let is_target = |other: &&Page| root().join(&other.path).canonicalize().ok() == path.canonicalize().ok();
            path.exists()
                && (anchor.is_empty()
                    || all
                        .iter()
                        .find(is_target)
                        .is_some_and(|target| anchors(target).iter().any(|known| known == anchor)))
        };
        links.filter(|link| !link.contains("://") && !resolves(link)).map(|link| format!("dead link {link}")).collect()
    });
}

#[test]
fn the_readme_lists_every_page() {
    let readme = fs::read_to_string(root().join("README.md")).unwrap();
    assert_each_page(|page| {
        let is_listed = page.path.ends_with("README.md")
            || readme.contains(&format!("(docs/{}", page.path.file_name().unwrap().display()));
        Vec::from_iter((!is_listed).then(|| "the README does not link to it".to_owned()))
    });
}

#[test]
fn the_table_of_crates_agrees_with_the_manifests() {
    let manifest = |folder: &str| -> toml_edit::DocumentMut {
        fs::read_to_string(root().join(folder).join("Cargo.toml")).unwrap().parse().unwrap()
    };
    let page = fs::read_to_string(root().join("docs/architecture.md")).unwrap();
    let rows = page.lines().map(|line| line.split('|').map(|cell| cell.trim_matches([' ', '`', '/'])).collect());
    let rows: Vec<Vec<&str>> =
        rows.filter(|row: &Vec<&str>| row.len() == 6 && row[2].starts_with("evolvent")).collect();

    let workspace = manifest("");
    let members = workspace["workspace"]["members"].as_array().unwrap().iter().filter_map(|member| member.as_str());
    let products: BTreeSet<&str> = members.filter(|member| !member.contains('/')).collect();
    assert_eq!(rows.iter().map(|row| row[1]).collect::<BTreeSet<_>>(), products);
    for row in &rows {
        let own = manifest(row[1]);
        let used = rows.iter().filter(|other| own["dependencies"].get(other[2]).is_some()).map(|other| other[1]);
        let listed = row[4].split([' ', ',', ';']).filter(|word| products.contains(word));
        assert_eq!(listed.collect::<BTreeSet<_>>(), used.collect(), "{}", row[1]);
    }
}
