use evolvent::{Event, Part, Uuid};
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize, Event)]
#[event(id = "order.placed", version = "1.1.0")]
struct Order {
    order_id: Uuid,
    total: Money,
}

#[derive(Serialize, Deserialize, Part)]
struct Money {
    amount: String,
    currency: Currency,
    rate: f64,
}

#[derive(Serialize, Deserialize, Part)]
#[serde(rename_all = "UPPERCASE")]
enum Currency {
    Eur,
    Usd,
    Yen,
}

#[derive(Serialize, Deserialize, Event)]
#[event(id = "tree.pruned", version = "1.0.0")]
struct Tree {
    name: String,
    branches: Option<Vec<Branch>>,
}

#[derive(Serialize, Deserialize, Part)]
struct Branch {
    branches: Option<Vec<Branch>>,
    graft: Option<Box<Tree>>,
}

fn main() {}
