//! The rules on faults in a file.

super::rules! { FILES File:
    "unreadable-file" "error"
    "A file or folder cannot be read."
    "The finding gives the operating system's reason, such as a missing permission.";

    "encoding" "error"
    "A file is not UTF-8, UTF-16 or UTF-32."
    "Legacy code pages cannot be told apart, and a guess could change an enum's value unnoticed. The finding names the \
     first byte that does not fit. Save the file as UTF-8.";

    "limit-exceeded" "error"
    "A file passes a limit."
    "A contract or schema file may have 8 MiB and nest 128 deep. With its YAML aliases expanded it may have a million \
     nodes and 32 MiB of text. Split it into files that `$ref` joins.";

    "syntax" "error"
    "A file is not valid YAML or JSON."
    "A file holds one document. YAML is read as version 1.2 with the core schema, anchors and merge keys; other tags, \
     `.inf` and `.nan` have no JSON form, and are refused."
    "# types/currency.yaml
     enum: [EUR, USD";

    "duplicate-key" "error"
    "A mapping has the same key twice."
    "Most parsers let the later one win silently, which drops a member or a constraint."
    "# types/code.yaml
     maxLength: 8
     maxLength: 32";

    "unknown-key" "error"
    "A contract, a service, the settings or the lock has a key that Evolvent does not know."
    "It is most often misspelt, and would then have no effect. Keys of your own start with `x-`."
    "# events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, payload: {}, stauts: draft}";

    "missing-key" "error"
    "A required key is missing."
    "A contract needs `id`, `version` and `payload`, the settings need `format`, a waiver needs `rule` and `reason`, and \
     a deprecation needs `notice`."
    "# events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0}";

    "invalid-value" "error"
    "A key has a value that it cannot have."
    "The finding says what was expected."
    "# events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, payload: {}, status: live}";

    "invalid-id" "error"
    "An id has an empty segment, a slash, an `@` or a control character."
    "An id is a folder's name, and the first part of `id@version`."
    "# events/order..placed/1.0.0.yaml
     {id: order..placed, version: 1.0.0, payload: {}}";

    "invalid-version" "error"
    "A version is not three numbers."
    "YAML reads `1.10` as the number 1.1, so two numbers are never taken for a version. There are no suffixes either: \
     unfinished work has `status: draft`."
    "# events/order.placed/1.10.0.yaml
     {id: order.placed, version: 1.10, payload: {}}";

    "path-mismatch" "error"
    "A contract's id or version disagrees with its path."
    "A contract lies at `events/<id>/<version>.yaml`, `.yml` or `.json`. This usually follows copying a file."
    "# events/order.placed/1.1.0.yaml
     {id: order.placed, version: 1.0.0, payload: {}}";

    "duplicate-version" "error"
    "Two files hold one version."
    "They differ in their extension, and nothing says which is meant."
    "# events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, payload: {}}
     # events/order.placed/1.0.0.yml
     {id: order.placed, version: 1.0.0, payload: {}}";

    "duplicate-service" "error"
    "Two files describe one service."
    "A service's id is its file's name, whatever the folder under `services/` and the extension."
    "# services/billing.yaml
     owner: payments
     # services/legacy/billing.yaml
     owner: finance";

    "unknown-format" "error"
    "The settings or the lock are in a format that this release does not read."
    "A later release of Evolvent wrote the file. This one reads format 1."
    "# evolvent.yaml
     format: 2";

    "unknown-rule" "error"
    "A waiver names no rule, or the settings name no lint."
    "A misspelt name would have no effect. Only lints have a level to set."
    "# evolvent.yaml
     format: 1
     lints: {past-tens: off}";

    "invalid-schema" "error"
    "A JSON Schema keyword has a value that it cannot have."
    "The schema's draft decides: 2020-12, unless `$schema` names another."
    "# types/code.yaml
     {type: string, maxLength: -1}";

    "invalid-pattern" "error"
    "A pattern is no regular expression."
    "Patterns have their ECMA-262 meaning. In YAML, single quotes keep a backslash as it is."
    "# types/code.yaml
     {type: string, pattern: '^[A-Z'}";

    "dangling-ref" "error"
    "A `$ref` leads nowhere."
    "A reference names a file in the registry, by a path relative to the file that it stands in or by its `$id`. \
     Nothing is fetched from the network: copy a remote schema under `types/`."
    "# events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, payload: {$ref: ../../types/order.yaml}}";

    "ref-cycle" "error"
    "References lead round in a circle without entering a member or an item."
    "Checking a value against such a schema would never end. Recursion through `properties` or `items` is fine."
    "# types/a.yaml
     $ref: b.yaml
     # types/b.yaml
     $ref: a.yaml";

    "invalid-example" "error"
    "An example is refused by its contract's payload."
    "Examples appear on the pages, and counterexamples start from them. On a draft this is a warning."
    "# events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, payload: {type: integer}, examples: [many]}";

    "invalid-pointer" "error"
    "`subject`, `partition_key` or `ordering_key` leads to no member that can be one."
    "Each is a JSON pointer to a string, a number or a boolean that the payload declares."
    "# events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, subject: /orderId, payload: {properties: {order_id: {}}}}";
}
