//! Seeded registries whose names, versions and keys lie on both sides of each rule.

use evolvent_registry::Standard;
use fastrand::Rng;
use oracle_tests::{Draft, Generator};
use serde_json::{Map, Value, json};

const IDS: &str = "order.placed order.paid build.started ticket.closed order_line.added order-line.added \
    com.example.shop.order.placed org.openedx.catalog.course.created shop.order.placed dev.cdevents.build.started";
const ODD_IDS: &str = "Order.Placed order.placed.v2 a x9 3d.printed größe.geändert self.type types any.event \
    order.placed_ crate super.fn _ order.v1 \u{FFFE}.sent 注文.確定";
const NAMESPACES: &str = "com.example.shop org.openedx.catalog com.example dev.cdevents dev.cdeventsx com.Example-1";
const VERSIONS: &str = "1.0.0 1.0.0 1.2.3 2.0.0 0.1.0 0.2.0 0.3.0";
const ODD_VERSIONS: &str = "0.0.0 0.0.1 0.1.1 0.4.0 1.10.0 10.0.0 1.2147483647.0 1.2147483648.0 \
    9223372036854775807.0.0 9223372036854775808.0.0";
const WIRE_NAMES: &str = "order.placed com.example.shop.order.placed com.example.shop.order.paid org.edx.a.b.c";
const CDEVENTS_NAMES: &str = "dev.cdevents.build.started dev.cdevents.ticket.closed dev.cdevents.change.created \
    dev.cdeventsx.shop-order.placed dev.cdeventsx.shop2-Order.Paid";
const ODD_WIRE_NAMES: &str = " a .v1 a.b.c.v1 a.b.c.d.e.v+1 Order a.b.\u{FDD0} a.b.\u{85} a..b a_.b.c.d.e a.b.c% \
    dev.cdevents.build.exploded dev.cdevents.pipelineRun.started dev.cdeventsx.a-b.c.1.0.0 dev.cdeventsx.a-b-c.d";
const PAYLOAD_TYPES: &str = "shop.order@1.0.0 https://example.com/types/order/1.0.0 shop.order @1.0.0 \
    shop.order@1.0.0-beta shop.order@1.0.0+1 shop.order@01.0.0 https://example.com/types/order/1.0.0/";
const RUST_NAMES: &str = "total Total id Order new type r#type Self self crate _ my-field 9lives größe Unknown \
    Option Box String AnyEvent v1 with_id";

struct Maker {
    rng: Rng,
    schemas: Generator,
    edition: u64,
}

/// The files of the registry for `seed`, as paths and texts.
pub fn files(seed: u64) -> Vec<(String, String)> {
    let mut maker = Maker {
        rng: Rng::with_seed(seed),
        schemas: Generator::new(seed, Draft::ALL[(seed % 4) as usize]),
        edition: 1 + seed / 4 % 2,
    };
    let standards: Vec<_> = Standard::ALL.into_iter().filter(|_| maker.chance(25)).map(Standard::name).collect();
    let mut settings = json!({"format": 1, "standards": standards, "edition": maker.edition});
    if maker.chance(70) {
        settings["namespace"] = maker.word(NAMESPACES).into();
    }
    let mut files = std::collections::BTreeMap::from([("evolvent.yaml".to_owned(), settings.to_string())]);
    for _ in 0..maker.rng.u32(1..=2) {
        let mut contract = maker.contract();
        let count = maker.rng.u32(1..=2);
        for _ in 0..count {
            let version = maker.mostly(VERSIONS, ODD_VERSIONS);
            contract["version"] = version.into();
            if count > 1 {
                contract["status"] = "deprecated".into();
            }
            files.insert(format!("events/{}/{version}.json", contract["id"].as_str().unwrap()), contract.to_string());
        }
    }
    files.into_iter().collect()
}

impl Maker {
    fn chance(&mut self, percent: u32) -> bool {
        self.rng.u32(..100) < percent
    }

    fn word(&mut self, words: &'static str) -> &'static str {
        let words: Vec<_> = words.split(' ').collect();
        words[self.rng.u32(..words.len() as u32) as usize]
    }

    fn mostly(&mut self, usual: &'static str, odd: &'static str) -> &'static str {
        let words = if self.chance(20) { odd } else { usual };
        self.word(words)
    }

    fn contract(&mut self) -> Value {
        let mut id = self.mostly(IDS, ODD_IDS).to_owned();
        if self.chance(4) {
            id = "very.".repeat(self.rng.u32(16..22) as usize) + &id;
        }
        let payload = self.payload();
        let members: Vec<&String> = payload["properties"].as_object().into_iter().flat_map(Map::keys).collect();
        let mut contract = json!({"id": id, "payload": payload, "wire": {}, "classification": {}});
        for standard in Standard::ALL {
            if self.chance(15) {
                let usual = if standard == Standard::CdEvents { CDEVENTS_NAMES } else { WIRE_NAMES };
                contract["wire"][standard.name()] = self.mostly(usual, ODD_WIRE_NAMES).into();
            }
        }
        for key in ["subject", "partition_key", "ordering_key"] {
            if !members.is_empty() && self.chance(20) {
                let member = members[self.rng.u32(..members.len() as u32) as usize];
                contract[key] = evolvent_schema::pointer::join("", member).into();
            }
        }
        for (key, usual) in [("severity", "info critical"), ("scope", "public private"), ("domain", "order")] {
            if self.chance(15) {
                contract["classification"][key] = self.mostly(usual, " warning Public").into();
            }
        }
        for (key, words) in [("payload_type", PAYLOAD_TYPES), ("rust_name", RUST_NAMES), ("name", "Placed É Éé ")] {
            if self.chance(10) {
                contract[key] = self.word(words).into();
            }
        }
        contract
    }

    fn payload(&mut self) -> Value {
        let mut payload = match self.rng.u32(..10) {
            0 => json!({}),
            1 | 2 => self.schemas.tangle(),
            _ => self.schemas.event(),
        };
        if self.edition == 2 {
            self.schemas.enrich(&mut payload);
        }
        if self.chance(30) {
            self.pin_names(&mut payload);
        }
        payload
    }

    /// Puts an `x-rust-name` on some members and definitions.
    fn pin_names(&mut self, schema: &mut Value) {
        for key in ["properties", "$defs", "definitions"] {
            for child in schema.get_mut(key).and_then(Value::as_object_mut).into_iter().flat_map(Map::values_mut) {
                self.pin_names(child);
                if child.is_object() && self.chance(15) {
                    child["x-rust-name"] = self.word(RUST_NAMES).into();
                }
            }
        }
    }
}
