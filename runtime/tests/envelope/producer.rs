use std::sync::atomic::{AtomicI64, Ordering};

use evolvent::envelope::{Format, Mode, Producer, RawEvent};
use evolvent::{ErrorKind, Timestamp};

use crate::fixtures::*;

#[test]
fn an_event_gets_a_random_id_the_time_and_its_keys() {
    let before = Timestamp::now();
    let sent = Producer::new("/depot").encode(&parcel::<1, 2>(5)).unwrap();
    assert_eq!(sent.uuid().unwrap().get_version_num(), 4);
    assert!((before..=Timestamp::now()).contains(&RawEvent::decode(&sent).unwrap().metadata.time.unwrap()));
    assert_eq!((&*sent.name, &*sent.wire_type), ("parcel.sent", "com.example.parcel.sent.v1"));
    assert_eq!((sent.partition_key.as_deref(), sent.ordering_key.as_deref()), (Some("5"), Some("P-1")));

    let own = Producer::new("/depot").extension("partitionkey", "k").about("s").encode(&parcel::<1, 2>(5)).unwrap();
    assert_eq!((own.partition_key.as_deref(), own.ordering_key.as_deref()), (Some("k"), Some("s")));
}

#[test]
fn a_child_joins_its_parents_flow_or_starts_one() {
    let producer = Producer::new("/depot");
    let root = producer.wrap(parcel::<1, 2>(5));
    let child = producer.wrap(parcel::<1, 2>(6)).caused_by(&root);
    let grandchild = producer.caused_by(&child).metadata();
    assert_eq!([&child.metadata.correlation_id, &child.metadata.causation_id], [&root.metadata.id; 2]);
    assert_eq!([grandchild.correlation_id, grandchild.causation_id], [root.metadata.id, child.metadata.id]);

    let mut parent = full_metadata();
    let traced = producer.caused_by(&parent).encode(&parcel::<1, 2>(5)).unwrap();
    assert_eq!((traced.traceparent.as_deref(), traced.tracestate.as_deref()), (Some(TRACE), Some("vendor=a")));
    parent.traceparent = Some("nonsense".into());
    assert_eq!(producer.caused_by(&parent).encode(&parcel::<1, 2>(5)).unwrap().tracestate, None);
}

#[test]
fn a_dual_write_takes_the_time_once_and_an_id_each() {
    static SECONDS: AtomicI64 = AtomicI64::new(0);
    let ticking = || Timestamp::from_unix(SECONDS.fetch_add(1, Ordering::Relaxed), 123_456_789).unwrap();
    for encoding in encodings() {
        let producer = Producer::new("/post/depot/web").source_host("h").encoding(encoding).clock(ticking);
        let [old, new] = producer.dual_write(&parcel::<1, 2>(5), &parcel::<2, 0>(5)).unwrap();
        let [old, new] = [&old, &new].map(|sent| RawEvent::decode(sent).unwrap().metadata);
        assert_eq!((old.time, old.version().major, new.version().major), (new.time, Some(1), Some(2)));
        assert_eq!(old.time.unwrap().nanosecond(), 123_456_789);
        assert_ne!(old.id, new.id);
    }
}

#[test]
fn only_the_messages_of_a_dual_write_share_an_occurrence() {
    let read = |sent: &evolvent::envelope::Encoded| RawEvent::decode(sent).unwrap().metadata;
    let occurrence = |sent| read(&sent).occurrence_id().map(String::from);
    for encoding in encodings() {
        let producer = Producer::new("/post/depot/web").source_host("h").encoding(encoding);
        let both = |producer: &Producer| producer.dual_write(&parcel::<1, 2>(5), &parcel::<2, 0>(5)).unwrap();
        let (sent, single) = (both(&producer), producer.encode(&parcel::<2, 0>(5)).unwrap());
        assert_eq!(sent[1].warnings, single.warnings);
        assert_eq!(sent.clone().map(occurrence), [sent[1].id.clone(), sent[1].id.clone()]);
        assert_eq!(read(&single).extension("occurrenceid"), None);
        assert_eq!(occurrence(single.clone()), single.id);

        for later in [producer.caused_by(&read(&sent[0])), Producer::from(read(&sent[0]))] {
            let metadata = later.metadata();
            assert_eq!(metadata.occurrence_id().as_deref(), metadata.id.as_deref());
        }
        let own = both(&producer.extension("occurrenceid", "o-1")).map(occurrence);
        assert_eq!(own, [Some("o-1".to_owned()), Some("o-1".to_owned())]);
    }
}

#[test]
fn an_invalid_or_removed_event_is_not_sent() {
    let producer = producer(Format::Oec);
    assert_eq!(producer.encode(&parcel::<1, 2>(1001)).unwrap_err().kind(), ErrorKind::Invalid);
    assert_eq!(producer.dual_write(&parcel::<1, 2>(5), &parcel::<9, 0>(5)).unwrap_err().rule(), "status");
    assert_eq!(producer.encoding(Format::Oec.mode(Mode::Bson)).encode(&parcel::<1, 2>(5)).unwrap_err().rule(), "mode");
}
