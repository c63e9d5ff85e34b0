use evolvent::{Event, Part};

#[derive(Event)]
#[event(id = "order.placed", version = "1.1.0")]
union Bits {
    integer: u32,
}

#[derive(Part)]
union Nested {
    integer: u32,
}

#[derive(Event)]
#[event(id = "order.placed", version = "1.1.0")]
struct Generic<T> {
    total: T,
}

#[derive(Event)]
#[event(id = "tree.pruned", version = "1.0.0")]
#[serde(rename_all = "Title Case")]
struct BadSerde {
    name: String,
}

fn main() {}
