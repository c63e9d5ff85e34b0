// Sends and receives CloudEvents, with the generated code or with npm's `cloudevents`. See `cloudevents.rs`.

import { readFileSync } from "node:fs";

import { CloudEvent, HTTP, Kafka } from "cloudevents";

import { decode, encode } from "./shop/index.js";
import { OrderPlaced } from "./shop/order_placed/v2.js";

interface Facts {
  id: string;
  source: string;
  type: string;
  subject: string;
  correlationid: string;
  data: unknown;
}

interface Message {
  headers: Record<string, string>;
  body: string;
}

type Mode = "structured" | "http" | "kafka";
type Request = { is_ours: boolean; mode: Mode } & ({ facts: Facts } | { message: Message });

function send(isOurs: boolean, mode: Mode, facts: Facts): unknown {
  if (isOurs) {
    const { id, source, correlationid } = facts;
    return encode(OrderPlaced, OrderPlaced.fromValue(facts.data), { id, source, mode, extensions: { correlationid } });
  }
  const event = new CloudEvent({ ...facts, datacontenttype: "application/json" });
  const { headers, body } = { structured: HTTP.structured, http: HTTP.binary, kafka: Kafka.binary }[mode](event);
  // For Kafka the package leaves the data for the client to serialise.
  return { headers, body: typeof body === "string" ? body : JSON.stringify(body) };
}

function receive(isOurs: boolean, mode: Mode, message: Message): unknown {
  const factsOf = ({ id, source, type, subject, correlationid }: Record<string, unknown>, data: unknown): unknown => {
    return { id, source, type, subject, correlationid, data };
  };
  if (isOurs) {
    const event = decode(message);
    return factsOf(event.attributes, event.kind === "OrderPlacedV2" ? event.data : event.kind);
  }
  const record = { ...message, key: "", value: message.body };
  const event = (mode === "kafka" ? Kafka.toEvent(record) : HTTP.toEvent(message)) as CloudEvent<unknown>;
  event.validate();
  return factsOf(event, event.data);
}

for (const line of readFileSync(0, "utf8").trimEnd().split("\n")) {
  const request = JSON.parse(line) as Request;
  const { is_ours: isOurs, mode } = request;
  const answer = "facts" in request ? send(isOurs, mode, request.facts) : receive(isOurs, mode, request.message);
  console.log(JSON.stringify(answer));
}
