// Times checked reading beside its peers, as multiples of `JSON.parse`. Start it with `./run`.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";

import { Ajv2020 } from "ajv/dist/2020.js";
import formats from "ajv-formats";
import { parse } from "yaml";
import { z } from "zod";

import { events, type EventType } from "./events/index.js";
import { batch, order, shipment } from "./samples.js";

type Read = (json: string) => unknown;

const ROUNDS = 200;
const BYTES_PER_ROUND = 200_000;
/** With fewer, a reader gains from following another that has just run the same code on the same text. */
const LEAST_REPEATS = 20;

/** A contract's file, with each `$ref` replaced by the file that it names. */
function load(file: string): Record<string, object> {
  const inline = (_: unknown, value: unknown): unknown =>
    typeof value === "object" && value !== null && "$ref" in value
      ? load(resolve(dirname(file), String(value.$ref)))
      : value;
  return parse(readFileSync(file, "utf8"), inline) as Record<string, object>;
}

function readers<T>(type: EventType<T>): Record<string, Read> {
  const schema = load(`bench/codec/contracts/events/${type.contract.id}/1.0.0.yaml`)["payload"] ?? {};
  const ajv = formats(new Ajv2020()).compile(schema);
  // zod's `uuid` also demands version bits, which the format does not, so it gets the pattern of its `guid`.
  const guid = `"pattern":${JSON.stringify(z.regexes.guid.source)}`;
  const zod = z.fromJSONSchema(JSON.parse(JSON.stringify(schema).replaceAll('"format":"uuid"', guid)));
  const compiled = z.compile(zod);
  return {
    "JSON.parse": (json) => JSON.parse(json),
    fromJson: type.fromJson,
    fromJsonStrict: type.fromJsonStrict,
    "Ajv with formats": (json) => {
      const value: unknown = JSON.parse(json);
      if (!ajv(value)) throw new Error("refused");
      return value;
    },
    zod: (json) => zod.parse(JSON.parse(json)),
    "zod, compiled": (json) => compiled.parse(JSON.parse(json)),
  };
}

function nanoseconds(read: Read, json: string): number {
  const repeats = Math.max(LEAST_REPEATS, Math.ceil(BYTES_PER_ROUND / json.length));
  const start = performance.now();
  for (let count = 0; count < repeats; count++) read(json);
  return ((performance.now() - start) * 1e6) / repeats;
}

/** The text as a program gets it, decoded from bytes. */
function received(json: string): string {
  return Buffer.from(json).toString();
}

const cases: [string, Record<string, Read>][] = [
  [received(order), readers(events.OrderPlacedV1)],
  [received(shipment), readers(events.ShipmentDispatchedV1)],
  [received(batch), readers(events.StockCountedV1)],
];

// Each reader must give the event back, and must refuse one whose first UUID is spoilt. Running all of them before
// any is timed also leaves the engine as a program with several events would.
for (const [json, all] of cases) {
  for (const [name, read] of Object.entries(all)) {
    assert.deepEqual(read(json), JSON.parse(json), name);
    if (name !== "JSON.parse") assert.throws(() => read(json.replace("-", "_")), name);
    for (let round = 0; round < 20; round++) nanoseconds(read, json);
  }
}

console.log(`| bytes | ${Object.keys(cases[0]?.[1] ?? {}).join(" | ")} |`);
for (const [json, all] of cases) {
  // The readers take turns, and the fastest batch of each counts.
  const rounds = Array.from({ length: ROUNDS }, () => Object.values(all).map((read) => nanoseconds(read, json)));
  const [bare = NaN, ...others] = Object.keys(all).map((_, column) =>
    Math.min(...rounds.map((times) => times[column] ?? NaN)),
  );
  const ratios = others.map((time) => (time / bare).toFixed(2));
  console.log(`| ${Buffer.byteLength(json)} | ${(bare / 1000).toFixed(2)} µs | ${ratios.join(" | ")} |`);
}
