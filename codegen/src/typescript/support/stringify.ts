// Writes JSON. Unlike `JSON.stringify`, it takes a `bigint`, and never turns a value into `null` or `{}`.

import { Fault } from "./fault.js";
import { MAX_DEPTH, tooDeep } from "./parse.js";
import type { Members } from "./values.js";

/** Throws a `Fault` for what JSON cannot hold. A member that is `undefined` is left out. */
export function stringify(given: unknown, depth = 0): string {
  const value = hasToJson(given) ? given.toJSON() : given;
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "number") return numberText(value);
  if (typeof value === "bigint" || typeof value === "boolean" || value === null) return String(value);
  const kind = Object.prototype.toString.call(value).slice("[object ".length, -1);
  if (kind !== "Array" && kind !== "Object") {
    throw new Fault("type", `expected a JSON value, found ${value === undefined ? "undefined" : `a ${kind}`}`);
  }
  if (depth === MAX_DEPTH) throw tooDeep();
  if (Array.isArray(value)) return `[${Array.from(value, (item, index) => child(index, item, depth)).join()}]`;
  let members = "";
  for (const [name, member] of Object.entries(value as Members)) {
    if (member !== undefined) members += `,${JSON.stringify(name)}:${child(name, member, depth)}`;
  }
  return `{${members.slice(1)}}`;
}

function child(step: string | number, value: unknown, depth: number): string {
  try {
    return stringify(value, depth + 1);
  } catch (error) {
    throw error instanceof Fault ? error.within(step) : error;
  }
}

function hasToJson(value: unknown): value is { toJSON(): unknown } {
  return typeof value === "object" && value !== null && typeof (value as Members)["toJSON"] === "function";
}

function numberText(value: number): string {
  if (!Number.isFinite(value)) throw new Fault("type", `expected number, found ${value}`);
  const size = Math.abs(value);
  if (size <= Number.MAX_SAFE_INTEGER) return String(value);
  // `String` would pad the digits with zeros, which makes another integer.
  return size < 2 ** 63 ? String(BigInt(value)) : value.toExponential();
}
