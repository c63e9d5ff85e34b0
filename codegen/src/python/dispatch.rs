//! The modules that read a CloudEvent as one of several events.

use evolvent_registry::interface::portable;

use super::annotations::union;
use super::code::Code;
use super::literal;
use super::module::{exports, import, preamble, renamed};
use crate::folder::Input;
use crate::selected::Selected;

const DECODE: &str = "Reads a CloudEvent in the structured mode, or in the binary mode of HTTP or Kafka.

The payload is read as by `from_json_at`, with the version that the message states. From a sender that you do not \
trust, ask for `strict`. A type or a major version that is not known here gives an `UnknownEvent`.

Raises:
    EventError: If the message is no CloudEvent or is over `limit` bytes, or its payload is refused.";

/// The module `cloudevents`, for every event.
pub fn any_event(input: &Input<'_>) -> String {
    module(input, "Sends and receives events as CloudEvents.", "AnyEvent", input.versions.iter().collect(), true)
}

/// The module `incoming`, for what one service consumes.
pub fn incoming(input: &Input<'_>) -> Option<String> {
    let consumed = input.options.incoming(input.registry, &input.versions)?;
    Some(module(input, "Receives the events that this service consumes.", "Incoming", consumed, false))
}

fn module(input: &Input<'_>, summary: &str, set: &str, versions: Vec<&Selected<'_>>, can_send: bool) -> String {
    let (settings, mut imports, mut names) = (input.registry.settings(), Code::default(), Vec::new());
    for Selected { contract, interface } in versions {
        let name = portable::variant_name(settings, contract);
        let path = format!(".{}.{}", portable::module_name(settings, &contract.id), contract.major().module());
        imports.append(import(&path, vec![renamed(portable::type_name(&interface.defs[0]), &name)]));
        names.push(name);
    }
    imports.line(format!("from .support.bindings import Headers{}", if can_send { ", Message, Mode" } else { "" }));
    let encode = if can_send { ", encode" } else { "" };
    imports
        .line(format!("from .support.envelopes import MAX_MESSAGE_BYTES, Dispatcher, Envelope, UnknownEvent{encode}"));
    let mut exported = vec![set, "Envelope", "UnknownEvent", "decode"];
    exported.extend(["Message", "Mode", "encode"].into_iter().filter(|_| can_send));
    exported.extend(names.iter().map(String::as_str));

    let mut code = Code::docstring(summary);
    for part in [preamble(), Code::of("from typing import TypeAlias"), imports, exports(exported)] {
        code.paragraph(1, part);
    }
    code.paragraph(
        1,
        Code::of(format!("{set}: TypeAlias = {}", union([&names[..], &["UnknownEvent".into()]].concat()))),
    );
    code.paragraph(1, Code::of(format!("_DISPATCHER = Dispatcher([{}])", literal::list(names))));
    let (mut decode, mut body) = (Code::default(), Code::docstring(DECODE));
    body.line("return _DISPATCHER.decode(body, headers, strict, limit)");
    let parameters = "body: bytes | str | None, headers: Headers | None = None, *, strict: bool = False, limit: int = MAX_MESSAGE_BYTES";
    decode.block(format!("def decode({parameters}) -> Envelope[{set}]"), body);
    code.paragraph(2, decode);
    code.print()
}
