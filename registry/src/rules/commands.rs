//! The rules of the generator, the importers and the exporters.

super::rule::rules! { COMMANDS Command:
    "invalid-rust-name" "error"
    "A `rust_name` or an `x-rust-name` cannot be a Rust name."
    "A type or a variant is spelt like `OrderLine`, and a field like `order_line`.";

    "rust-name-clash" "error"
    "Two things would have one Rust name."
    "Either two ids differ only in punctuation or case, or an explicit Rust name is already used in this version or in \
     an earlier minor.";

    "rust-name-kept" "warning"
    "A field or a variant got an `x-rust-name` in a later minor, and keeps its old name."
    "Renaming it would break source code, so the new name takes effect in the next major.";

    "too-many-types" "error"
    "One event needs more than 5,000 Rust types."
    "The number of types multiplies with each nested union. Move the repeated schemas into `$defs`, and refer to them.";

    "unsupported-schema" "error"
    "A schema that generated code must validate at run time is nested too deeply to embed."
    "Move its inner parts into `$defs`, and refer to them.";

    "typify-failed" "error"
    "typify fails or panics on a contract's schema."
    "Evolvent's own generator supports every schema. Use it for this event, in a second `Builder` with `only`.";

    "stale-code" "error"
    "`generate --check` found a generated file that is out of date."
    "Run the same command without `--check`, and commit the file.";

    "left-out" "error"
    "A whole file, message or type was not imported or exported."
    "The finding gives the reason. Everything else is still imported or exported.";

    "not-carried" "warning"
    "A part of something was dropped in an import or an export."
    "The target format cannot express it. The finding names the part.";

    "history-waived" "warning"
    "Imported versions change more than their numbers allow, so the import added waivers."
    "With the waivers `check` passes, and it still shows each waived finding with its reason.";
}
