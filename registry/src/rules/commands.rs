//! The rules of the generator, the importers and the exporters.

super::rule::rules! { COMMANDS Command:
    "typify-failed" "error"
    "typify fails or panics on a contract's schema."
    "Evolvent's own generator supports every schema. Use it for this event, in a second `Builder` with `only`.";

    "stale-code" "error"
    "`generate --check` found a generated file that is out of date."
    "Run the same command without `--check`, and commit the file.";

    "language-unlisted" "warning"
    "`generate` wrote a language that `languages` does not list."
    "The check and the lock cover only the listed languages, so a minor version could break source code in this one. \
     Add it to `languages` in `evolvent.yaml`, and run `evolvent lock`.";

    "unused-option" "warning"
    "A replacement for a format or a shared type applies to no generated event."
    "The name is usually misspelt, or `only` leaves out the events that have it.";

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
