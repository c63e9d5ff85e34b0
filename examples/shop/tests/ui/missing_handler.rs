use shop::shipping::events::Incoming;

fn handle(event: Incoming) {
    match event {
        Incoming::OrderPlacedV2(_) => {}
        Incoming::PaymentCapturedV1(_) => {}
        Incoming::Unknown(_) => {}
    }
}

fn main() {}
