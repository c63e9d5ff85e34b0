use evolvent::{Required, Uuid};
use shop::events::payment_captured::v1::PaymentCaptured;
use shop::events::refund_issued::v1::RefundIssued;

fn refund(payment: PaymentCaptured) -> RefundIssued {
    Required::<RefundIssued> {
        refund_id: Uuid::new_v4(),
        payment_id: payment.order_id,
        order_id: payment.payment_id,
        amount: payment.amount,
    }
    .build()
}

fn main() {}
