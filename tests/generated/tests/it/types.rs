//! The Rust that each kind of schema gives, and its errors.

use std::collections::HashSet;

use evolvent::{ErrorKind, Event, Uuid};
use generated_tests::events::values_measured::v1::{Fix, Speed, State, ValuesMeasured};
use generated_tests::events::{names_clashed, some, tree_grown, union_chosen};
use serde_json::json;

use crate::{ID, fault, read, written};

fn values() -> ValuesMeasured {
    ValuesMeasured::new(ID.parse().unwrap(), None)
}

#[test]
fn absent_null_and_empty_stay_distinct() {
    assert_eq!(written(&values()), json!({"id": ID, "closed_by": null}));
    let event = values().with_assignee(None).with_zones(Vec::new()).with_anything(json!(null));
    let expected = json!({"id": ID, "closed_by": null, "assignee": null, "zones": [], "anything": null});
    assert_eq!(written(&event), expected);
    assert_eq!(read(expected), Ok(event));
}

#[test]
fn a_default_is_offered_and_never_filled_in() {
    let event = values();
    assert_eq!((event.attempts, event.attempts_or_default(), event.sku_or_default()), (None, 3, "ABC-1"));
    assert_eq!((event.state_or_default(), event.zones_or_default()), (State::Open, vec!["a".to_owned()]));
    assert_eq!(event.at_or_default().unwrap().to_string(), "2031-03-09T08:15:00Z");
    assert_eq!(event.with_attempts(5).attempts_or_default(), 5);
}

#[test]
fn an_invalid_event_is_not_written() {
    let error = values().with_attempts(11).to_json().unwrap_err();
    assert_eq!(error.to_string(), "values.measured 1.0.0: at /attempts: expected at most 10, found 11 (maximum)");
    let priced = |price| values().with_at(evolvent::Timestamp::UNIX_EPOCH).with_price(price).validate();
    assert_eq!(priced(19.99), Ok(()));
    assert_eq!(
        [priced(19.995), priced(0.0), priced(f64::NAN)].map(fault),
        ["/price multipleOf", "/price exclusiveMinimum", "/price type"]
    );
    assert_eq!(fault(values().with_price(1.0).validate()), " dependentRequired");
    assert_eq!(fault(values().with_state(State::Unknown("lost".into())).validate()), "/state enum");
    assert_eq!(fault(values().with_speed(Some(Speed::Unknown(json!(7)))).validate()), "/speed enum");
    assert_eq!(fault(values().with_zones(vec!["a".into(), "a".into()]).validate()), "/zones uniqueItems");
    assert_eq!(
        fault(values().with_headers([("a/b".into(), "c".into())].into()).validate()),
        "/headers/a~1b additionalProperties"
    );
}

