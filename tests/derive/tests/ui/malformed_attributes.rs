use evolvent::Event;

#[derive(Event)]
struct NoAttribute;

#[derive(Event)]
#[event]
struct NoList;

#[derive(Event)]
#[event(version = "1.1.0")]
struct NoId;

#[derive(Event)]
#[event(id = "order.placed")]
struct NoVersion;

#[derive(Event)]
#[event(id = "order.placed", verison = "1.1.0")]
struct Misspelt;

#[derive(Event)]
#[event(id = "order.placed", version = "1.1.0", topic = "orders")]
struct Unknown;

#[derive(Event)]
#[event(id = "order.placed", id = "order.paid", version = "1.1.0")]
struct Twice;

#[derive(Event)]
#[event(id = "order.placed", version = 1.1)]
struct NotAString;

#[derive(Event)]
#[event(id, version = "1.1.0")]
struct NoValue;

#[derive(Event)]
#[event(id = "order.placed", version = "1.1")]
struct TwoNumbers;

#[derive(Event)]
#[event(id = "order.placed", version = "1.1.0", code_first = true)]
struct FlagWithValue;

#[derive(Event)]
#[event(id = "order.placed", version = "1.1.0")]
struct OnAField {
    #[event(id = "order_id")]
    id: String,
}

fn main() {}
