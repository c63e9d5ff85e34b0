//! What a sound registry holds, and how things are found in it.

use evolvent_registry::{Registry, Standard, Status};
use evolvent_schema::Reading;
use serde_json::json;

use crate::support::{OPTIONAL, REQUIRED, files, in_repository, write};

#[test]
fn the_shop_is_quiet_and_published() {
    let shop = Registry::load(in_repository("examples/shop/contracts")).unwrap();
    let publication = shop.publication().unwrap_or_else(|report| panic!("{report}"));
    assert_eq!(publication.report.to_string(), "");
    // This also holds the digests still from release to release.
    assert!(publication.is_current());
    assert_eq!((shop.events().len(), shop.types().len(), shop.services().len()), (8, 7, 3));
    let order = shop.lookup("order.placed").unwrap();
    let used: Vec<&str> = shop.types_used_by(order.payload).iter().map(|shared| shared.name()).collect();
    assert_eq!(used, ["address", "money", "order-id", "order-line"]);
    assert_eq!(shop.successor(shop.lookup("order.placed@1.0.0").unwrap()).unwrap().version, order.version);
    assert_eq!(
        shop.consumers("order.placed").iter().map(|(it, _)| it.id.as_str()).collect::<Vec<_>>(),
        ["billing", "shipping"]
    );
}

#[test]
fn versions_are_in_semver_order_and_grouped_by_major() {
    let versions = ["0.1.0", "0.1.1", "0.2.0", "1.2.0", "1.10.0", "2.0.0", "10.0.0"];
    let registry = versions.iter().fold(files(), |files, version| files.order(version, "{}", "")).load();
    let event = registry.event("order.placed").unwrap();
    assert_eq!(event.versions().iter().map(|it| it.version.to_string()).collect::<Vec<_>>(), versions);
    assert_eq!(
        event.majors().map(|it| it[0].major().module()).collect::<Vec<_>>(),
        ["v0_1", "v0_2", "v1", "v2", "v10"]
    );
}

#[test]
fn lookup_takes_versions_prefixes_and_ranges() {
    let registry = files().settings("namespace: com.shop").order("1.0.0", "{}", "").order("1.1.0", "{}", "");
    let registry = registry.order("2.0.0", "{}", "status: draft").load();
    let version =
        |name| registry.lookup(name).map(|it| it.version.to_string()).unwrap_or_else(|error| error.to_string());
    assert_eq!(version("order.placed"), "1.1.0");
    assert_eq!(version("com.shop.order.placed@1.0"), "1.0.0");
    assert_eq!(version("order.placed@^1.0"), "1.1.0");
    assert_eq!(version("order.placed@v2"), "2.0.0");
    assert_eq!(version("order.placed@3.0.0"), "order.placed has no version 3.0.0; it has 1.0.0, 1.1.0, 2.0.0");
    assert_eq!(version("order.palced@1"), "the registry has no event `order.palced`; did you mean `order.placed`?");
}

#[test]
fn wire_names_follow_the_namespace_unless_declared() {
    let registry = files().settings("namespace: com.shop").order("1.0.0", "{}", "wire: {mega: checkout.done}");
    let registry = registry.contract("com.shop.cart.line_added", "1.0.0", "{}", "").load();
    let names = |id| {
        let standards = [Standard::CloudEvents, Standard::Oec, Standard::CdEvents, Standard::Mega];
        standards.map(|standard| registry.settings().wire_name(registry.lookup(id).unwrap(), standard))
    };
    assert_eq!(
        names("order.placed"),
        ["com.shop.order.placed", "order.placed", "dev.cdeventsx.shop-order.placed", "checkout.done"]
    );
    assert_eq!(names("cart.line_added"), ["com.shop.cart.line_added"; 4]);
    assert_eq!(registry.settings().wire_names(registry.lookup("order.placed").unwrap()).oec, None);
}

