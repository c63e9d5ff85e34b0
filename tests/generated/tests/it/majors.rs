//! Reading across major versions.
#![allow(deprecated)]

use evolvent::{Downgrade, Error, Upgrade, Version, WireVersion};
use generated_tests::Cents;
use generated_tests::custom::invoice_sent::{AnyVersion, v1, v2, v3};

use crate::fault;

struct Steps {
    currency: &'static str,
}

impl Upgrade<v1::InvoiceSent, v2::InvoiceSent> for Steps {
    fn upgrade(&self, old: v1::InvoiceSent) -> Result<v2::InvoiceSent, Error> {
        Ok(v2::InvoiceSent::new(old.0))
    }
}

impl Upgrade<v2::InvoiceSent, v3::InvoiceSent> for Steps {
    fn upgrade(&self, old: v2::InvoiceSent) -> Result<v3::InvoiceSent, Error> {
        let amount = old.cents.try_into().map_err(Error::conversion)?;
        Ok(v3::InvoiceSent::new(Cents { amount, currency: self.currency.into() }))
    }
}

impl Downgrade<v3::InvoiceSent, v2::InvoiceSent> for Steps {
    fn downgrade(&self, new: &v3::InvoiceSent) -> Result<v2::InvoiceSent, Error> {
        new.total.amount.try_into().map(v2::InvoiceSent::new).map_err(Error::conversion)
    }
}

impl Downgrade<v2::InvoiceSent, v1::InvoiceSent> for Steps {
    fn downgrade(&self, new: &v2::InvoiceSent) -> Result<v1::InvoiceSent, Error> {
        Ok(v1::InvoiceSent(new.cents))
    }
}

const STEPS: Steps = Steps { currency: "EUR" };

#[test]
fn any_version_is_read_as_the_newest() {
    let latest = |json: &str, version| AnyVersion::from_json_at(json.as_bytes(), version)?.into_latest(&STEPS);
    let expected = v3::InvoiceSent::new(Cents { amount: 7, currency: "EUR".into() });
    for (json, version) in
        [("7", "1"), (r#"{"cents": 7}"#, "2.0.0"), (r#"{"total": {"amount": 7, "currency": "EUR"}}"#, "3.4")]
    {
        assert_eq!(latest(json, version).as_ref(), Ok(&expected));
    }
    assert_eq!(fault(latest(r#"{"cents": 101}"#, "2.0")), "/cents maximum");
    assert_eq!(latest(r#"{"cents": 101}"#, "2.1").unwrap().total.amount, 101);
    assert_eq!(fault(latest("70000", "1.0")), " conversion");
}

#[test]
fn a_version_that_picks_no_major_is_an_error() {
    let error = AnyVersion::from_json_at(b"7", "4.0").unwrap_err();
    assert_eq!(error.message(), "version 4.0.x is of another major; this program has 1.0.0, 2.0.0, 3.0.0");
    assert_eq!(fault(AnyVersion::from_json_at(b"7", WireVersion::default())), " version");
    assert_eq!(fault(AnyVersion::from_json_at(b"7", "one")), " version");
}

#[test]
fn the_steps_lead_back_but_a_removed_major_is_not_written() {
    let third = AnyVersion::from(v3::InvoiceSent::new(Cents { amount: 7, currency: "EUR".into() }));
    let second = third.to_previous(&STEPS).unwrap().unwrap();
    assert_eq!((second.version(), second.to_json().unwrap()), (Version::new(2, 0, 0), br#"{"cents":7}"#.to_vec()));
    let first = second.to_previous(&STEPS).unwrap().unwrap();
    assert_eq!(fault(first.to_json()), " status");
    assert_eq!(first.to_previous(&STEPS), Ok(None));
}
