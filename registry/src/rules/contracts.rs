//! The rules on what contracts declare, publish and promise to services.

super::rules! { CHANGES Change:
    "incompatible" "major"
    "One version refuses an event that the other may write, and no single change accounts for it."
    "The verdict on the whole schemas is what counts, so this finding stands in where no named change has a \
     counterexample of its own. Compare the event that it shows with both versions.";

    "meaning-changed" "major"
    "The author declares that something means another thing than before."
    "No schema shows that an amount now includes tax, yet every consumer computes with it wrongly. Declare such a change \
     with `meaning_changed` in the first version of a new major. Repeating the same text in later versions does no harm."
    "# events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, payload: {}}
     # events/order.placed/1.1.0.yaml
     {id: order.placed, version: 1.1.0, payload: {}, meaning_changed: The total now includes tax.}";

    "wire-name-changed" "major"
    "The event has another type on the wire."
    "Readers choose a contract by that type, so each version takes the other's events for unknown ones. To take up a \
     further standard, add its name to every version of the major."
    "# events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, payload: {}}
     # events/order.placed/1.1.0.yaml
     {id: order.placed, version: 1.1.0, payload: {}, wire: {mega: order.created}}";

    "type-name-changed" "major"
    "The contract's `rust_name` was added, changed or removed."
    "Code that uses the old name stops compiling. Choose the name with the first version of a major."
    "# events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, payload: {}}
     # events/order.placed/1.1.0.yaml
     {id: order.placed, version: 1.1.0, payload: {}, rust_name: Checkout}";

    "key-changed" "major"
    "Another member gives the subject, the partition key or the ordering key."
    "While both versions are written, events about one thing land in different partitions and can overtake each other. \
     Adding a first subject or key is no such change."
    "# events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, subject: /order, payload: {properties: {order: {}, cart: {}}}}
     # events/order.placed/1.1.0.yaml
     {id: order.placed, version: 1.1.0, subject: /cart, payload: {properties: {order: {}, cart: {}}}}";
}

super::rules! { LIFECYCLE Lifecycle:
    "published-changed" "error"
    "The payload of a published version has changed, perhaps through a shared type."
    "Programs were built from the version as it was. Prose, examples, status and layout may change; what the schema \
     means may not. Make the change in a new version, and let a shared type evolve as a new file."
    "# events/order.placed/1.0.0.yaml (as published)
     {id: order.placed, version: 1.0.0, payload: {type: string}}
     # events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, payload: {type: string, maxLength: 8}}";

    "published-renamed" "error"
    "A published version's `wire` name or `rust_name` was changed or removed."
    "Running programs dispatch on the wire name, and source code uses the Rust name. A name may be added to a published \
     version, but then it stays."
    "# events/order.placed/1.0.0.yaml (as published)
     {id: order.placed, version: 1.0.0, payload: {}, wire: {mega: order.placed}}
     # events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, payload: {}, wire: {mega: order.created}}";

    "namespace-changed" "error"
    "A new namespace gives published versions other types on the wire."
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
    "Stored events still have that version, and later versions are checked against it. Keep the file, and retire the \
     version through its status."
    "# events/order.placed/1.0.0.yaml (as published)
     {id: order.placed, version: 1.0.0, payload: {}}";

    "status-regressed" "error"
    "A published version's status moved backwards."
    "Status goes from `draft` through `stable` and `deprecated` to `removed`, and users act on each step. To bring an \
     event back, publish a new version."
    "# events/order.placed/1.0.0.yaml (as published)
     {id: order.placed, version: 1.0.0, payload: {}}
     # events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, status: draft, payload: {}}";

    "unknown-successor" "error"
    "A deprecation names a successor that does not exist, or that is no later version."
    "The successor is a version of the same event (`2.0.0`), another event (`order.confirmed`), or both \
     (`order.confirmed@1.0.0`)."
    "# events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, payload: {}, status: deprecated,
      deprecation: {notice: Use 2.0., successor: 2.0.0}}";

    "unknown-event" "error"
    "A service names an event that the registry does not have."
    "Findings name the services that they affect, so a misspelt id would hide one."
    "# services/billing.yaml
     consumes: {order.placed: ^1.0}";

    "unmatched-range" "error"
    "No version of an event lies in the range that a service names."
    "Ranges read as in Cargo.toml: `^1.2` and `1.2` both take 1.2.0 and all later versions before 2.0.0."
    "# events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, payload: {}}
     # services/billing.yaml
     consumes: {order.placed: ^1.1}";

    "removed-in-use" "error"
    "A service's range is left with only removed versions."
    "A removed version is no longer written, and its Rust types are no longer generated by default. Keep it deprecated \
     until every service has moved on."
    "# events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, status: removed, payload: {}}
     # services/billing.yaml
     consumes: {order.placed: ^1.0}";

    "wire-name-clash" "error"
    "Two events have the same type and major in some standard."
    "A reader could not tell which contract such a message has."
    "# events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, payload: {}}
     # events/order.created/1.0.0.yaml
     {id: order.created, version: 1.0.0, payload: {}, wire: {mega: order.placed}}";
}
