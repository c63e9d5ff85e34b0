//! Steps that are harmless on the wire and easy to get wrong in Rust.

use evolvent_registry::Edition;

use crate::pairs::Pair;

const PLACE: &str = "{type: object, required: [city], properties: {city: {type: string}, kind: {enum: [home, work]}}}";
const WIDER_PLACE: &str = "{type: object, required: [city], properties: {lat: {type: number}, city: {type: string}, kind: {enum: [other, home, work]}}}";

/// The root's keywords before and after, where `PLACE` and `WIDER_PLACE` stand for those schemas.
const TRAPS: &[(&str, &str, &str)] = &[
    (
        "reordered",
        "required: [a, b], properties: {a: {type: string}, b: {type: integer}}",
        "required: [b, a], properties: {b: {type: integer}, c: {type: boolean}, a: {type: string}}",
    ),
    (
        "rival_field",
        "properties: {order_id: {type: string}}",
        "properties: {orderId: {type: integer}, order_id: {type: string}}",
    ),
    ("rival_value", "properties: {unit: {enum: [mb]}}", "properties: {unit: {enum: [MB, Mb, unknown, mb]}}"),
    ("rival_type", "properties: {ship_to: PLACE}", "properties: {shipTo: WIDER_PLACE, ship_to: PLACE}"),
    (
        "rival_of_a_method",
        "properties: {a: {type: string, default: x}}",
        "properties: {extra: {}, new: {}, with_a: {}, a_or_default: {}, _a: {default: 1}, _extra: {}, a: {type: string, default: x}}",
    ),
    (
        "rival_of_the_prelude",
        "properties: {a: {type: array, items: {type: string}}}",
        "properties: {a: {type: array, items: {type: string}}, b: {$ref: '#/$defs/Option'}, c: {$ref: '#/$defs/Result'}}, \
         $defs: {Option: PLACE, Result: WIDER_PLACE}",
    ),
    ("float_added", "properties: {at: PLACE}", "properties: {at: WIDER_PLACE}"),
    (
        "raw_json_added",
        "properties: {a: {type: integer}}",
        "properties: {a: {type: integer}, b: {}, c: {type: object}}",
    ),
    (
        "first_member",
        "properties: {}, additionalProperties: false",
        "properties: {a: {type: string}}, additionalProperties: false",
    ),
    ("extracted", "properties: {at: PLACE}", "properties: {at: {$ref: '#/$defs/spot'}}, $defs: {spot: WIDER_PLACE}"),
    ("inlined", "properties: {at: {$ref: '#/$defs/spot'}}, $defs: {spot: PLACE}", "properties: {at: WIDER_PLACE}"),
    (
        "inlined_twice",
        "properties: {from: {$ref: '#/$defs/spot'}, to: {$ref: '#/$defs/spot'}}, $defs: {spot: PLACE}",
        "properties: {from: WIDER_PLACE, to: WIDER_PLACE}",
    ),
    (
        "merged",
        "properties: {from: PLACE, to: PLACE}",
        "properties: {from: {$ref: '#/$defs/spot'}, to: {$ref: '#/$defs/spot'}}, $defs: {spot: WIDER_PLACE}",
    ),
    (
        "merged_in_other_orders",
        "properties: {x: {type: object, required: [a, b], properties: {a: {type: string}, b: {type: integer}}}, \
         y: {type: object, required: [a, b], properties: {b: {type: integer}, a: {type: string}}}}",
        "properties: {x: {$ref: '#/$defs/d'}, y: {$ref: '#/$defs/d'}}, \
         $defs: {d: {type: object, required: [a, b], properties: {a: {type: string}, b: {type: integer}}}}",
    ),
    (
        "names_swapped",
        "properties: {a: {$ref: '#/$defs/one'}, b: {$ref: '#/$defs/two'}}, $defs: {one: PLACE, two: {enum: [x]}}",
        "properties: {a: {$ref: '#/$defs/two'}, b: {$ref: '#/$defs/one'}}, $defs: {two: PLACE, one: {enum: [x, y]}}",
    ),
    ("retitled", "properties: {a: {title: Old, enum: [x]}}", "properties: {a: {title: New, enum: [x, y]}}"),
    ("moved_to_a_file", "properties: {at: PLACE}", "properties: {at: {$ref: SHARED_FILE}}"),
    ("shared_type_evolved", "properties: {at: {$ref: SHARED_FILE}}", "properties: {at: {$ref: SHARED_FILE}}"),
    (
        "recursion_added",
        "required: [at], properties: {at: {type: object, properties: {a: {type: string}}}}",
        "required: [at], properties: {at: {type: object, properties: {a: {type: string}, up: {$ref: '#'}}}}",
    ),
    (
        "recursion_unrolled",
        "properties: {next: {$ref: '#'}}",
        "properties: {next: {type: object, properties: {next: {$ref: '#'}}}}",
    ),
    (
        "const_to_enum",
        "properties: {a: {const: web}, b: {const: 1}}",
        "properties: {a: {enum: [kiosk, web]}, b: {enum: [1, 2]}}",
    ),
    (
        "empty_variant_filled",
        "required: [kind], oneOf: [{properties: {kind: {const: a}}}, {properties: {kind: {const: b}}}]",
        "required: [kind], oneOf: [{properties: {kind: {const: unknown}}}, {properties: {kind: {const: b}, n: {type: number}}}, \
         {properties: {kind: {const: a}}}]",
    ),
    (
        "tag_value_added",
        "required: [kind], oneOf: [{properties: {kind: {const: a}}}, {properties: {kind: {const: b}}}]",
        "required: [kind], oneOf: [{properties: {kind: {enum: [c, a]}}}, {properties: {kind: {const: b}}}]",
    ),
    (
        "currency_added_beside_an_optional_kind",
        "anyOf: [{properties: {kind: {const: charge}, unit: {$ref: '#/$defs/u'}}}, \
         {properties: {kind: {const: refund}, unit: {$ref: '#/$defs/u'}}}], $defs: {u: {enum: [eur, usd]}}",
        "anyOf: [{properties: {kind: {const: charge}, unit: {$ref: '#/$defs/u'}}}, \
         {properties: {kind: {const: refund}, unit: {$ref: '#/$defs/u'}}}], $defs: {u: {enum: [eur, usd, gbp]}}",
    ),
    (
        "only_one_branch_holds_the_number",
        "anyOf: [{required: [n, s], properties: {n: {type: integer, minimum: 0}, s: {type: string, maxLength: 3}}}, \
         {required: [n], properties: {n: {type: integer, maximum: -1}, s: {type: string, maxLength: 3}}}]",
        "anyOf: [{required: [n, s], properties: {n: {type: integer, minimum: 0}, s: {type: string, maxLength: 3}}}, \
         {required: [n], properties: {n: {type: integer, maximum: -1}, s: {type: string, maxLength: 9}}}]",
    ),
    (
        "key_pattern_widened",
        "patternProperties: {'^[a-z]+$': {type: string}}, additionalProperties: false",
        "patternProperties: {'^[a-z0-9]+$': {type: string}}, additionalProperties: false",
    ),
    (
        "member_beside_a_key_pattern",
        "properties: {a1: {type: string}}, patternProperties: {'^[a-z]+$': {type: string}}, additionalProperties: false",
        "properties: {a1: {type: string}, n1: {type: integer}}, patternProperties: {'^[a-z]+$': {type: string}}, \
         additionalProperties: false",
    ),
    (
        "rival_of_the_required_members",
        "required: [at], properties: {at: PLACE}",
        "required: [at], properties: {at: PLACE, required_at: WIDER_PLACE, required_stepped: {enum: [x]}, required: PLACE}",
    ),
    ("rival_of_the_values", "properties: {a: {enum: [x]}}", "properties: {a: {enum: [values, VALUES, x]}}"),
    (
        "newtype_relaxed",
        "required: [a], properties: {a: {$ref: '#/$defs/code'}, b: {$ref: '#/$defs/cents', default: 1}}, \
         $defs: {code: {type: string, maxLength: 3, x-newtype: true}, cents: {type: integer, maximum: 5, x-newtype: true}}",
        "required: [a], properties: {a: {$ref: '#/$defs/code'}, b: {$ref: '#/$defs/cents', default: 1}}, \
         $defs: {code: {type: string, maxLength: 9, x-newtype: true}, cents: {type: integer, maximum: 9, x-newtype: true}}",
    ),
    (
        "relaxed_in_then",
        "properties: {a: {type: boolean}, b: {type: string}}, if: {required: [a]}, then: {properties: {b: {maxLength: 2}}}",
        "properties: {a: {type: boolean}, b: {type: string}}, if: {required: [a]}, then: {properties: {b: {maxLength: 9}}}",
    ),
];

