//! Converts `order.placed` from 1.x to 2.x and back. Only this module uses the deprecated type.
#![allow(deprecated)]

use evolvent::{Downgrade, Error, Required, Upgrade};
use shop::events::order_placed::{v1, v2};

/// The shop's conversions between major versions.
pub struct Steps;

impl Upgrade<v1::OrderPlaced, v2::OrderPlaced> for Steps {
    fn upgrade(&self, old: v1::OrderPlaced) -> Result<v2::OrderPlaced, Error> {
        // 1.x does not say which products were ordered.
        let mut new = Required::<v2::OrderPlaced> { order_id: old.order_id, lines: vec![], total: old.total }.build();
        new.coupon = old.coupon;
        Ok(new)
    }
}

impl Downgrade<v2::OrderPlaced, v1::OrderPlaced> for Steps {
    fn downgrade(&self, new: &v2::OrderPlaced) -> Result<v1::OrderPlaced, Error> {
        let quantity = new.lines.iter().try_fold(0_u64, |sum, line| sum.checked_add(line.quantity));
        let quantity = quantity.ok_or_else(|| Error::conversion("the order has too many items to count"))?;
        let mut old = Required::<v1::OrderPlaced> { order_id: new.order_id, total: new.total.clone() }.build();
        old.quantity = (quantity > 0).then_some(quantity);
        old.coupon = new.coupon.clone();
        Ok(old)
    }
}
