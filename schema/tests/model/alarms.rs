//! Everyday edits that must raise no false alarm, each beside the edit that must still raise one.

use evolvent_schema::Reading;
use serde_json::{Value, json};

use crate::changes::{diff, names, object};

fn text(most: u32) -> Value {
    json!({"type": "string", "maxLength": most})
}

/// The changes, which must not depend on the order of the branches.
fn union_changes(keyword: &str, old: [&Value; 2], new: [&Value; 2]) -> Vec<String> {
    let found = names(&diff(&json!({keyword: old}), &json!({keyword: new})));
    assert_eq!(found, names(&diff(&json!({keyword: old}), &json!({keyword: [new[1], new[0]]}))));
    found
}

#[test]
fn branches_are_matched_by_what_they_are() {
    let (email, phone) = (object(json!({"email": text(9)}), &[]), object(json!({"phone": text(9)}), &[]));
    let (old, new) = (
        [email.clone(), phone.clone()],
        [object(json!({"email": text(9), "verified": {}}), &[]), object(json!({"phone": text(9), "country": {}}), &[])],
    );
    let nested = |branches: &[Value; 2]| branches.clone().map(|branch| object(json!({"to": branch}), &["to"]));
    let coded = |code: u32, most| object(json!({"code": {"const": code}, "a": text(most)}), &["code"]);
    let patterned = |pattern: &str, most: u32| {
        object(json!({"a": {"type": "string", "pattern": pattern, "maxLength": most}}), &["a"])
    };
    let cases = [
        (old.clone(), [email.clone(), new[1].clone()]),
        (old.clone(), new.clone()),
        (nested(&old), nested(&new)),
        ([coded(1, 3), coded(2, 5)], [coded(1, 7), coded(2, 6)]),
        ([patterned("^a", 3), patterned("^b", 5)], [patterned("^a", 7), patterned("^b", 6)]),
    ];
    for (old, new) in cases {
        let mut model = evolvent_schema::Model::default();
        let [before, now] = [&old, &new].map(|all| all.each_ref().map(|branch| model.add_json(branch).unwrap()));
        assert_eq!(model.match_branches(&before, &now), Some(vec![0, 1]), "{new:?}");
        assert_eq!(model.match_branches(&before, &[now[1], now[0]]), Some(vec![1, 0]), "{new:?}");
        let found = union_changes("anyOf", old.each_ref(), new.each_ref());
        assert!(
            !found.iter().any(|it| it.contains("removed") || it.contains("renamed") || it.contains("tightened")),
            "{found:?}"
        );
    }
}

#[test]
fn branches_stay_in_their_sorted_pairs_if_each_only_widens() {
    let mut model = evolvent_schema::Model::default();
    let mut branch = |most| model.add_json(&object(json!({"a": text(most)}), &[])).unwrap();
    let (old, new) = ([branch(3), branch(5)], [branch(7), branch(5)]);
    assert_eq!(model.match_branches(&old, &new), Some(vec![1, 0]));
}

#[test]
fn a_one_of_takes_minor_changes_only_in_branches_that_readers_tell_apart() {
    for (one, other) in [
        (json!({"const": true}), json!({"const": false})),
        (json!({"const": 1}), json!({"enum": [2, 3]})),
        (text(9), json!({"type": "integer"})),
    ] {
        let first = object(json!({"k": one}), &["k"]);
        let [old, new] = [json!({"k": other, "n": text(1)}), json!({"k": other, "n": text(2), "why": text(9)})]
            .map(|it| object(it, &["k"]));
        assert_eq!(union_changes("oneOf", [&first, &old], [&first, &new]), ["length-relaxed /n", "member-added /why"]);
    }
    let (inbox, pager) =
        (|most| object(json!({"inbox": text(most)}), &["inbox"]), object(json!({"pager": text(9)}), &["pager"]));
    assert_eq!(union_changes("oneOf", [&inbox(8), &pager], [&inbox(16), &pager]), ["length-relaxed /inbox"]);

    let refused = |old: [&Value; 2], new: [&Value; 2], change: &str| {
        let found = union_changes("oneOf", old, new);
        assert!(found.iter().any(|it| it == change), "{found:?}");
    };
    // The other branch's required member is now written here too.
    let both = object(json!({"inbox": text(8), "pager": text(20)}), &["inbox"]);
    refused([&inbox(8), &pager], [&both, &pager], "branch-changed /pager");
    // A tolerant reader could drop `pager`, and take the rest for the smaller branch.
    let closed = |mut schema: Value| {
        schema["additionalProperties"] = false.into();
        schema
    };
    let larger = |most| closed(object(json!({"inbox": text(8), "pager": text(most)}), &["inbox", "pager"]));
    refused([&closed(inbox(8)), &larger(4)], [&closed(inbox(8)), &larger(5)], "branch-changed /pager");
    // An old reader cannot know which branch a new code belongs to.
    let coded = |codes: Value| object(json!({"k": {"enum": codes}}), &["k"]);
    refused([&coded(json!([1])), &coded(json!([2]))], [&coded(json!([1])), &coded(json!([2, 3]))], "branch-changed /k");
}

