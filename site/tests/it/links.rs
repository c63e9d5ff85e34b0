//! No link or anchor is dead, and none depends on the site's URL. Every site that a test builds is checked.

use std::collections::{BTreeMap, HashMap, HashSet};

use serde_json::Value;

use crate::support::{Built, shop};

/// The text between `<` and `>`. Text from a contract never has those characters unescaped.
pub fn tags(html: &str) -> impl Iterator<Item = &str> {
    html.split('<').skip(1).map(|piece| piece.split_once('>').expect("an unclosed tag").0)
}

pub fn attributes(tag: &str) -> impl Iterator<Item = (&str, &str)> {
    let parts: Vec<&str> = tag.split('"').collect();
    let pairs = parts.chunks_exact(2).map(|pair| (pair[0].trim_end_matches('=').rsplit(' ').next().unwrap(), pair[1]));
    pairs.collect::<Vec<_>>().into_iter()
}

/// The entries of the search index.
pub fn search_entries(files: &BTreeMap<String, String>) -> Vec<Value> {
    let script = &files["assets/search-index.js"];
    serde_json::from_str(script.strip_prefix("window.evolventIndex = ").unwrap().strip_suffix(";\n").unwrap()).unwrap()
}

pub fn faults(files: &BTreeMap<String, String>) -> Vec<String> {
    let mut faults = Vec::new();
    let mut ids: HashMap<&str, HashSet<&str>> = HashMap::new();
    let mut links: Vec<(&str, String)> = Vec::new();
    for (page, html) in files.iter().filter(|(path, _)| path.ends_with(".html")) {
        faults.extend(unbalanced(html).map(|tag| format!("{page}: </{tag}> is out of place")));
        for (tag, (name, value)) in tags(html).flat_map(|tag| attributes(tag).map(move |pair| (tag, pair))) {
            let is_outward = tag.starts_with("a ") && ["https://", "mailto:"].iter().any(|it| value.starts_with(it));
            match name {
                "id" if !ids.entry(page).or_default().insert(value) => faults.push(format!("{page}: two #{value}")),
                "href" | "src" if !is_outward => links.push((page, value.to_owned())),
                "for" => links.push((page, format!("#{value}"))),
                _ => {}
            }
        }
    }
    let mut indexed = Vec::new();
    collect_links(&serde_json::from_str(&files["index.json"]).unwrap(), &mut indexed);
    collect_links(&search_entries(files).into(), &mut indexed);
    links.extend(indexed.into_iter().map(|link| ("index.json", link)));
    for (page, link) in links {
        let (path, anchor) = link.split_once('#').unwrap_or((&link, ""));
        let target = resolve(page, path).filter(|target| files.contains_key(target));
        if !target.is_some_and(|target| anchor.is_empty() || ids.get(&*target).is_some_and(|it| it.contains(anchor))) {
            faults.push(format!("{page}: dead link {link}"));
        }
    }
    faults
}

/// The first closing tag that does not close the element that is open.
fn unbalanced(html: &str) -> Option<&str> {
    let mut open = Vec::new();
    for tag in tags(html).filter(|tag| !tag.ends_with('/')) {
        match tag.split(' ').next().unwrap() {
            "!doctype" | "meta" | "link" | "img" | "input" => {}
            name => match name.strip_prefix('/') {
                Some(closed) if open.pop() != Some(closed) => return Some(closed),
                Some(_) => {}
                None => open.push(name),
            },
        }
    }
    open.pop()
}

fn collect_links(value: &Value, links: &mut Vec<String>) {
    links.extend(["page", "history", "schema"].iter().filter_map(|key| Some(value.get(key)?.as_str()?.to_owned())));
    for field in value["fields"].as_array().into_iter().flatten() {
        let anchor = field[2].as_str().map_or_else(|| format!("field.{}", field[0].as_str().unwrap()), str::to_owned);
        links.push(format!("{}#{anchor}", value["page"].as_str().unwrap()));
    }
    let parts = value.as_array().into_iter().flatten().chain(value.as_object().into_iter().flat_map(|it| it.values()));
    parts.for_each(|part| collect_links(part, links));
}

/// A link that is absolute, or climbs out of the site, names none of its files.
fn resolve(page: &str, path: &str) -> Option<String> {
    let mut steps: Vec<&str> = page.split('/').collect();
    if !path.is_empty() {
        steps.pop();
        for step in path.split('/') {
            if step == ".." { steps.pop().map(drop)? } else { steps.push(step) }
        }
    }
    Some(steps.join("/"))
}

#[test]
fn the_shop_has_no_dead_link_and_one_would_be_found() {
    let Built(mut files) = Built::of(&shop());
    assert_eq!(faults(&files), Vec::<String>::new());
    files.remove("services/billing.html");
    let page = files.get_mut("events/order.placed/latest.html").unwrap();
    *page = page.replace("id=\"field.coupon\"", "id=\"x\"").replace("\"../../types.html", "\"/types.html");
    let faults = faults(&files);
    for expected in [
        "services.html: dead link services/billing.html",
        "events/order.placed/latest.html: dead link #field.coupon",
        "events/order.placed/latest.html: dead link /types.html",
        "index.json: dead link events/order.placed/latest.html#field.coupon",
    ] {
        assert!(faults.iter().any(|fault| fault == expected), "no {expected:?} in {faults:#?}");
    }
}
