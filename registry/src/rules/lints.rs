//! The lints: rules whose level `evolvent.yaml` can set.

super::rule::rules! { LINTS Lint:
    "missing-deprecation" "error"
    "An event has a new major, and the old one is not deprecated."
    "Deprecating the old major's newest version tells its users about the new major, because its Rust types become \
     `#[deprecated]`. A draft major does not trigger this lint, and below 1.0.0 it is a warning."
    "# events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, payload: {}}
     # events/order.placed/2.0.0.yaml
     {id: order.placed, version: 2.0.0, payload: {}}";

    "deprecation-notice" "warning"
    "A version has a notice but is not deprecated, or is deprecated with neither a notice nor a later version."
    "Users are warned only if the status is `deprecated`, and they need a notice or a later version to know what to \
     use instead."
    "# events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, status: deprecated, payload: {}}";

    "deprecated-in-use" "warning"
    "The newest non-draft version in a consumer's range is deprecated."
    "The version cannot be removed until this service has upgraded. Producing a deprecated version is not reported, \
     because producers write both majors during a migration."
    "# events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, status: deprecated, deprecation: {notice: Orders end.}, payload: {}}
     # services/billing.yaml
     consumes: {order.placed: ^1.0}";

    "yanked-in-use" "warning"
    "A service's range matches a yanked version, and no other that it could use."
    "A yanked version is generated only if it is pinned, and later versions need not be compatible with it."
    "# events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, yanked: A member was misspelt., payload: {}}
     # services/billing.yaml
     consumes: {order.placed: ^1.0}";

    "older-type" "warning"
    "The newest version of a major reaches a shared type that has a newer minor."
    "The minors of a shared type's major are one generated type. This event refuses to write the members and values \
     that the newer minor adds, so a value from another event may not fit it."
    "# types/currency.yaml
     enum: [EUR]
     # types/currency@1.1.0.yaml
     enum: [EUR, CHF]
     # events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, payload: {$ref: ../../types/currency.yaml}}";

    "status-skipped" "warning"
    "A version that is published as stable is now removed."
    "Its users got no deprecation warning. Publish it as `deprecated` first."
    "# events/order.placed/1.0.0.yaml (as published)
     {id: order.placed, version: 1.0.0, payload: {}}
     # events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, status: removed, payload: {}}";

    "edition-changed" "warning"
    "The registry has moved to another edition, in which a published Rust name or type is different."
    "Events stay the same. Update the code that uses the name, and run `evolvent lock`, which records the move."
    "# events/order.placed/1.0.0.yaml (as published)
     {id: order.placed, version: 1.0.0, payload: {type: object, properties: {sku: {$ref: ../../types/sku.yaml}}}}
     # types/sku.yaml (as published)
     {type: string}
     # events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, payload: {type: object, properties: {sku: {$ref: ../../types/sku.yaml}}}}
     # types/sku.yaml
     {type: string, x-newtype: true}
     # evolvent.yaml
     {format: 1, edition: 2}";

    "nothing-to-compare" "warning"
    "The commit that `check --against` names has no registry in this folder."
    "No version counts as published at that commit, so the comparison catches no edit or deletion. That is expected in \
     the change that adds a registry. In a change that moves one, only the lock protects the published versions.";

    "unused-waiver" "error"
    "A waiver matches no finding."
    "Either the waiver misses the finding that it was written for, or it is obsolete and could hide a future one. Its \
     `rule` and `path` must both equal the finding's."
    "# events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, payload: {},
      waivers: [{rule: required-added, path: /currency, reason: Always sent.}]}";

    "multiple-producers" "warning"
    "More than one service produces an event."
    "With a single producer, one team owns the event's meaning and its changes. This is an error in a registry that \
     follows OEP-41."
    "# events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, payload: {}}
     # services/checkout.yaml
     produces: [order.placed]
     # services/till.yaml
     produces: [order.placed]";

    "no-producer" "warning"
    "No service produces a major that a service consumes."
    "The consumer would wait for events that never come. For a range of several majors, one produced major is enough. \
     The lint is silent while no service produces anything. Give a producer outside your system a service file too."
    "# events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, payload: {}}
     # events/order.paid/1.0.0.yaml
     {id: order.paid, version: 1.0.0, payload: {}}
     # services/billing.yaml
     {produces: [order.paid], consumes: [order.placed]}";

    "strict-reader" "warning"
    "A service with `reads: strict` would refuse events of a later minor."
    "A stock JSON Schema validator refuses a new enum value, a wider bound, or a new member of a closed object. The \
     service is taken to validate with the oldest version in its range. Deploy it with the new schema before any \
     producer, and raise its range."
    "# events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, payload: {enum: [web]}}
     # events/order.placed/1.1.0.yaml
     {id: order.placed, version: 1.1.0, payload: {enum: [web, app]}}
     # services/billing.yaml
     {reads: strict, consumes: {order.placed: ^1.0}}";

    "channel-added" "warning"
    "A major that is published with no channel gets its first."
    "Producers that send to the contract's default channel move there with their next build, so its consumers must \
     read that channel by then. `evolvent lock` records the channel, which ends the warning."
    "# events/order.placed/1.0.0.yaml (as published)
     {id: order.placed, version: 1.0.0, payload: {}}
     # events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, channels: [orders], payload: {}}";

    "unused-channel" "warning"
    "No contract names the channel that a file under `channels/` describes."
    "The file is ignored, and one of the two names is usually misspelt. The lint is silent while no contract names a \
     channel."
    "# events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, channels: [orders], payload: {}}
     # channels/order.yaml
     protocol: kafka";

    "id-pattern" "warning"
    "An id has a single segment, or does not match `^[a-z][a-z0-9._-]*[a-z0-9]$`."
    "An id of that form, such as `order.placed`, is legal in most standards and as a topic's name."
    "# events/OrderPlaced/1.0.0.yaml
     {id: OrderPlaced, version: 1.0.0, payload: {}}";

    "past-tense" "warning"
    "An id or a name reads as a command."
    "An event describes something that has happened. Detecting tense is a heuristic, so the lint reports a name that \
     has an imperative verb and no past-tense word. In a registry that follows OEC or OEP-41, it reports every name \
     without a past-tense word."
    "# events/user.create/1.0.0.yaml
     {id: user.create, version: 1.0.0, payload: {}}";

    "vague-name" "warning"
    "An id or a name consists only of generic words."
    "Consumers would have to read the payload to learn what happened."
    "# events/data.changed/1.0.0.yaml
     {id: data.changed, version: 1.0.0, payload: {}}";

    "payload-name" "warning"
    "A payload's type has a generic name, or one that ends in `Request`."
    "A payload describes a fact, so name it with a noun from the domain. The lint checks `payload_type` without its \
     version, `rust_name`, and the payload's `title`."
    "# events/user.created/1.0.0.yaml
     {id: user.created, version: 1.0.0, payload: {title: CreateUserRequest}}";

    "classification-value" "error"
    "A severity or a scope is not one of the values that OEC defines."
    "A severity is `debug`, `info`, `warn`, `error` or `critical`. A scope is `public`, `internal` or `private`."
    "# events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, classification: {severity: warning}, payload: {}}";

    "domain-mismatch" "warning"
    "The classification's domain is not the leading part of the id."
    "Whole segments are compared, with the namespace or without."
    "# events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, classification: {domain: ord}, payload: {}}";

    "policy-denied" "warning"
    "An id ends in `.policy.denied`, and the payload type is not `okham.policy.decision@1.0.0`."
    "OEC gives all denials one payload, so that one consumer can audit them. It is an error in a registry that follows OEC."
    "# events/order.policy.denied/1.0.0.yaml
     {id: order.policy.denied, version: 1.0.0, payload: {}}";

    "cloudevents-naming" "error"
    "An event's CloudEvents type is empty, has a forbidden character, or ends in a version."
    "The major is added on the wire, as `.v1`. A type with no reverse-DNS prefix is a warning: set a `namespace`."
    "# events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, payload: {}, wire: {cloudevents: com.example.order.placed.v1}}";

    "oep41-naming" "error"
    "An event cannot be named in OEP-41."
    "The type is a reverse-DNS prefix, a subdomain, a subject and an action: at least five segments of lower-case \
     letters, digits and underscores. Majors start at 1, and a minor has 32 bits."
    "# evolvent.yaml
     {format: 1, standards: [oep41]}
     # events/course.created/1.0.0.yaml
     {id: course.created, version: 1.0.0, payload: {}}";

    "oec-naming" "error"
    "An event cannot be named or carried in OEC."
    "The id must match OEC's pattern. The name, which defaults to the id, must have 2 to 100 characters. A \
     `payload_type` must end in a version of three numbers, and the payload must always be an object. A name that is \
     not in Title Case is a warning, and so is a payload that may be any value."
    "# evolvent.yaml
     {format: 1, standards: [oec]}
     # events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, payload_type: shop.order, payload: {type: object}}";

    "cdevents-naming" "error"
    "An event cannot be named or carried in CDEvents."
    "The type must be in the CDEvents vocabulary, at the version that 0.5.1 or 0.4.1 gives it, or be \
     `dev.cdeventsx.<tool>-<subject>.<predicate>` with one digit in each part of the version. The payload must always \
     be an object. These are warnings: a version from CDEvents 0.3.0, which is only read; a `subject` that may be \
     absent; and a payload that may be any value."
    "# events/order.placed/1.10.0.yaml
     {id: order.placed, version: 1.10.0, payload: {type: object},
      wire: {cdevents: dev.cdeventsx.shop-order.placed}}";

    "mega-naming" "error"
    "An event cannot be named or carried in MEGA."
    "The name may have only lower-case letters, digits, `.`, `-` and `_`, and the major must fit an `i64`. The \
     payload must always be an object. One that may be any value is a warning."
    "# events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, payload: {type: object}, wire: {mega: OrderPlaced}}";

    "missing-type" "warning"
    "A schema describes members or items, but has no `type`."
    "Such a schema allows every other JSON type too, so its generated type is a union of the struct or list and raw \
     JSON. Add `type: object` or `type: array`. This is reported in edition 2, and for TypeScript and Python."
    "# evolvent.yaml
     {format: 1, edition: 2}
     # events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, payload: {properties: {total: {type: integer}}}}";

    "misplaced-newtype" "warning"
    "An `x-newtype` stands on something that is no named scalar."
    "It has an effect only as `x-newtype: true`, on a string, a number or a boolean that is a file in `types/` or an \
     entry of `$defs`. The type is named after that file or key."
    "# events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, payload: {type: object, properties: {sku: {type: string, x-newtype: true}}}}";

    "newtype-needs-edition" "warning"
    "An `x-newtype` has no effect on Rust, because the registry is in edition 1."
    "In edition 1 the member keeps its plain type. Set `edition: 2` in `evolvent.yaml`."
    "# types/sku.yaml
     {type: string, x-newtype: true}";

    "sensitive-key" "warning"
    "`subject`, `partition_key` or `ordering_key` points at a value with `x-sensitive`."
    "The value is copied into the envelope or the message's key, which brokers, logs and `Debug` show."
    "# events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, subject: /iban,
      payload: {type: object, properties: {iban: {type: string, x-sensitive: true}}}}";

    "unsatisfiable-schema" "warning"
    "No value satisfies a schema."
    "Its keywords contradict each other, so no valid event can contain this value. To forbid a member on purpose, give \
     it the schema `false`."
    "# types/code.yaml
     {type: string, minLength: 8, maxLength: 4}";

    "invalid-default" "warning"
    "A `default` does not match its own schema."
    "A program that uses the default for an absent member would hold a value that it cannot write."
    "# types/quantity.yaml
     {type: integer, minimum: 1, default: 0}";

    "undeclared-required" "warning"
    "A name in `required` is not declared under `properties`."
    "The name is usually misspelt. If not, the member accepts any value, and its Rust type is raw JSON."
    "# events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, payload: {required: [totl], properties: {total: {}}}}";

    "unquoted-value" "error"
    "YAML reads a value in an enum of strings as a number or a boolean."
    "Without quotes `1.10` is the number 1.1, which a string can never equal. Write `'1.10'`."
    "# types/release.yaml
     {type: string, enum: [1.10, beta]}";

    "unknown-keyword" "warning"
    "A schema has a keyword that JSON Schema does not know."
    "Unknown keywords are ignored, so a misspelt one lets invalid events pass. Start custom keywords with `x-`."
    "# types/code.yaml
     {type: string, maxLenght: 8}";

    "ignored-keyword" "warning"
    "A keyword has no effect in this position."
    "It belongs to another draft, or is beside a `$ref` in a draft before 2019-09."
    "# types/code.yaml
     $schema: http://json-schema.org/draft-07/schema#
     definitions: {text: {type: string}}
     properties: {code: {$ref: '#/definitions/text', maxLength: 8}}";

    "pattern-dialect" "warning"
    "A pattern has syntax of another dialect of regular expressions."
    "Patterns are read as ECMA-262, in which `\\A`, `\\z`, `\\h`, `\\pL` and `[[:alpha:]]` stand for plain characters. \
     The pattern then accepts other strings than its author meant."
    "# types/code.yaml
     {type: string, pattern: '\\A[a-z]+\\z'}";

    "stray-file" "warning"
    "A YAML or JSON file under `events/` is not a contract, and no `$ref` refers to it."
    "The file is ignored. A schema file is allowed there if a contract refers to it."
    "# events/order.placed/notes.yaml
     todo: write the contract";
}
