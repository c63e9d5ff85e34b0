//! Types that fit their contract by way of serde's attributes, aliases and wrappers. That they compile is half the test.

use std::borrow::Cow;
use std::collections::{BTreeSet, HashMap};

use evolvent::{Event, Part, Uuid};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use serde_json::value::RawValue;

use crate::events::*;

fn round_trip<E: Event>(json: impl AsRef<[u8]>) -> E {
    let event = E::from_json_strict(json.as_ref()).unwrap();
    assert_eq!(written(&event), String::from_utf8_lossy(json.as_ref()));
    event
}

#[test]
fn aliases_wrappers_and_renames() {
    type Maybe<T> = Option<T>;

    #[derive(Serialize, Deserialize, Part)]
    struct OrderId(Uuid);

    #[derive(Serialize, Deserialize, Part)]
    #[serde(transparent)]
    struct Count {
        items: std::num::NonZero<u16>,
    }

    #[derive(Serialize, Deserialize, Part)]
    struct Priced<T> {
        amount: T,
        currency: Cow<'static, str>,
    }

    #[derive(Serialize, Deserialize, Event)]
    #[event(id = "com.example.shop.order.placed")]
    #[event(version = "1.1.0", registry = "../derive/contracts/")]
    struct Order {
        #[serde(rename = "order_id")]
        r#ref: OrderId,
        total: Box<Priced<i128>>,
        quantity: Maybe<Count>,
        #[serde(default, skip_serializing_if = "String::is_empty")]
        coupon: String,
        #[serde(skip)]
        attempts: u32,
    }

    let order: Order = round_trip(order_with(r#","quantity":2"#));
    assert_eq!((order.coupon.as_str(), order.attempts, Order::DESCRIPTOR), ("", 0, OrderPlaced::DESCRIPTOR));
}

mod hexadecimal {
    use serde::{Deserialize, Deserializer, Serializer, de};

    pub fn serialize<S: Serializer>(number: &Option<u64>, serializer: S) -> Result<S::Ok, S::Error> {
        serde::Serialize::serialize(&number.map(|number| format!("{number:x}")), serializer)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<u64>, D::Error> {
        u64::from_str_radix(&String::deserialize(deserializer)?, 16).map(Some).map_err(de::Error::custom)
    }
}

#[test]
fn with_and_flatten() {
    #[derive(Debug, Serialize, Deserialize, Part)]
    struct Head {
        order_id: String,
        total: Money,
    }

    #[derive(Debug, Serialize, Deserialize, Event)]
    #[event(id = "order.placed", version = "1.1.0")]
    struct Order {
        #[serde(flatten)]
        head: Head,
        #[serde(default, with = "hexadecimal")]
        coupon: Option<u64>,
        #[serde(flatten)]
        rest: HashMap<String, Value>,
    }

    let mut order: Order = round_trip(order_with(r#","coupon":"ff","later":null"#));
    assert_eq!(order.coupon, Some(255));
    order.coupon = Some(u64::MAX);
    assert_eq!(fault(order.to_json()), "/coupon maxLength");
    order.coupon = None;
    order.rest = HashMap::from([("quantity".into(), 0.into())]);
    assert_eq!(fault(order.to_json()), "/quantity minimum");
    order.rest = HashMap::from([("order_id".into(), ID.into())]);
    assert_eq!(fault(order.to_json()), " unique-keys");
    assert_eq!(fault(Order::from_json(&order_with(r#","coupon":"xyz""#))), " rust-type");
}

#[test]
fn enums_at_the_root_and_adjacent_tags() {
    #[derive(Serialize, Deserialize, Event)]
    #[event(id = "cart.changed", version = "1.0.0")]
    #[serde(tag = "type", rename_all = "snake_case")]
    enum Internal {
        Added(Addition),
        Emptied { cart: u8 },
    }

    #[derive(Serialize, Deserialize, Part)]
    struct Addition {
        cart: u8,
        data: Money,
    }

    #[derive(Serialize, Deserialize, Part)]
    #[serde(tag = "type", content = "data", rename_all = "snake_case")]
    enum Adjacent {
        Added(Money),
        Emptied,
    }

    #[derive(Serialize, Deserialize, Event)]
    #[event(id = "cart.changed", version = "1.0.0")]
    struct Flattened {
        #[serde(flatten)]
        change: Adjacent,
        cart: u8,
    }

    #[derive(Serialize, Deserialize, Event)]
    #[event(id = "cart.changed", version = "1.0.0")]
    struct Flat {
        r#type: String,
        cart: u8,
        data: Option<Money>,
    }

    let money = r#""data":{"amount":1,"currency":"USD"}"#;
    round_trip::<Internal>(format!(r#"{{"type":"added","cart":1,{money}}}"#));
    round_trip::<Flattened>(format!(r#"{{"type":"added",{money},"cart":1}}"#));
    round_trip::<Flat>(r#"{"type":"emptied","cart":1}"#);
    assert_eq!(fault(Flat { r#type: "added".into(), cart: 1, data: None }.to_json()), " required");
}

#[test]
fn conversions_collections_and_raw_json() {
    #[derive(Clone, Serialize, Deserialize, Part)]
    #[serde(from = "String", into = "String")]
    struct Unit {
        symbol: String,
    }

    impl From<String> for Unit {
        fn from(symbol: String) -> Unit {
            Unit { symbol }
        }
    }

    impl From<Unit> for String {
        fn from(unit: Unit) -> String {
            unit.symbol
        }
    }

    #[derive(Serialize, Deserialize, Event)]
    #[event(id = "sensor.read", version = "1.0.0")]
    struct Sensor {
        value: f32,
        unit: Unit,
        position: Option<[f64; 2]>,
        labels: Option<HashMap<u8, char>>,
        tags: Option<BTreeSet<Box<str>>>,
        alarm: Option<Box<RawValue>>,
    }

    let json = r#"{"value":0.1,"unit":"K","position":[1.5,2.0],"labels":{"7":"x"},"tags":["a","b"],"alarm":{ "raised": false }}"#;
    let mut sensor: Sensor = round_trip(json);
    sensor.alarm = RawValue::from_string("{}".into()).ok();
    assert_eq!(fault(sensor.to_json()), "/alarm required");
}

#[test]
fn nesting_past_the_reach_of_the_comparison_is_checked_at_run_time() {
    macro_rules! chain {
        ($last:ident) => {
            type $last = Value;
        };
        ($outer:ident $inner:ident $($later:ident)*) => {
            #[derive(Debug, Serialize, Deserialize, Part)]
            struct $outer {
                name: String,
                graft: Option<$inner>,
            }
            chain!($inner $($later)*);
        };
    }
    chain!(A B C D E F G H I J K L M N O P);

    #[derive(Debug, Serialize, Deserialize, Event)]
    #[event(id = "tree.pruned", version = "1.0.0")]
    struct Tree(A);

    let tree = |leaf: &str| r#"{"name":"a","graft":"#.repeat(15) + leaf + &"}".repeat(15);
    round_trip::<Tree>(tree(r#"{"name":"z"}"#));
    assert_eq!(Tree::from_json(tree("{}").as_bytes()).unwrap_err().rule(), "required");
}
