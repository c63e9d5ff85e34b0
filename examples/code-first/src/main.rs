//! A struct that is the source of its own contract, in `contracts/`.
//!
//! Both versions there are published, so an edit to the struct fails the test until the struct has a new
//! version. `EVOLVENT_UPDATE=1 cargo test -p code-first-example` then writes that version, if it is allowed.

use evolvent::{Error, Event, Uuid};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// A customer asked for help.
#[derive(Debug, Serialize, Deserialize, JsonSchema, Event)]
#[event(id = "ticket.opened", version = "1.1.0", code_first)]
struct TicketOpened {
    ticket_id: Uuid,
    /// What the customer typed as the title.
    #[schemars(length(min = 1, max = 120))]
    title: String,
    priority: Priority,
    /// The order that it is about, since 1.1.0.
    order_id: Option<Uuid>,
}

/// How soon someone must answer.
#[derive(Debug, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
enum Priority {
    Low,
    Normal,
    Urgent,
}

fn main() -> Result<(), Error> {
    let mut ticket =
        TicketOpened { ticket_id: Uuid::new_v4(), title: String::new(), priority: Priority::Urgent, order_id: None };
    if let Err(error) = ticket.to_json() {
        println!("refused: {error}");
    }

    ticket.title = "The parcel never came".into();
    let json = ticket.to_json()?;
    println!("written: {}", String::from_utf8_lossy(&json));
    println!("read: {:?}", TicketOpened::from_json(&json)?);
    Ok(())
}

#[test]
fn the_contract_is_current() -> Result<(), evolvent::code_first::Error> {
    evolvent::code_first::Source::of_event::<TicketOpened>().sync()
}
