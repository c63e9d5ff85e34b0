//! Format detection, every codec, and the splitting of files.
//!
//! Nothing may panic, what is written must be readable, and writing that again must change nothing.

#![no_main]

mod mutate;

use std::io;

use evolvent::envelope::{Format, Message, Mode, RawEvent, Reader};
use evolvent::{Descriptor, Version};
use evolvent_cli::files::{Converter, EventFile, Finding, Sink, Supplied, Tally};

const MODES: [Mode; 6] =
    [Mode::Json, Mode::Structured, Mode::HttpBinary, Mode::KafkaBinary, Mode::Bson, Mode::Base64Bson];

evolvent::any_event! {
    enum Nothing {}
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let message = message(input);
    if let Ok(event) = RawEvent::decode(&message) {
        // The input's length picks the mode, so that any example file can be used as a seed unchanged.
        rewrite(event, MODES[input.len() % MODES.len()]);
    }
    let named = Reader::new().format(Format::ALL[input.len() % Format::ALL.len()]);
    let _ = named.read_batch::<Nothing>(&message);
    split(input);
});

libfuzzer_sys::fuzz_mutator!(|buffer: &mut [u8], size: usize, max_size: usize, seed: u32| {
    match mutate::mutate(&buffer[..size], seed).filter(|changed| changed.len() <= max_size) {
        Some(changed) => {
            buffer[..changed.len()].copy_from_slice(&changed);
            changed.len()
        }
        None => libfuzzer_sys::fuzzer_mutate(buffer, size, max_size),
    }
});

/// A body, after `name: value` lines and a blank one if the input starts like a header.
fn message(input: &[u8]) -> Message {
    let blank = input.windows(2).position(|pair| pair == b"\n\n").filter(|_| input.starts_with(b"c"));
    let Some(blank) = blank else { return Message::new(input) };
    let headers = input[..blank].split(|&byte| byte == b'\n').filter_map(|line| {
        let colon = line.iter().position(|&byte| byte == b':')?;
        Some((String::from_utf8_lossy(&line[..colon]), line[colon + 1..].trim_ascii_start()))
    });
    Message::new(&input[blank + 2..]).with_headers(headers)
}

fn rewrite(mut event: RawEvent<'_>, mode: Mode) {
    let _ = (event.metadata.links(), event.metadata.custom_data());
    let mut contract = Descriptor::new("com.example.post.parcel.sent", Version::new(1, 2, 0));
    contract.wire.cdevents = Some("dev.cdeventsx.post-parcel.sent");
    (contract.subject, contract.partition_key) = (Some("/id"), Some("/items/0"));
    event.metadata.id.get_or_insert_with(|| "e1".into());
    let retyped = event.clone().with_contract(&contract);
    for (event, &format) in
        [&event, &retyped].into_iter().flat_map(|event| Format::ALL.iter().map(move |to| (event, to)))
    {
        let Ok(written) = event.convert(format.mode(mode)) else { continue };
        let read = Reader::new().format(format).raw(&written).expect("what was written is readable");
        let read = read.expect("what was written as MEGA is MEGA");
        assert_eq!(read.metadata.id, event.metadata.id);
        if mode == Mode::Json {
            let again = read.convert(format).expect("what was written can be written again");
            assert_eq!(again.body().len(), written.body().len(), "{:?}", String::from_utf8_lossy(written.body()));
        }
    }
}

fn split(mut input: &[u8]) {
    struct OneLineEach;

    impl Sink for OneLineEach {
        fn finding(&mut self, _: &Finding) -> io::Result<()> {
            Ok(())
        }

        fn event(&mut self, line: &[u8]) -> io::Result<()> {
            assert!(!line.contains(&b'\n') && !line.contains(&b'\r'));
            Ok(())
        }
    }

    let limit = if input.len() % 4 == 0 { 100 } else { 1 << 20 };
    let (to, supplied) = (Format::Mega.into(), Supplied::default());
    let mut converter = Converter { catalog: None, from: None, to, supplied, tally: Tally::default() };
    let _ = converter.run(EventFile { name: "-", input: &mut input, limit }, &mut OneLineEach);
}
