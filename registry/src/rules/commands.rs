//! The rules of the generator, the importers and the exporters.

super::rules! { COMMANDS Command:
    "invalid-rust-name" "error"
    "A `rust_name` or an `x-rust-name` cannot be a Rust name."
    "A type or a variant is spelt like `OrderLine`, and a field like `order_line`.";

    "rust-name-clash" "error"
    "Two things would have one Rust name."
    "Either two ids differ only in their punctuation or case, or a pinned name is already taken in this version or an \
     earlier minor.";

    "rust-name-kept" "warning"
    "A field or a variant got an `x-rust-name` in a later minor, and keeps its old name."
    "Renaming it would break source code, so the pinned name takes effect with the next major.";

    "too-many-types" "error"
    "One event needs more than 5,000 Rust types."
    "Nested unions multiply. Give the schemas that repeat a definition of their own, and refer to it.";

    "unsupported-schema" "error"
    "A schema that only the evaluator can check nests too deep to embed in generated code."
    "Move its inner parts into `$defs`, and refer to them.";

    "typify-failed" "error"
    "typify fails or panics on a contract's schema."
    "Evolvent's own generator takes every schema: use it for this event, in a second `Builder` with `only`.";

    "stale-code" "error"
    "`generate --check` found that a file is not what the contracts generate."
    "Run the same command without `--check`, and commit the file.";

    "left-out" "error"
    "A whole file, message or type was not imported or exported."
    "The finding says why. The rest is carried over.";

    "not-carried" "warning"
    "A part of something was dropped in an import or an export."
    "The other format has no way to say it. The finding names the part.";

    "history-waived" "warning"
    "An imported history breaks its own version numbers, so the import wrote waivers."
    "`check` passes from the first day, and still shows each waived finding with its reason.";
}