#[test]
fn each_reading_forgives_more() {
    let with = |name: &str, value| json!({"id": ID, "closed_by": null, name: value}).to_string().into_bytes();
    let (unknown, unlisted, beyond) =
        (with("new", json!(1)), with("state", json!("lost")), with("attempts", json!(11)));
    assert_eq!(fault(ValuesMeasured::from_json_strict(&unknown)), "/new additionalProperties");
    assert_eq!(ValuesMeasured::from_json(&unknown), Ok(values()));
    assert_eq!(fault(ValuesMeasured::from_json_strict(&unlisted)), "/state enum");
    assert_eq!(ValuesMeasured::from_json(&unlisted).unwrap().state, Some(State::Unknown("lost".into())));
    assert_eq!(fault(ValuesMeasured::from_json(br#"{"zones": ["a", "\u0061"]}"#)), "/zones uniqueItems");
    assert_eq!(fault(ValuesMeasured::from_json_at(&beyond, "1.0")), "/attempts maximum");
    assert_eq!(ValuesMeasured::from_json_at(&beyond, "1.1").unwrap().attempts, Some(11));
}

#[test]
fn integers_reach_the_ends_of_their_types() {
    let event: ValuesMeasured =
        read(json!({"id": ID, "closed_by": null, "drift": i64::MIN, "wide": u64::MAX, "small": 1.0})).unwrap();
    assert_eq!((event.drift, event.wide, event.small), (Some(i64::MIN), Some(i128::from(u64::MAX)), Some(1_i8)));
    assert_eq!(fault(read::<ValuesMeasured>(json!({"small": 128}))), "/small range");
}

#[test]
fn enums_tuples_and_capital_uuids() {
    assert_eq!(("unknown".parse(), State::Paid.to_string()), (Ok(State::UnknownValue), "paid".into()));
    assert_eq!(fault("lost".parse::<State>()), " enum");
    let id: Uuid = ID.parse().unwrap();
    let value = written(&values().with_speed(Some(Speed::V2_5)).with_fix(Fix(59.5, 18.0, None)).with_shouted_id(id));
    assert_eq!(
        [&value["speed"], &value["fix"], &value["shouted_id"]],
        [&json!(2.5), &json!([59.5, 18]), &json!(ID.to_uppercase())]
    );
    assert_eq!(HashSet::from([values().with_price(0.0), values().with_price(-0.0), values().with_price(1.0)]).len(), 2);
}

#[test]
fn awkward_names_compile_and_keep_their_wire_names() {
    use names_clashed::v1::{NamesClashed, Vec as Language};
    let mut event =
        NamesClashed::new("t", "s", "o").with_order_id(1).with_order_id_2(true).with_grosse(2).with_2fa(true);
    (event.percentage, event.language, event.say_hi) = (Some(0.5), Some(Language::CPlusPlus), Some("hi".into()));
    assert_eq!((event.r#type.as_str(), event.self_.as_str(), event.order_id_3.as_str()), ("t", "s", "o"));
    let expected = json!({"type": "t", "self": "s", "orderId": "o", "order_id": 1, "order_id_2": true, "größe": 2, "2fa": true,
        "%": 0.5, "language": "C++", "say \"hi\"\n": "hi"});
    assert_eq!(written(&event), expected);

    assert_eq!(written(&some::v1::Some(vec![some::v1::SomeItem::new(true)])), json!([{"ok": true}]));
}

#[test]
fn a_tag_may_stand_anywhere_and_an_unknown_one_is_kept() {
    use union_chosen::v1::{Contact, Credit, Key, Level, Payment, UnionChosen};
    let payment = |json: &str| {
        UnionChosen::from_json(format!(r#"{{"payment": {json}}}"#).as_bytes()).map(|it| it.payment.unwrap())
    };
    let debit = Payment::Debit(Credit::new("4242").with_memo("a"));
    assert_eq!(payment(r#"{"digits": "4242", "memo": "a", "kind": "debit"}"#), Ok(debit.clone()));
    assert_eq!(written(&UnionChosen::new().with_payment(debit))["payment"]["kind"], "debit");
    let unknown = payment(r#"{"kind": "coin", "side": 1}"#).unwrap();
    assert!(matches!(&unknown, Payment::Unknown(members) if members["side"] == 1));
    assert_eq!(fault(UnionChosen::new().with_payment(unknown).to_json()), "/payment/kind oneOf");
    assert_eq!(fault(payment(r#"{"kind": "coin", "memo": "too long"}"#)), "/payment/memo maxLength");
    assert_eq!(fault(payment(r#"{"kind": "cash", "kind": "debit"}"#)), "/payment/kind unique-keys");

    let event: UnionChosen = read(json!({"key": 7, "level": "+", "contact": {"pager": 1}})).unwrap();
    assert!(matches!(
        (event.key, event.level, event.contact),
        (Some(Key::Integer(7)), Some(Level::Up), Some(Contact::Pager(_)))
    ));
}

#[test]
fn unknown_members_are_passed_on_unless_taken() {
    use union_chosen::v1::{Outcome, UnionChosen};
    let value = json!({"later": [1.5, {"a": null}]});
    let mut event: UnionChosen = read(value.clone()).unwrap();
    assert_eq!(written(&event), value);
    assert_eq!(event.take_extra()["later"], value["later"]);
    let refused = event.with_outcome(Outcome::new(false).with_reason("no"));
    assert_eq!(fault(refused.validate()), "/outcome required");
    let outcome = refused.outcome.unwrap().with_code(json!(7));
    assert_eq!(written(&UnionChosen::new().with_outcome(outcome))["outcome"]["code"], 7);
}

#[test]
fn a_repeated_key_smuggles_nothing() {
    for (members, pointer) in [
        (r#""attempts": 11, "attempts": 1"#, "/attempts maximum"),
        (r#""attempts": 1, "\u0061ttempts": 2"#, "/attempts unique-keys"),
        (r#""assignee": null, "assignee": null"#, "/assignee unique-keys"),
        (r#""labels": {"a": 1, "a": 2}"#, "/labels/a unique-keys"),
        (r#""new": 1, "new": 2"#, "/new unique-keys"),
    ] {
        let json = format!(r#"{{"id": "{ID}", "closed_by": null, {members}}}"#);
        assert_eq!(fault(ValuesMeasured::from_json(json.as_bytes())), pointer);
        assert!(serde_json::from_str::<ValuesMeasured>(&json).is_err());
    }
}

#[test]
fn recursion_is_boxed_only_where_needed_and_has_a_limit() {
    use tree_grown::v1::{Literal, Negate, Nest, Term, TreeGrown};
    let sum = Term::Negate(Negate::new(Term::Literal(Literal::new(1.5))));
    let tree = TreeGrown::new().with_cause(TreeGrown::new()).with_related(vec![]).with_nest(Nest(vec![])).with_sum(sum);
    let _: (&Option<Box<TreeGrown>>, &Option<Vec<TreeGrown>>, &Option<Term>) = (&tree.cause, &tree.related, &tree.sum);
    assert_eq!(read(written(&tree)), Ok(tree));

    for (start, open, close) in [
        ("{\"cause\":", "{\"cause\":", "}"),
        ("{\"nest\":", "[", "]"),
        ("{\"other\":", "[", "]"),
        ("{\"sum\":", "{\"of\":", ",\"op\":\"negate\"}"),
    ] {
        let json = format!("{start}{}1{}}}", open.repeat(10_000), close.repeat(10_000));
        assert_eq!(TreeGrown::from_json(json.as_bytes()).unwrap_err().kind(), ErrorKind::Limit);

        assert!(serde_json::from_str::<TreeGrown>(&json).is_err());
    }
    let deep = (0..200).fold(TreeGrown::new(), |inner, _| TreeGrown::new().with_cause(inner));
    assert_eq!(deep.to_json().unwrap_err().rule(), "depth");
    assert_eq!(fault(TreeGrown::from_json(&vec![b' '; (16 << 20) + 1])), " size");
}
