//! Reading a message where the broker left it.

use std::borrow::Cow;

use evolvent::envelope::{Data, Envelope, Format, Message, MessageRef, Mode, RawEvent, Reader};

use crate::fixtures::{Parcel, encodings, full_metadata, write};

evolvent::any_event! {
    #[derive(Debug)]
    enum Later {
        Parcel(Parcel<2, 0>),
    }
}

#[test]
fn borrowed_parts_read_as_the_whole_message_does_and_the_payload_stays_in_place() {
    for encoding in encodings() {
        let sent = write(full_metadata(), encoding).unwrap();
        let headers: Vec<_> = sent.headers().collect();
        let borrowed = MessageRef::new(sent.body()).with_headers(&headers);
        assert_eq!(Envelope::<Parcel>::decode(borrowed).unwrap(), Envelope::decode(&sent).unwrap());

        let raw = RawEvent::decode(borrowed).unwrap();
        let is_in_place = matches!(raw.data(), Data::Json(Cow::Borrowed(text))
            if sent.body().as_ptr_range().contains(&text.as_ptr()));
        let is_bson = [Mode::Bson, Mode::Base64Bson].iter().any(|&mode| encoding == Format::Mega.mode(mode));
        assert_eq!(is_in_place, !is_bson, "{encoding:?}");
    }
}

#[test]
fn an_unknown_event_keeps_the_key_the_headers_and_a_missing_body() {
    let headers: [(&str, &[u8]); 5] =
        [("ce_specversion", b"1.0"), ("ce_id", b"e1"), ("ce_source", b"/a"), ("ce_type", b"a.v1"), ("x", b"\xff")];
    for (borrowed, owned) in [(MessageRef::default(), Message::default()), (MessageRef::new(b""), Message::new(""))] {
        match Later::decode(borrowed.with_headers(&headers).with_key(b"k")).unwrap().event {
            Later::Unknown(unknown) => assert_eq!(unknown.into_message(), owned.with_headers(headers).with_key("k")),
            known => panic!("{known:?}"),
        }
    }
}

#[test]
fn borrowed_headers_count_against_the_limit() {
    let sent = write(full_metadata(), Format::Oec).unwrap();
    let (reader, message) = (Reader::new().limit(sent.body().len() + 2), MessageRef::new(sent.body()));
    assert!(reader.raw(message.with_headers(&[("a", b"b")])).is_ok());
    assert_eq!(reader.raw(message.with_headers(&[("a", b"bc")])).unwrap_err().rule(), "size");
}
