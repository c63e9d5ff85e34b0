//! The rules on the types that are generated from one version.

super::rule::rules! { INTERFACES Interface:
    "invalid-rust-name" "error"
    "A `rust_name` or an `x-rust-name` cannot be a Rust name."
    "A type or a variant is spelt like `OrderLine`, and a field like `order_line`."
    "# events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, payload: {properties: {total: {x-rust-name: grand-total}}}}";

    "rust-name-clash" "error"
    "Two things would have one Rust name."
    "Either two ids differ only in punctuation or case, or an explicit Rust name is already used in this version or in \
     an earlier minor."
    "# events/order.placed/1.0.0.yaml
     {id: order.placed, version: 1.0.0, payload: {properties: {a: {x-rust-name: c}, b: {x-rust-name: c}}}}";

    "rust-name-kept" "warning"
    "A field or a variant got an `x-rust-name` in a later minor, and keeps its old name."
    "Renaming it would break source code, so the new name takes effect in the next major.";

    "module-name-clash" "error"
    "Two events would have one module in TypeScript or Python."
    "Their ids differ only in punctuation or case. Give one of them another id."
    "# evolvent.yaml
     {format: 1, languages: [python]}
     # events/order_line.added/1.0.0.yaml
     {id: order_line.added, version: 1.0.0, payload: {type: object}}
     # events/order.line.added/1.0.0.yaml
     {id: order.line.added, version: 1.0.0, payload: {type: object}}";

    "too-many-types" "error"
    "One event needs more than 5,000 types."
    "The number of types multiplies with each nested union. Move the repeated schemas into `$defs`, and refer to them.";

    "unsupported-schema" "error"
    "A schema that generated code must validate at run time is nested too deeply to embed."
    "Move its inner parts into `$defs`, and refer to them.";
}
