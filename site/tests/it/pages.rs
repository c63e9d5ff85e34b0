//! What the pages say, and how large they get.

use evolvent::envelope::RawEvent;
use serde_json::{Value, json};

use crate::links::search_entries;
use crate::support::{Built, assert_has, contract, file, registry, shop};

#[test]
fn a_version_has_its_banner_its_rust_and_its_schema() {
    let site = Built::of(&shop());
    let old = "events/order.placed/1.1.0.html";
    assert_has(&site.text(old), "This version is deprecated.");
    assert_has(&site.text(old), "Still used by Checkout.");
    assert_has(site.file(old), "events/order.placed/2.0.0.html\">Go to Order Placed 2.0.0");
    assert_has(&site.at(old, "rust"), "order_placed::v1::OrderPlaced");
    assert_has(&site.at(old, "rust"), "pub coupon: Option<String>");
    assert!(!site.at("events/order.placed/1.0.0.html", "rust").contains("pub coupon"));
    assert_eq!(site.file("events/order.placed/latest.html"), site.file("events/order.placed/2.0.0.html"));

    let mut model = evolvent_schema::Model::default();
    let schema = serde_json::from_str(site.file("events/order.placed/1.1.0.schema.json")).unwrap();
    let (downloaded, shop) = (model.add_json(&schema).unwrap(), shop());
    assert_eq!(model.canonical(downloaded), shop.model().canonical(shop.lookup("order.placed@1.1.0").unwrap().payload));
}

#[test]
fn each_envelope_shown_reads_back_as_the_example() {
    let (shop, page) = (shop(), "events/payment.failed/1.0.0.html");
    let site = Built::of(&shop);
    for format in evolvent::Format::ALL {
        let shown = site.at(page, &format!("example-1-{format}"));
        let event = RawEvent::decode(shown.strip_prefix(format.title()).unwrap().trim()).unwrap();
        let payload: Value = serde_json::from_str(event.json().unwrap()).unwrap();
        assert_eq!(event.metadata.format(), Some(*format));
        assert_eq!(payload, shop.lookup("payment.failed@1.0.0").unwrap().examples[0]);
    }
}

#[test]
fn an_event_without_examples_gets_one_and_an_envelope_that_cannot_hold_it_says_why() {
    let site = Built::of(&registry([contract("a.made", "1.0.0", json!({"payload": {"const": [7]}}))]));
    assert_has(&site.text("events/a.made/latest.html"), "Example made from the schema Payload [ 7 ]");
    assert_has(&site.at("events/a.made/latest.html", "example-1-mega"), "This event cannot be sent as MEGA");
}

#[test]
fn only_a_service_that_names_a_deprecated_major_is_behind() {
    let version = |version, status| contract("a.made", version, json!({"status": status, "payload": {}}));
    let service = |id, range| file(&format!("services/{id}.json"), json!({"consumes": {"a.made": range}}));
    let site = Built::of(&registry([
        version("1.0.0", "deprecated"),
        version("2.0.0", "deprecated"),
        version("2.1.0", "stable"),
        service("any", "*"),
        service("both", ">=1, <3"),
        service("current", "^2"),
        service("old", "^1"),
    ]));
    let index: Value = serde_json::from_str(site.file("index.json")).unwrap();
    let behind: Vec<&Value> =
        index["services"].as_array().unwrap().iter().map(|it| &it["consumes"][0]["deprecated"]).collect();
    assert_eq!(behind, [false, true, false, true]);
    assert_has(&site.at("services.html", "deprecated"), "old consumes a.made ^1 Still on 1.x");
}

