//! The rules on changes to a contract's declarations, on published versions, and on services.

super::rule::rules! { CHANGES Change:
    "incompatible" "major"
    "One version rejects an event that the other can write, and no single change explains why."
    "Compatibility is decided on the whole schemas. This finding appears when they are incompatible and none of the \
     listed changes has a counterexample of its own. Compare the event that it shows with both versions.";

    "type-split" "major"
    "Two places that shared one type now have different ones."
    "Code that copies a value from one place to the other stops compiling. Change the type that they share."
    "# events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, payload: {properties: {from: {$ref: ../../types/stop.yaml}, to: {$ref: ../../types/stop.yaml}}}}
     # events/order.placed/1.1.0.yaml
     {id: order.placed, version: 1.1.0, payload: {properties: {from: {$ref: ../../types/stop.yaml}, to: {enum: [north, south]}}}}
     # types/stop.yaml
     {enum: [north]}";

    "newtype-changed" "major"
    "A value became a newtype, is none any more, or has another one."
    "Events stay the same, but code that reads or sets the value stops compiling. Add `x-newtype` together with the \
     member, or with the next major."
    "# evolvent.yaml
     {format: 1, edition: 2}
     # events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, payload: {type: object, properties: {sku: {type: string}}}}
     # events/order.placed/1.1.0.yaml
     {id: order.placed, version: 1.1.0, payload: {type: object, properties: {sku: {$ref: ../../types/sku.yaml}}}}
     # types/sku.yaml
     {type: string, x-newtype: true}";

    "bigint-changed" "major"
    "In TypeScript, an integer was a `number` and is now a `bigint`, or the reverse."
    "The two types do not mix, so code that uses the value stops compiling. An integer is a `bigint` if its format has \
     64 bits or more, or if a bound lies past 2^53. This is checked where `languages` lists `typescript`."
    "# evolvent.yaml
     {format: 1, languages: [rust, typescript]}
     # events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, payload: {type: object, properties: {total: {type: integer, maximum: 1000}}}}
     # events/order.placed/1.1.0.yaml
     {id: order.placed, version: 1.1.0, payload: {type: object, properties: {total: {type: integer, maximum: 1e18}}}}";

    "unknown-tag-taken" "major"
    "A new variant has the tag `$unknown`."
    "TypeScript gives that tag to a variant that the program does not know, so code that tests for it would change its \
     meaning. This is checked where `languages` lists `typescript`.";

    "rust-name-changed" "major"
    "An `x-rust-name` was added, changed or removed, and so asks for another name than the earlier version has."
    "Code that uses the old name would stop compiling. Pin a name when the member is added, or with the next major."
    "# events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, payload: {properties: {2fa: {x-rust-name: two_factor}}}}
     # events/order.placed/1.1.0.yaml
     {id: order.placed, version: 1.1.0, payload: {properties: {2fa: {x-rust-name: second_factor}}}}";

    "meaning-changed" "major"
    "The contract declares that the meaning of its data has changed."
    "A schema cannot show that an amount now includes tax, but the change breaks every consumer. Declare it with \
     `meaning_changed` in the first version of a new major. Later versions may repeat the same text."
    "# events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, payload: {}}
     # events/order.placed/1.1.0.yaml
     {id: order.placed, version: 1.1.0, payload: {}, meaning_changed: The total now includes tax.}";

    "wire-name-changed" "major"
    "The event's type name on the wire has changed."
    "Consumers choose a contract by that name, so each version would treat the other's events as unknown. To adopt \
     another standard, add its name to every version of the major."
    "# events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, payload: {}}
     # events/order.placed/1.1.0.yaml
     {id: order.placed, version: 1.1.0, payload: {}, wire: {cloudevents: com.shop.order.created}}";

    "type-name-changed" "major"
    "The contract's `rust_name` was added, changed or removed."
    "Code that uses the old name stops compiling. Choose the name with the first version of a major."
    "# events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, payload: {}}
     # events/order.placed/1.1.0.yaml
     {id: order.placed, version: 1.1.0, payload: {}, rust_name: Checkout}";

    "key-changed" "major"
    "The subject, the partition key or the ordering key comes from a different member."
    "While both versions are produced, events about the same entity go to different partitions and can arrive out of \
     order."
    "# events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, subject: /order, payload: {properties: {order: {}, cart: {}}}}
     # events/order.placed/1.1.0.yaml
     {id: order.placed, version: 1.1.0, subject: /cart, payload: {properties: {order: {}, cart: {}}}}";

    "channel-changed" "major"
    "A channel is dropped, or another one comes first."
    "Consumers that read only that channel would stop getting the event. Appending a channel needs no new version, \
     but every later version of the major must list it too."
    "# events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, channels: [orders], payload: {}}
     # events/order.placed/1.1.0.yaml
     {id: order.placed, version: 1.1.0, channels: [sales], payload: {}}";

    "key-added" "minor"
    "A subject, a key or a payload type appears where there was none."
    "Older consumers still read the events, but the messages carry more than before, and a key decides their \
     partition. A patch changes nothing that is sent."
    "# events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, payload: {properties: {order: {}}}}
     # events/order.placed/1.0.1.yaml
     {id: order.placed, version: 1.0.1, subject: /order, payload: {properties: {order: {}}}}";

    "payload-type-changed" "major"
    "The `payload_type` is gone, or names another type or another major of it."
    "It is sent with the event, and consumers may choose by it how to read the payload. Its minor and patch numbers \
     may change."
    "# events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, payload: {}, payload_type: shop.order@1.0.0}
     # events/order.placed/1.1.0.yaml
     {id: order.placed, version: 1.1.0, payload: {}, payload_type: shop.cart@1.0.0}";
}

