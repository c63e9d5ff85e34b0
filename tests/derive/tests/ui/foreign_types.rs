use evolvent::Event;
use serde::{Deserialize, Serialize};

// Without `Part` its fields are checked at run time, but the containers around it are known.
#[derive(Serialize, Deserialize)]
struct Foreign;

type Maybe<T> = Option<T>;

#[derive(Serialize, Deserialize, Event)]
#[event(id = "order.placed", version = "1.1.0")]
struct Order {
    order_id: Vec<Foreign>,
    total: Maybe<Foreign>,
    quantity: Foreign,
    coupon: Maybe<Foreign>,
}

fn main() {}