#[test]
fn an_enum_of_numbers_may_gain_a_fraction_that_its_readers_keep() {
    let listed = |types: Value, values: Value| json!({"type": types, "enum": values});
    for types in [json!("number"), json!(["number", "null"])] {
        let (old, new) = (listed(types.clone(), json!([1, 2])), listed(types, json!([1, 2, 2.5])));
        assert_eq!(names(&diff(&old, &new)), ["enum-value-added"]);
        let (model, root) = crate::lower(&old);
        assert!(
            model.accepts(root, &json!(2.5), Reading::Tolerant) && !model.accepts(root, &json!(2.5), Reading::Strict)
        );
        assert_eq!(model.shape(&evolvent_schema::shape::Parts::of(root)).types, evolvent_schema::Types::NUMBER);
    }
    let found = names(&diff(&listed("integer".into(), json!([1, 2])), &listed("number".into(), json!([1, 2, 2.5]))));
    assert!(found.contains(&"constraint-removed".to_owned()), "{found:?}");
}

#[test]
fn a_rename_is_guessed_only_on_evidence() {
    let plain = json!({"type": "string"});
    let said = |prose: &str| json!({"type": "string", "description": prose});
    let (sizes, id) = (json!({"enum": ["s", "m"]}), json!({"type": "string", "format": "uuid"}));
    let cases = [
        ("dueDate", &plain, "due_date", &plain, true),
        ("adress", &plain, "address", &plain, true),
        ("phone", &plain, "buyer_phone", &plain, true),
        ("desc", &plain, "description", &plain, true),
        ("zip", &said("The postal code."), "postcode", &said("The postal code."), true),
        ("size", &sizes, "fit", &sizes, true),
        ("phone", &plain, "colour", &plain, false),
        ("buyer_phone", &plain, "buyer_name", &plain, false),
        ("cart_id", &id, "user_id", &id, false),
        ("phone", &said("A number."), "colour", &said("The glaze."), false),
    ];
    for (old, old_schema, new, new_schema, is_rename) in cases {
        let found = names(&diff(&object(json!({old: old_schema}), &[]), &object(json!({new: new_schema}), &[])));
        let unrelated = vec![format!("member-added /{new}"), format!("member-removed /{old}")];
        assert_eq!(found, if is_rename { vec![format!("member-renamed /{old}")] } else { unrelated });
    }
    let (old, new) = (json!({"colour": plain, "dueDate": plain}), json!({"due_date": plain}));
    let found = names(&diff(&object(old, &[]), &object(new, &[])));
    assert_eq!(found, ["member-removed /colour", "member-renamed /dueDate"]);
}

#[test]
fn one_branch_of_a_large_union_may_gain_a_member() {
    let coded = |index: u32| object(json!({"code": {"const": index}}), &["code"]);
    let named = |index: u32| object(json!({format!("m{index}"): text(9)}), &[&format!("m{index}")]);
    for (keyword, old) in [("oneOf", Vec::from_iter((0..200).map(coded))), ("anyOf", (0..400).map(named).collect())] {
        let mut new = old.clone();
        new[7]["properties"]["why"] = text(9);
        assert_eq!(names(&diff(&json!({keyword: old}), &json!({keyword: new}))), ["member-added /why"]);
    }
}