#[test]
fn the_indexes_hold_the_registry() {
    let site = Built::of(&shop());
    let index: Value = serde_json::from_str(site.file("index.json")).unwrap();
    let placed = index["events"].as_array().unwrap().iter().find(|it| it["id"] == "order.placed").unwrap();
    assert_eq!(
        (&index["format"], &placed["latest"], &placed["consumers"]),
        (&json!(1), &json!("2.0.0"), &json!(["billing", "shipping"]))
    );
    assert_eq!(placed["versions"][1]["deprecation"]["successor"], "order.placed@2.0.0");
    assert_eq!(placed["versions"][1]["wire"]["cloudevents"], "com.example.shop.order.placed");

    let found = search_entries(&site.0).into_iter().find(|it| it["id"] == "order.placed").unwrap();
    assert!(found["fields"].as_array().unwrap().contains(&json!(["lines[].sku", "", "field.lines.sku"])));
    assert_eq!(
        (&found["versions"][0]["version"], &found["versions"][0]["fields"][0][0]),
        (&json!("1.1.0"), &json!("quantity"))
    );
}

/// Every event uses the same shared type, one service consumes all events, and every service consumes the first.
fn crowded(count: usize) -> Built {
    let id = |at: usize| format!("a.n{at:03}");
    let keys = json!({"status": "deprecated", "payload": {"$ref": "../../types/t.json"}, "examples": [1]});
    let events = (0..count).map(|at| contract(&id(at), "1.0.0", keys.clone()));
    let services = (0..count)
        .map(|at| file(&format!("services/s{at:03}.json"), json!({"produces": [id(at)], "consumes": [id(0)]})));
    let audit = file("services/audit.json", json!({"consumes": Vec::from_iter((0..count).map(id))}));
    Built::of(&registry(events.chain(services).chain([audit, file("types/t.json", json!({}))])))
}

#[test]
fn no_page_but_the_indexes_grows_with_the_registry() {
    let (small, large) = (crowded(30), crowded(60));
    let is_index = |path: &str| !path.contains('/') || path.starts_with("domains/") || path.contains('~');
    let pages: Vec<_> = small.0.iter().filter(|(path, _)| path.ends_with(".html") && !is_index(path)).collect();
    assert_eq!(pages.len(), 30 * 5 + 2);
    for (path, page) in pages {
        // A count may gain a digit.
        let size = |page: &str| page.bytes().filter(|byte| !byte.is_ascii_digit()).count();
        assert_eq!(size(page), size(large.file(path)), "{path}");
    }
    assert_has(&large.text("types/t~events.html"), "a.n059");
    assert_has(&large.text("events/a.n000/latest.html"), "54 more services");
    assert!(
        !large
            .file("domains/a.html")
            .split("</figure>")
            .any(|it| it.contains("node more") && it.contains("a.n001</text"))
    );
    let graphs = large.file("domains/a.html").split("<svg").skip(1);
    assert!(graphs.map(|graph| graph.matches("data-node").count()).all(|nodes| nodes <= 24));
}

#[test]
fn a_domain_gets_another_graph_before_it_hides_a_service() {
    let events = (0..3).map(|at| crate::support::plain(&format!("a.n{at}")));
    let service = |at: usize| file(&format!("services/s{at}.json"), json!({"consumes": [format!("a.n{}", at / 4)]}));
    let site = Built::of(&registry(events.chain((0..12).map(service))));
    let graphs = site.file("domains/a.html").split("<figure").skip(1);
    let services = graphs.map(|graph| graph.split("</svg>").next().unwrap().matches("node service").count());
    assert_eq!(services.collect::<Vec<_>>(), [8, 4]);
}

#[test]
fn a_versions_graph_has_only_the_services_whose_range_takes_it_in() {
    let versions = ["1.0.0", "1.1.0", "1.2.0", "2.0.0"];
    let events = versions.map(|version| contract("a.made", version, json!({"payload": {"type": "object"}})));
    let services = [("early", "^1.0"), ("late", ">=1.2")]
        .map(|(id, range)| file(&format!("services/{id}.json"), json!({"consumes": {"a.made": range}})));
    let site = Built::of(&registry(events.into_iter().chain(services)));
    let drawn = versions.map(|version| {
        let page = site.file(&format!("events/a.made/{version}.html"));
        let graph = page.split("<figure").nth(1).unwrap().split("</figure>").next().unwrap();
        ["early", "late"].map(|id| graph.contains(&format!("services/{id}.html")))
    });
    assert_eq!(drawn, [[true, false], [true, false], [true, true], [false, true]]);
}