/// Two variants, each with a type of its own, move to a shared file in which they have one.
fn variants_merged() -> [(String, Option<String>); 2] {
    let branch = |kind: &str| format!("{{type: object, required: [kind], properties: {{kind: {kind}}}}}");
    let [a, b, c, both] = ["{const: a}", "{const: b}", "{const: c}", "{enum: [a, b]}"].map(branch);
    let payload = |member: &str| format!("{{type: object, properties: {{by: {member}}}}}");
    [
        (payload(&format!("{{oneOf: [{a}, {b}, {c}]}}")), None),
        (payload("{$ref: SHARED_FILE}"), Some(format!("{{oneOf: [{both}, {c}]}}"))),
    ]
}

pub fn pairs(edition: Edition) -> Vec<Pair> {
    let version = |keywords: &str, shared: &str| {
        let keywords = keywords.replace("WIDER_PLACE", WIDER_PLACE).replace("PLACE", PLACE);
        (format!("{{type: object, {keywords}}}"), keywords.contains("SHARED_FILE").then(|| shared.to_owned()))
    };
    let traps = TRAPS.iter().map(|(name, old, new)| (*name, [version(old, PLACE), version(new, WIDER_PLACE)]));
    let checked = traps.chain([("variants_merged", variants_merged())]).map(|(name, versions)| {
        let checked = Pair::checked(name.to_string(), edition, versions);
        checked.unwrap_or_else(|cause| panic!("{name}: {cause}")).0
    });
    checked.collect()
}

#[test]
fn the_checker_passes_each_trap_and_has_events_for_both_sides() {
    for edition in [Edition::One, Edition::Two] {
        assert!(pairs(edition).iter().flat_map(|pair| &pair.events).all(|events| events.len() >= 8));
    }
}
