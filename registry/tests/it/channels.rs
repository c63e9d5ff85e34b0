//! A contract's channels, and their files.

use evolvent_registry::Standard;

use crate::support::{Files, OPTIONAL, REQUIRED, files, place};

fn on(files: Files, version: &str, channels: &str) -> Files {
    files.order(version, OPTIONAL, &format!("channels: {channels}"))
}

#[test]
fn a_step_or_an_edit_may_only_append() {
    let first = on(files(), "1.0.0", "[a, b, c]");
    for channels in ["[a, b, c, d]", "[a, c, b]"] {
        on(first.clone(), "1.0.1", channels).assert_quiet();
        on(first.clone().locked(), "1.0.0", channels).assert_quiet();
    }
    let breaking = [
        ("[a, b]", "the channel `c` was dropped"),
        ("[b, c]", "the channel `a` was dropped"),
        ("[d, a, b, c]", "the default channel was `a`, and is now `d`"),
    ];
    for (channels, cause) in breaking {
        let step = on(first.clone(), "1.1.0", channels).only_finding();
        let edit = on(first.clone().locked(), "1.0.0", channels).only_finding();
        assert_eq!((step.rule, edit.rule), ("channel-changed", "published-changed"));
        assert!(step.to_string().contains(cause) && edit.to_string().contains(cause), "{step}\n{edit}");
        on(first.clone(), "2.0.0", channels).settings("lints: {missing-deprecation: off}").assert_quiet();
    }
}

#[test]
fn the_lock_records_an_appended_channel() {
    let appended = on(on(files(), "1.0.0", "[a]").locked(), "1.0.0", "[a, b]");
    assert!(!appended.load().publication().unwrap().is_current());
    assert_eq!(on(appended.locked(), "1.0.0", "[a]").found(), ["error published-changed"]);
}

#[test]
fn the_first_channel_of_a_published_major_warns_until_it_is_locked() {
    let published = files().order("1.0.0", OPTIONAL, "").locked();
    for version in ["1.0.0", "1.1.0"] {
        let moved = on(published.clone(), version, "[a]");
        assert_eq!(moved.found(), ["warning channel-added"]);
        on(moved.locked(), "1.2.0", "[a]").assert_quiet();
    }
}

#[test]
fn a_finding_names_the_channels() {
    let finding = on(files(), "1.0.0", "[a, b]").order("1.1.0", REQUIRED, "channels: [a, b]").only_finding();
    assert_eq!(finding.channels, ["a", "b"]);
    assert!(finding.notes.contains(&"sent on: a, b".to_owned()), "{finding}");
}

#[test]
fn a_file_is_read_once_a_contract_names_its_channel() {
    files().order("1.0.0", "{}", "").file("channels/a.yaml", "[not: a channel").assert_quiet();
    let named = on(files(), "1.0.0", "[shop/orders.v1]");
    let registry = named.clone().file("channels/shop/orders.v1.yaml", "{protocol: mqtt, envelope: oec}").load();
    let channel = registry.channel("shop/orders.v1").unwrap();
    assert_eq!((channel.protocol.as_deref(), channel.envelope), (Some("mqtt"), Some(Standard::Oec)));
    let misspelt = named.file("channels/shop/order.v1.yaml", "").only_finding();
    assert_eq!(misspelt.help.as_deref(), Some("did you mean `shop/orders.v1`?"));
}

#[test]
fn a_bad_name_is_refused_where_it_stands() {
    for channels in ["[a, a]", "[a, '']", "[a, \"b\\nc\"]"] {
        let finding = on(files(), "1.0.0", channels).only_finding();
        assert_eq!((finding.rule, place(&finding).as_str()), ("invalid-value", "events/order.placed/1.0.0.yaml:4:15"));
    }
}
