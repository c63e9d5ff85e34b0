//! The rules on errors in a file.

super::rule::rules! { FILES File:
    "unreadable-file" "error"
    "A file or folder cannot be read."
    "The finding gives the operating system's reason, such as a missing permission.";

    "encoding" "error"
    "A file is not UTF-8, UTF-16 or UTF-32."
    "Legacy code pages cannot be detected reliably, and a wrong guess could silently change an enum value. The finding \
     names the first invalid byte. Save the file as UTF-8.";

    "limit-exceeded" "error"
    "A file exceeds a size or nesting limit."
    "A contract or schema file is limited to 8 MiB and 128 levels of nesting. With its YAML aliases expanded, it is \
     limited to a million nodes and 32 MiB of text. Split it into several files and connect them with `$ref`.";

    "syntax" "error"
    "A file is not valid YAML or JSON."
    "A file holds one document. YAML is read as version 1.2 with the core schema, anchors and merge keys; other tags, \
     `.inf` and `.nan` have no JSON form, and are refused."
    "# types/currency.yaml
     enum: [EUR, USD";

    "duplicate-key" "error"
    "A mapping has the same key twice."
    "Most parsers silently keep the last value, which drops a member or a constraint."
    "# types/code.yaml
     maxLength: 8
     maxLength: 32";

    "unknown-key" "error"
    "A contract, a service, the settings or the lock has a key that Evolvent does not know."
    "The key is usually misspelt, and would have no effect. Start custom keys with `x-`."
    "# events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, payload: {}, stauts: draft}";

    "missing-key" "error"
    "A required key is missing."
    "A contract needs `id`, `version` and `payload`, the settings need `format`, a waiver needs `rule` and `reason`, and \
     a deprecation needs `notice`."
    "# events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0}";

    "invalid-value" "error"
    "A key has an invalid value."
    "The finding says what was expected."
    "# events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, payload: {}, status: live}";

    "invalid-id" "error"
    "An id has an empty segment, a slash, an `@` or a control character."
    "An id is used as a folder name, and as the first part of `id@version`."
    "# events/order..placed/1.0.0.yaml
     {id: order..placed, version: 1.0.0, payload: {}}";

    "invalid-version" "error"
    "A version is not three numbers."
    "YAML reads `1.10` as the number 1.1, so a version with two numbers is not accepted. Suffixes such as `-beta` are \
     not accepted either: mark unfinished work with `status: draft`. The same holds for the version after the \
     `@` in the name of a shared type's file."
    "# events/order.placed/1.10.0.yaml
     {id: order.placed, version: 1.10, payload: {}}";

    "path-mismatch" "error"
    "A contract's id or version disagrees with its path."
    "A contract's path is `events/<id>/<version>.yaml`, `.yml` or `.json`. A mismatch usually comes from copying a \
     file."
    "# events/order.placed/1.1.0.yaml
     {id: order.placed, version: 1.0.0, payload: {}}";

    "duplicate-version" "error"
    "Two files define the same version."
    "They differ only in their extension, or a shared type has both `money.yaml` and `money@1.0.0.yaml`. Delete one \
     of them."
    "# events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, payload: {}}
     # events/order.placed/1.0.0.yml
     {id: order.placed, version: 1.0.0, payload: {}}";

    "duplicate-service" "error"
    "Two files define the same service."
    "A service's id is its file's name, whatever the folder under `services/` and the extension."
    "# services/billing.yaml
     owner: payments
     # services/legacy/billing.yaml
     owner: finance";

    "duplicate-channel" "error"
    "Two files describe the same channel."
    "A channel's name is its file's path under `channels/`, whatever the extension."
    "# events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, channels: [orders], payload: {}}
     # channels/orders.yaml
     protocol: kafka
     # channels/orders.yml
     protocol: nats";

    "unknown-format" "error"
    "The settings or the lock are in a format that this release does not read."
    "A later release of Evolvent wrote the file. This one reads format 1."
    "# evolvent.yaml
     format: 2";

    "lock-unmerged" "error"
    "The lock has conflict markers or a repeated line."
    "A merge left them. `evolvent lock` mends the lock, and keeps every version that either branch published.";

    "lock-conflict" "error"
    "Two lines of the lock give different contents to one version, or to one name."
    "Two branches published the same number, and only one can keep it. Take the lock and the file from the branch \
     that is in use, give the other file the next number, and run `evolvent lock`.";

    "unknown-rule" "error"
    "A waiver names an unknown rule, or the settings name an unknown lint."
    "A misspelt name would have no effect. Only the level of a lint can be set."
    "# evolvent.yaml
     format: 1
     lints: {past-tens: off}";

    "invalid-schema" "error"
    "A JSON Schema keyword has an invalid value."
    "The valid values depend on the schema's draft, which is 2020-12 unless `$schema` names another."
    "# types/code.yaml
     {type: string, maxLength: -1}";

    "invalid-pattern" "error"
    "A pattern is not a valid regular expression."
    "Patterns use ECMA-262 syntax. In YAML, single quotes keep backslashes literal."
    "# types/code.yaml
     {type: string, pattern: '^[A-Z'}";

    "dangling-ref" "error"
    "The target of a `$ref` does not exist."
    "A reference names a file in the registry, either by its `$id` or by a path relative to the referring file. \
     Nothing is fetched from the network: copy a remote schema into `types/`."
    "# events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, payload: {$ref: ../../types/order.yaml}}";

    "ref-cycle" "error"
    "References form a cycle that does not pass through a property or an array item."
    "Validating a value against such a schema would never end. Recursion through `properties` or `items` is fine."
    "# types/a.yaml
     $ref: b.yaml
     # types/b.yaml
     $ref: a.yaml";

    "invalid-example" "error"
    "An example does not match its contract's payload schema."
    "Examples are shown on the site, and counterexamples are built from them. On a draft this is a warning."
    "# events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, payload: {type: integer}, examples: [many]}";

    "invalid-pointer" "error"
    "`subject`, `partition_key` or `ordering_key` does not point at a suitable member."
    "Each is a JSON pointer to a string, a number or a boolean that the payload declares."
    "# events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, subject: /orderId, payload: {properties: {order_id: {}}}}";
}
