//! Changes that the table's constraints and triggers reject, whichever program makes them.

use evolvent_outbox::State::{self, Claimed, Dead, Pending, Published};

use crate::support::{Database, Outbox, event, keyed};

on_every_store!(
    only_the_lifecycles_transitions_pass,
    immutable_fields_stay,
    claim_and_publication_times_agree_with_the_state,
    an_event_starts_pending_and_is_not_deleted_unfinished,
);

/// Sets a state with all the fields that go with it, so that only the transition can be at fault.
fn entering(state: State) -> &'static str {
    match state {
        Pending => "status = 'PENDING', locked_by = NULL, locked_at = NULL, delivered_at = NULL",
        Claimed => "status = 'DELIVERING', locked_by = 'other', locked_at = {time}, delivered_at = NULL",
        Published => "status = 'DELIVERED', locked_by = NULL, locked_at = NULL, delivered_at = {time}",
        Dead => "status = 'DEAD', locked_by = NULL, locked_at = NULL, delivered_at = NULL",
    }
}

/// The error that `statement` gives for a new event in `state`. The event is killed afterwards.
async fn refusal<DB: Database>(outbox: &Outbox<DB>, state: State, statement: &str) -> Option<String> {
    let id = outbox.add_in(state, keyed("a", 1)).await;
    let before = outbox.record(id).await;
    let result = outbox.sql(&format!("{statement} WHERE event_id = '{id}'")).await;
    match &result {
        Ok(rows) => assert_eq!(*rows, 1),
        Err(_) => assert_eq!(outbox.record(id).await, before),
    }
    outbox.kill(id, "done").await.unwrap();
    result.err().map(|error| error.to_string())
}

async fn assert_refused<DB: Database>(outbox: &Outbox<DB>, state: State, changes: &str, cause: &str) {
    let refusal = refusal(outbox, state, &format!("UPDATE {{t}} SET {changes}")).await;
    assert!(refusal.as_ref().is_some_and(|text| text.contains(cause)), "{state}, {changes}: {refusal:?}");
}

async fn only_the_lifecycles_transitions_pass<DB: Database>() {
    let outbox = Outbox::<DB>::new().await;
    let allowed = [
        (Pending, Claimed),
        (Claimed, Published),
        (Claimed, Pending),
        (Claimed, Dead),
        (Published, Pending),
        (Dead, Pending),
        // These two change nothing.
        (Pending, Pending),
        (Dead, Dead),
    ];
    for from in [Pending, Claimed, Published, Dead] {
        for to in [Pending, Claimed, Published, Dead] {
            if allowed.contains(&(from, to)) {
                assert_eq!(refusal(&outbox, from, &format!("UPDATE {{t}} SET {}", entering(to))).await, None);
            } else {
                assert_refused(&outbox, from, entering(to), "no such transition").await;
            }
        }
    }
    assert_refused(&outbox, Dead, "attempts = 0", "no such transition").await;
    assert_refused(&outbox, Claimed, &format!("{}, attempts = 0", entering(Pending)), "no such transition").await;
}

async fn immutable_fields_stay<DB: Database>() {
    let outbox = Outbox::<DB>::new().await;
    let edits = [
        "event_id = '00000000-0000-0000-0000-000000000001'",
        "event_type = 'other'",
        "payload = substr(payload, 2)",
        "created_at = {time}",
        "partition_key = 'other'",
        "ordering_key = NULL",
        r#"headers = '{"a": "b"}'"#,
        r#"metadata = '{"a": "b"}'"#,
    ];
    for edit in edits {
        assert_refused(&outbox, Pending, edit, "immutable").await;
    }
    assert_refused(&outbox, Pending, "seq = 1000", "").await;
    // Like an ORM that writes back every column.
    assert_eq!(refusal(&outbox, Pending, "UPDATE {t} SET payload = payload, available_at = {time}").await, None);
}

async fn claim_and_publication_times_agree_with_the_state<DB: Database>() {
    let outbox = Outbox::<DB>::new().await;
    let cases = [
        (Pending, "status = 'DELIVERING'"),
        (Pending, "status = 'DELIVERING', locked_by = 'me'"),
        (Pending, "status = 'DELIVERING', locked_at = {time}"),
        (Claimed, "status = 'PENDING'"),
        (Claimed, "status = 'DELIVERED', locked_by = NULL, locked_at = NULL"),
        (Claimed, "status = 'DEAD', locked_by = NULL, locked_at = NULL, delivered_at = {time}"),
        (Claimed, "status = 'LOST', locked_by = NULL, locked_at = NULL"),
        (Published, "status = 'PENDING'"),
    ];
    for (state, changes) in cases {
        assert_refused(&outbox, state, changes, &format!("{}_state", outbox.table())).await;
    }
}

async fn an_event_starts_pending_and_is_not_deleted_unfinished<DB: Database>() {
    let outbox = Outbox::<DB>::new().await;
    for state in [Pending, Claimed, Published, Dead] {
        let refusal = refusal(&outbox, state, "DELETE FROM {t}").await;
        assert_eq!(refusal.is_some_and(|text| text.contains("can be deleted")), matches!(state, Pending | Claimed));
    }
    outbox.add(event("")).await;
    let copy = |id: &str, status: &str| {
        format!(
            "INSERT INTO {{t}} (event_id, event_type, payload, status)
             SELECT '{id}', 'a', payload, '{status}' FROM {{t}} LIMIT 1"
        )
    };
    let id = "00000000-0000-0000-0000-000000000001";
    assert!(outbox.sql(&copy(id, "DEAD")).await.unwrap_err().to_string().contains("starts as PENDING"));
    assert!(outbox.sql(&copy("not-a-uuid", "PENDING")).await.is_err());
    assert_eq!(outbox.sql(&copy(id, "PENDING")).await.unwrap(), 1);
}
