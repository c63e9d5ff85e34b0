// Parsed JSON values: their types, their equality and their text in a message.

import { Exact, isNumber, normalNumber } from "./numbers.js";

/** Any JSON. An integer that a `number` cannot hold is a `bigint`. */
export type Json = null | boolean | number | bigint | string | Json[] | JsonObject;

export interface JsonObject {
  [name: string]: Json;
}

/** An object whose members are not yet checked. */
export type Members = Record<string, unknown>;

const EXCERPT_LENGTH = 60;

export function isObject(value: unknown): value is Members {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Exact);
}

/** Whether the object itself has the member. Every object inherits `constructor` and `toString`. */
export function has(object: Members, name: string): boolean {
  return Object.prototype.hasOwnProperty.call(object, name);
}

/** Sets a member. Assigning to `__proto__` would set the prototype instead. */
export function define(object: Members, name: string, value: unknown): void {
  if (name !== "__proto__") object[name] = value;
  else Object.defineProperty(object, name, { value, enumerable: true, writable: true, configurable: true });
}

/** The length in code points. */
export function length(text: string): number {
  let count = text.length;
  for (let index = 0; index < text.length; index++) {
    if ((text.charCodeAt(index) & 0xfc00) === 0xdc00) count--;
  }
  return count;
}

// A code point takes one or two units, so most strings need no counting.
export function isShorter(text: string, least: number): boolean {
  return text.length < 2 * least && length(text) < least;
}

export function isLonger(text: string, most: number): boolean {
  return text.length > most && length(text) > most;
}

/** JSON text that is the same for two values exactly when JSON Schema takes them for equal. */
export function normalText(value: unknown): string {
  if (isNumber(value)) return normalNumber(value);
  if (Array.isArray(value)) return `[${value.map(normalText).join()}]`;
  if (!isObject(value)) return JSON.stringify(value);
  const names = Object.keys(value).sort();
  return `{${names.map((name) => `${JSON.stringify(name)}:${normalText(value[name])}`).join()}}`;
}

/** The values of an `enum`. */
export class Listed {
  private readonly strings = new Set<string>();
  private readonly others = new Set<string>();

  constructor(values: readonly unknown[]) {
    for (const value of values) {
      if (typeof value === "string") this.strings.add(value);
      else this.others.add(normalText(value));
    }
  }

  has(value: unknown): boolean {
    return typeof value === "string" ? this.strings.has(value) : this.others.has(normalText(value));
  }
}

/** The start of a value's JSON. */
export function excerpt(value: unknown): string {
  const points = Array.from(compact(value).slice(0, 2 * EXCERPT_LENGTH + 2));
  return points.length > EXCERPT_LENGTH ? `${points.slice(0, EXCERPT_LENGTH).join("")}…` : points.join("");
}

function compact(value: unknown): string {
  if (value instanceof Exact) return value.text;
  if (Array.isArray(value)) return `[${value.slice(0, EXCERPT_LENGTH).map(compact).join()}]`;
  if (!isObject(value)) return typeof value === "string" ? JSON.stringify(value) : String(value);
  const names = Object.keys(value).slice(0, EXCERPT_LENGTH);
  return `{${names.map((name) => `${JSON.stringify(name)}:${compact(value[name])}`).join()}}`;
}
