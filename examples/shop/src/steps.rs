//! Converts `order.placed` from 1.x to 2.x and back. Only this module uses the deprecated type.
#![allow(deprecated)]

use evolvent::{Downgrade, Error, Upgrade};

use crate::events::order_placed::{v1, v2};

/// The shop's conversions between major versions.
pub struct Steps;

impl Upgrade<v1::OrderPlaced, v2::OrderPlaced> for Steps {
    fn upgrade(&self, old: v1::OrderPlaced) -> Result<v2::OrderPlaced, Error> {
        // 1.x does not say which products were ordered.
        let mut new = v2::OrderPlaced::new(old.order_id, Vec::new(), old.total);
        new.coupon = old.coupon;
        Ok(new)
    }
}

impl Downgrade<v2::OrderPlaced, v1::OrderPlaced> for Steps {
    fn downgrade(&self, new: &v2::OrderPlaced) -> Result<v1::OrderPlaced, Error> {
        let quantity = new.lines.iter().try_fold(0_u64, |sum, line| sum.checked_add(line.quantity));
        let quantity = quantity.ok_or_else(|| Error::conversion("the order has too many items to count"))?;
        let mut old = v1::OrderPlaced::new(new.order_id, new.total.clone());
        old.quantity = (quantity > 0).then_some(quantity);
        old.coupon = new.coupon.clone();
        Ok(old)
    }
}
