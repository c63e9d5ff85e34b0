// Envelopes in each mode, and dispatch.

import assert from "node:assert/strict";
import { test } from "node:test";

import { decode, encode, type Message } from "./events/index.js";
import { ParcelSent } from "./events/parcel_sent/v1.js";
import { fault } from "./refusal.js";

const parcel: ParcelSent = { code: 'é "1%', weight: 2n ** 64n - 1n };
const options = { source: "/depot", id: "1", time: "2031-03-09T08:15:00.123456789+01:00" };

function structured(members: object): Message {
  return {
    body: JSON.stringify({ specversion: "1.0", id: "1", source: "/depot", type: "parcel.sent.v1", ...members }),
  };
}

test("each mode carries the event and its attributes", () => {
  for (const mode of ["structured", "http", "kafka"] as const) {
    const message = encode(ParcelSent, parcel, { ...options, mode, extensions: { tenant: "a" } });
    assert.equal(message.key, "18446744073709551615");
    assert.deepEqual(decode(message), {
      kind: "ParcelSentV1",
      data: parcel,
      attributes: {
        ...options,
        specversion: "1.0",
        type: "parcel.sent.v1",
        subject: parcel.code,
        dataversion: "1.1.0",
        tenant: "a",
        partitionkey: message.key,
        datacontenttype: "application/json",
      },
    });
  }
});

test("HTTP headers are escaped, and Kafka's are not", () => {
  assert.equal(encode(ParcelSent, parcel, { ...options, mode: "http" }).headers["ce-subject"], "%C3%A9%20%221%25");
  assert.equal(encode(ParcelSent, parcel, { ...options, mode: "kafka" }).headers["ce_subject"], parcel.code);
});

test("headers may come from fetch or from a Kafka client", () => {
  const http = encode(ParcelSent, parcel, { source: "/depot", mode: "http" });
  const { attributes } = decode({ headers: new Headers(http.headers), body: http.body });
  assert.match(attributes.id, /^[0-9a-f]{8}-[0-9a-f]{4}-4[0-9a-f]{3}-[89ab][0-9a-f]{3}-[0-9a-f]{12}$/);
  const kafka = encode(ParcelSent, parcel, { ...options, mode: "kafka" });
  const headers = Object.fromEntries(Object.entries(kafka.headers).map(([name, text]) => [name, Buffer.from(text)]));
  assert.equal(decode({ headers, body: Buffer.from(kafka.body) }).attributes.subject, parcel.code);
  assert.equal(
    fault(() => decode({ headers: { ...headers, ce_id: ["1", "2"] }, body: kafka.body })),
    "header",
  );
});

test("the stated version decides the reading", () => {
  const data = { code: "123456789" };
  assert.equal(
    fault(() => decode(structured({ data, dataversion: "1.1.0" }))),
    "/code maxLength",
  );
  assert.equal(
    fault(() => decode(structured({ data, minorversion: 0 }))),
    "/code maxLength",
  );
  assert.equal(decode(structured({ data, dataversion: "1.2.0" })).kind, "ParcelSentV1");
  assert.equal(decode(structured({ data_base64: btoa(JSON.stringify(data)) })).kind, "ParcelSentV1");
  assert.equal(
    fault(() => decode(structured({ data, dataversion: "1.2.0" }), { strict: true })),
    "/code maxLength",
  );
});

test("the payload is found among strings with any number of escapes", () => {
  const data = { code: '"},\\' };
  const event = decode(structured({ note: "\n".repeat(7_000_000), other: { data: 1 }, data, last: '"data":' }));
  assert.deepEqual(event.kind === "ParcelSentV1" && event.data, data);
});

test("the size of a message is limited", () => {
  const message = structured({ type: "parcel.lost.v1", data: "a".repeat(16 << 20) });
  assert.throws(() => decode(message), { rule: "size", message: /^the message has \d+ bytes/ });
  assert.equal(decode(message, { maxBytes: 17 << 20 }).kind, "$unknown");
  assert.throws(() => encode(ParcelSent, parcel, { ...options, maxBytes: 100 }), { rule: "size" });
});

test("data is JSON if its content type says so", () => {
  const read = (datacontenttype: string): string =>
    decode(structured({ datacontenttype, data_base64: btoa('{"code":"a"}') })).kind;
  for (const type of ["text/json", "Application/X+JSON; charset=utf-8"]) assert.equal(read(type), "ParcelSentV1");
  for (const type of ["text/plain", "a+json", "/".repeat(1 << 20)]) {
    assert.throws(() => read(type), { rule: "datacontenttype" });
  }
});

test("another type or major is a value", () => {
  for (const type of ["parcel.lost.v1", "parcel.sent.v2", "constructor"]) {
    const message = structured({ type });
    const event = decode(message);
    assert.ok(event.kind === "$unknown" && event.raw === message && event.attributes.type === type);
  }
});

test("what CloudEvents forbids is refused", () => {
  assert.equal(
    fault(() => decode(structured({ id: undefined }))),
    "/id required",
  );
  assert.equal(
    fault(() => decode(structured({ specversion: "0.3" }))),
    "/specversion specversion",
  );
  assert.equal(
    fault(() => decode(structured({}))),
    "data",
  );
  assert.equal(
    fault(() => decode({ body: "{" })),
    "json",
  );
  assert.equal(
    fault(() => encode(ParcelSent, parcel, { source: "a b" })),
    "/source uri-reference",
  );
  assert.equal(
    fault(() => encode(ParcelSent, parcel, { ...options, subject: "a\r\nb" })),
    "/subject string",
  );
  assert.equal(
    fault(() => encode(ParcelSent, parcel, { ...options, extensions: { type: "a" } })),
    "extension",
  );
});

test("a caller without types is told of a wrong mode or message", () => {
  assert.throws(() => encode(ParcelSent, parcel, { ...options, mode: "binary" as never }), /not "binary"/);
  assert.throws(() => decode(structured({}).body as never), /found only a body/);
});