#[test]
fn the_registry_is_found_from_inside_and_from_its_project() {
    let project = tempfile::tempdir().unwrap();
    let root = project.path().join("contracts");
    assert!(Registry::find(project.path()).unwrap_err().to_string().starts_with("no registry found"));
    write(&root.join("evolvent.yaml"), "format: 1");
    for start in ["", "src/bin", "contracts", "contracts/events/order.placed"] {
        assert_eq!(Registry::find(&project.path().join(start)).unwrap(), root);
    }
    assert!(Registry::load(project.path()).unwrap_err().to_string().contains("did you mean"));
}

#[test]
fn a_folder_as_people_leave_it_loads() {
    let contract = "---\r\nid: order.placed\r\nversion: 1.0.0\r\nname: 2024\r\nx-text: &text {type: string}\r\npayload:\r\n  \
                    properties:\r\n    a: {$ref: ../../types/prix détaillé.YML}\r\n    b: {$ref: '../../more/my%20code'}\r\n    \
                    c: {$ref: beside.json}\r\n    d: {<<: *text, enum: [NO, on, 2026-01-01]}\r\n";
    let folder = files().file("types/prix détaillé.YML", "type: integer").file("more/my code", "{\"type\": \"null\"}");
    let folder = folder.file("events/order.placed/beside.json", "\u{feff}{\"type\": \"boolean\"}").on_disk();
    let utf16: Vec<u8> = "\u{feff}".encode_utf16().chain(contract.encode_utf16()).flat_map(u16::to_le_bytes).collect();
    write(&folder.path().join("events/order.placed/1.0.0.yml"), utf16);
    for litter in
        [".DS_Store", "._1.0.0.yml", "1.0.0.yml~", "#1.0.0.yml#", ".1.0.0.yml.swp", "1.0.0.yml.bak", "README.md"]
    {
        write(&folder.path().join("events/order.placed").join(litter), [0, 159, 146, 150]);
    }
    let registry = Registry::load(folder.path()).unwrap();
    assert_eq!(registry.check().to_string(), "");
    let order = registry.lookup("order.placed").unwrap();
    assert_eq!((order.name.as_deref(), order.status), (Some("2024"), Status::Stable));
    let accepts = |event| registry.model().accepts(order.payload, &event, Reading::Strict);
    assert!(accepts(json!({"a": 1, "b": null, "c": true, "d": "NO"})));
    assert!(["a", "b", "c", "d"].iter().all(|member| !accepts(json!({*member: "other"}))));
}

#[test]
fn a_range_stays_as_it_was_typed() {
    let registry =
        files().file("services/billing.yaml", "consumes: {a.b: 1.10, c.d: }\nproduces: [e.f@^2, g.h]").load();
    let service = &registry.services()[0];
    let ranges: Vec<String> = service.consumes.iter().chain(&service.produces).map(|it| it.range.to_string()).collect();
    assert_eq!(ranges, ["^1.10", "*", "^2", "*"]);
}

#[test]
fn unwritten_files_can_be_checked_with_the_folder() {
    let folder = files().order("1.0.0", OPTIONAL, "").on_disk();
    let report = Registry::load_with(folder.path(), files().order("1.1.0", REQUIRED, "").0).check();
    assert_eq!(report.findings[0].rule, "required-added");
    assert!(!folder.path().join("events/order.placed/1.1.0.yaml").exists());
}

#[test]
fn one_event_is_checked_without_the_others() {
    let registry =
        files().order("1.0.0", OPTIONAL, "").order("1.1.0", REQUIRED, "").contract("user.created", "1.0.0", "{}", "");
    let registry = registry.file("events/cart.emptied/1.0.0.yaml", "[").load();
    let rules = |id| registry.check_event(id).findings.iter().map(|it| it.rule).collect::<Vec<_>>();
    assert_eq!(
        [rules("order.placed"), rules("user.created"), rules("cart.emptied")],
        [vec!["required-added"], vec![], vec!["syntax"]]
    );
}
