use evolvent::Required;
use shop::events::order_placed::v2::Money;

fn main() {
    Required::<Money> { amount: 1999 }.build();
}
