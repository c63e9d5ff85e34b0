//! Our BSON against the `bson` crate's, on seeded values.

use bson::{Bson, doc};
use evolvent::Descriptor;
use evolvent::envelope::{Format, Mode, RawEvent};
use fastrand::Rng;

use crate::*;

fn text(random: &mut Rng, alphabet: &str) -> String {
    let alphabet: Vec<char> = alphabet.chars().collect();
    (0..random.usize(..6)).map(|_| *random.choice(&alphabet).unwrap()).collect()
}

fn value(random: &mut Rng, depth: u32) -> Bson {
    match random.u8(..if depth == 0 { 6 } else { 8 }) {
        0 => Bson::Null,
        1 => random.bool().into(),
        2 => (random.i32(..) >> random.u32(..32)).into(),
        3 => Bson::Int64(if random.bool() { random.i64(1 << 31..) } else { random.i64(..-(1 << 31)) }),
        4 => Some(f64::from_bits(random.u64(..))).filter(|number| number.is_finite()).unwrap_or(2.0).into(),
        5 => text(random, "a\0\"\\\né😀").into(),
        6 => (0..random.usize(..12)).map(|_| value(random, depth - 1)).collect(),
        _ => object(random, depth - 1).into(),
    }
}

fn object(random: &mut Rng, depth: u32) -> bson::Document {
    (0..random.usize(..5)).map(|_| (text(random, "ab.\"é"), value(random, depth))).collect()
}

#[test]
fn both_read_what_the_other_writes() {
    let contract = Descriptor::new("parcel.sent", "1.0.0".parse().unwrap());
    let mut random = Rng::with_seed(41);
    for _ in 0..500 {
        let attributes = object(&mut random, 3);
        let time = bson::DateTime::from_millis(random.i64(-(1 << 40)..1 << 42));
        let theirs = doc! {"protocol": "mega", "version": 1, "event": {"name": "a", "timestamp": time, "attributes": &attributes}};
        let bytes = theirs.to_vec().unwrap();
        let read = RawEvent::decode(&bytes).unwrap();
        assert_eq!(read.metadata.time, time.try_to_rfc3339_string().unwrap().parse().ok());
        assert_eq!(
            serde_json::from_str::<Value>(read.json().unwrap()).unwrap(),
            serde_json::to_value(&attributes).unwrap()
        );

        let ours = RawEvent::new(&contract, full_metadata(), read.json().unwrap().as_bytes()).unwrap();
        let written = ours.encode(Format::Mega.mode(Mode::Bson)).unwrap();
        let back = bson::Document::from_reader(written.body()).unwrap();
        assert_eq!(back.get_document("event").unwrap().get_document("attributes").unwrap(), &attributes);
    }
}