super::rule::rules! { LIFECYCLE Lifecycle:
    "published-changed" "error"
    "The interface of a published version has changed, perhaps through a shared type."
    "Programs were built from the published version. Its descriptions, examples, status and layout may change, but not \
     its schema's meaning, the order and names of its types and members, its keys or its payload type. `evolvent bump` \
     puts the published file back, and writes the edit as a new version."
    "# events/order.placed/1.0.0.yaml (as published)
     {id: order.placed, version: 1.0.0, payload: {type: string}}
     # events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, payload: {type: string, maxLength: 8}}";

    "published-renamed" "error"
    "A published version has another type name on the wire, or in Rust."
    "Running programs dispatch on the wire name, whether the contract gives it or its id implies it, and source code \
     uses the Rust name. A first name in a standard that the registry did not list is only a warning, until it is locked."
    "# events/order.placed/1.0.0.yaml (as published)
     {id: order.placed, version: 1.0.0, payload: {}, wire: {cloudevents: com.shop.order.placed}}
     # events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, payload: {}, wire: {cloudevents: com.shop.order.created}}";

    "namespace-changed" "error"
    "A change of namespace changes the wire types of published versions."
    "CloudEvents, OEP-41 and CDEvents types are made from the namespace, and running programs dispatch on them. If no \
     event has been sent in those envelopes, correct the `namespace` line in the lock too."
    "# events/order.placed/1.0.0.yaml (as published)
     {id: order.placed, version: 1.0.0, payload: {}}
     # events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, payload: {}}
     # evolvent.yaml
     {format: 1, namespace: com.example}";

    "published-deleted" "error"
    "The file of a published version is gone."
    "Stored events still have that version, and later versions are checked against it. Keep the file. Retire the \
     version through its status, or withdraw a mistake with `yanked`."
    "# events/order.placed/1.0.0.yaml (as published)
     {id: order.placed, version: 1.0.0, payload: {}}";

    "status-regressed" "error"
    "A published version's status moved backwards."
    "The order is `draft`, `stable`, `deprecated`, `removed`, and users act on each change. To bring an event back, \
     publish a new version."
    "# events/order.placed/1.0.0.yaml (as published)
     {id: order.placed, version: 1.0.0, payload: {}}
     # events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, status: draft, payload: {}}";

    "policy-loosened" "waived"
    "A version's own `policy` or `transitive` allows a change that it would otherwise be refused."
    "That exempts this version and the later ones from part of the check, so it is shown as a waiver is. It fails \
     nothing."
    "# events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, payload: {}, policy: none}";

    "settings-loosened" "waived"
    "The settings ask less than the lock records, or than at the commit that `check --against` names."
    "The policy is looser, `open_objects` became `ordinary`, a standard or a language was dropped, or a lint has a \
     lower level. It is shown as a waiver is, and fails nothing.";

    "lock-loosened" "waived"
    "The lock lacks a version that it had at the commit that `check --against` names."
    "A check without `--against`, as in a build, does not protect that version. It is shown as a waiver is, and fails \
     nothing.";

    "baseline-incomplete" "warning"
    "A file has an error at the commit that `check --against` names."
    "What loads is compared. An edit to a payload that does not load goes unnoticed, unless the lock records it.";

    "cannot-run" "error"
    "The checker could not start a thread."
    "Deeply nested schemas are compared on a thread with 256 MiB of address space for its stack. Without it there is \
     no verdict, so the finding cannot be waived, and `check` and `diff` exit with 2.";

    "unknown-successor" "error"
    "A deprecation's successor does not exist, or is not a later version."
    "The successor is a version of the same event (`2.0.0`), another event (`order.confirmed`), or both \
     (`order.confirmed@1.0.0`)."
    "# events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, payload: {}, status: deprecated,
      deprecation: {notice: Use 2.0., successor: 2.0.0}}";

    "unknown-event" "error"
    "A service names an event that the registry does not have."
    "Findings list the services that they affect. With a misspelt id, this service would be missed."
    "# services/billing.yaml
     consumes: {order.placed: ^1.0}";

    "unmatched-range" "error"
    "No version of an event lies in the range that a service names."
    "Ranges use Cargo's syntax: `^1.2` and `1.2` both match 1.2.0 and all later versions below 2.0.0."
    "# events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, payload: {}}
     # services/billing.yaml
     consumes: {order.placed: ^1.1}";

    "removed-in-use" "error"
    "A service's range matches a removed version, and no stable or deprecated one."
    "A removed version is no longer written, and its Rust types are no longer generated by default. Keep it deprecated \
     until every service has moved on."
    "# events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, status: removed, payload: {}}
     # services/billing.yaml
     consumes: {order.placed: ^1.0}";

    "wire-name-clash" "error"
    "Two events, or two majors of one, look the same on the wire."
    "A consumer could not tell which of the two contracts a message belongs to. Two events cannot have the same type \
     and major in any standard. In a standard that one of them follows, a CloudEvents type also clashes with the same \
     OEP-41 type, and all majors below 1.0.0 are one major in MEGA, which carries only a version's first number."
    "# events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, payload: {}}
     # events/order.created/1.0.0.yaml
     {id: order.created, version: 1.0.0, payload: {type: object}, wire: {mega: order.placed}}";
}
