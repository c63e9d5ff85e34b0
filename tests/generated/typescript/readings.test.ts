// The three readings, and the types that a program sees.

import assert from "node:assert/strict";
import { test } from "node:test";

import type { StandardSchemaV1 } from "@standard-schema/spec";

import { NamesRead } from "./events/names_read/v1.js";
import { Cents, NumbersRead } from "./events/numbers_read/v1.js";
import { ParcelBilled } from "./events/parcel_billed/v1.js";
import { ParcelSent } from "./events/parcel_sent/v1.js";
import { fault, refusal } from "./refusal.js";

test("only a newer minor may pass a limit", () => {
  const json = '{"code":"123456789"}';
  assert.equal(
    fault(() => ParcelSent.fromJson(json)),
    "/code maxLength",
  );
  for (const known of ["1.0.0", "1.1"])
    assert.equal(
      fault(() => ParcelSent.fromJsonAt(json, known)),
      "/code maxLength",
    );
  for (const newer of ["1.2.0", "1"]) assert.equal(ParcelSent.fromJsonAt(json, newer).code, "123456789");
  for (const other of ["2.0.0", "v1"])
    assert.equal(
      fault(() => ParcelSent.fromJsonAt(json, other)),
      "version",
    );
});

test("an unknown value or member is read, but the value is not written", () => {
  const event = ParcelSent.fromJson('{"code":"A","speed":"warp","gift":true}');
  assert.deepEqual(event, { code: "A", speed: "warp", gift: true });
  assert.equal(refusal(() => ParcelSent.toJson(event)).detail, 'expected one of "fast", "slow", found "warp"');
  assert.equal(ParcelSent.toJson({ ...event, speed: "fast" }), '{"code":"A","speed":"fast","gift":true}');
});

test("a closed object drops what it does not allow, and a map keeps further entries", () => {
  const json = '{"constructor":"a","gift":true,"shared":{"x-a":1,"y":2,"z":"3"}}';
  assert.equal(
    fault(() => NamesRead.fromJsonStrict(json)),
    "/gift additionalProperties",
  );
  assert.deepEqual(NamesRead.fromJson(json), { constructor: "a", shared: { "x-a": 1, y: 2 } });
});

test("a tagged union narrows, and keeps an unknown variant", () => {
  const describe = ({ to }: ParcelSent): unknown => {
    switch (to?.kind) {
      case "home":
        return to.street.toUpperCase();
      case "$unknown":
        return to.raw["kind"];
      default:
        return to?.locker;
    }
  };
  const json = '{"code":"A","to":{"kind":"drone","pad":7}}';
  assert.equal(describe(ParcelSent.fromJson('{"code":"A","to":{"kind":"home","street":"a"}}')), "A");
  assert.equal(describe(ParcelSent.fromJson(json)), "drone");
  assert.equal(JSON.stringify(ParcelSent.fromJson(json)), json);
  assert.equal(
    fault(() => ParcelSent.fromJsonStrict(json)),
    "/to/kind oneOf",
  );
  assert.equal(
    fault(() => ParcelSent.toJson(ParcelSent.fromJson(json))),
    "/to/kind oneOf",
  );
});

test("an untagged union takes the branch whose integer holds the value", () => {
  const grams = (amount: number): unknown => ParcelSent.fromJson(`{"code":"A","size":{"grams":${amount}}}`).size?.grams;
  assert.deepEqual([255, 256].map(grams), [255, 256n]);
});

test("keywords that no type expresses are checked", () => {
  assert.equal(refusal(() => ParcelSent.toJson({ code: "A", fee: {} })).detail, 'the member "weight" is missing');
  assert.equal(
    fault(() => ParcelSent.fromJsonAt('{"code":"A","position":[1]}', "1.2")),
    "/position minItems",
  );
});

test("each event checks a shared type by the minor that it refers to", () => {
  const fee = { currency: "NOK", tax: true };
  assert.equal(ParcelBilled.toJson({ fee }), '{"fee":{"currency":"NOK","tax":true}}');
  assert.equal(
    fault(() => ParcelSent.toJson({ code: "A", weight: 1n, fee })),
    "/fee/currency const",
  );
  assert.equal(
    fault(() => ParcelSent.toJson({ code: "A", weight: 1n, fee: { tax: true } })),
    "/fee/tax additionalProperties",
  );
  assert.deepEqual(ParcelSent.fromValue({ code: "A", weight: 1, fee }).fee, fee);
});

test("a branded scalar is checked where it is made and where it is used", () => {
  assert.equal(NumbersRead.toJson({ cents: Cents(5) }), '{"cents":5}');
  assert.equal(
    fault(() => Cents(-1)),
    "minimum",
  );
  assert.equal(
    fault(() => NumbersRead.toJson({ cents: Cents(0) })),
    "/cents minimum",
  );
  // @ts-expect-error A plain number is no `Cents`.
  NumbersRead.toJson({ cents: 5 });
});

test("an event is a Standard Schema, and leaves its input alone", () => {
  const schema: StandardSchemaV1<ParcelSent> = ParcelSent;
  const input = { code: "A", weight: 5 };
  assert.deepEqual(schema["~standard"].validate(input), { value: { code: "A", weight: 5n } });
  assert.equal(input.weight, 5);
  assert.deepEqual(schema["~standard"].validate({ code: "A", position: [1, "2"] }), {
    issues: [{ message: 'expected number, found "2" (type)', path: ["position", 1] }],
  });
});
