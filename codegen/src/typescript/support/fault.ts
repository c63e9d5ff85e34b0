// What is wrong with a value, and the error that a program sees.

import { excerpt } from "./values.js";

/** The names and indices that lead to a part of a value. */
export type Path = readonly (string | number)[];

/** Shows a value in a message, or hides it. */
type Show = (value: unknown) => string;

/** A broken rule. It is cheap, because most faults only rule out a branch and are never worded. */
export class Fault {
  readonly rule: string;
  readonly words: (show: Show) => string;
  readonly path: Path;

  constructor(rule: string, words: string | ((show: Show) => string), path: Path = []) {
    this.rule = rule;
    this.words = typeof words === "string" ? () => words : words;
    this.path = path;
  }

  /** The same fault, seen from further out. */
  within(...path: Path): Fault {
    return new Fault(this.rule, this.words, [...path, ...this.path]);
  }
}

export function expected(rule: string, wanted: string, found: unknown): Fault {
  return new Fault(rule, (show) => `expected ${wanted}, found ${show(found)}`);
}

/** For a count of items or members, which is never sensitive. */
export function miscount(rule: string, wanted: string, count: number): Fault {
  return new Fault(rule, `expected ${wanted}, found ${count}`);
}

/** The refusal of an event or a message. */
export class EventError extends Error {
  override readonly name = "EventError";
  /** The id and the version of the contract, unless the fault is in the envelope. */
  readonly event: { readonly id: string; readonly version: string } | undefined;
  /** The JSON pointer to the value that is wrong. */
  readonly pointer: string;
  /** The same as a list. */
  readonly path: Path;
  /** The keyword that is broken, such as `maxLength`, or else `json`, `range`, `size`, `depth` or `version`. */
  readonly rule: string;
  /** What was expected and what was found. */
  readonly detail: string;

  constructor(
    rule: string,
    detail: string,
    path: Path = [],
    event?: { readonly id: string; readonly version: string },
  ) {
    const pointer = path.map((step) => `/${String(step).replace(/~/g, "~0").replace(/\//g, "~1")}`).join("");
    const place = (event ? `${event.id} ${event.version}: ` : "") + (pointer ? `at ${pointer}: ` : "");
    super(`${printable(place + detail)} (${rule})`);
    this.event = event && { id: event.id, version: event.version };
    this.pointer = pointer;
    this.path = path;
    this.rule = rule;
    this.detail = detail;
  }
}

/** Escapes what could break a line or steer a terminal. */
export function printable(text: string): string {
  const short: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };
  const escape = (char: string): string => short[char] ?? `\\u{${char.charCodeAt(0).toString(16)}}`;
  return text.replace(/[\p{Cc}\p{Cs}\u2028-\u202e\u2066-\u2069]/gu, escape);
}

/**
 * Where a type has sensitive values. Each row is a state, a step of a path, and the state that it leads to. The step
 * is a name, or for any other step whether its name is sensitive. A path starts in state 1, and in 0 nothing is hidden.
 */
export type Secrets = readonly (readonly [number, string | boolean, number])[];

const REDACTED = "<redacted>";
const RULES_ABOUT_NAMES = ["additionalProperties", "unevaluatedProperties", "propertyNames"];

/** Words a fault, with nothing sensitive in it. */
export function toError(fault: Fault, secrets: Secrets = [], event?: EventError["event"]): EventError {
  let state = secrets.length > 0 ? 1 : 0;
  let isNameHidden = false;
  const path = fault.path.map((step) => {
    const row = secrets.find(([from, name]) => from === state && (typeof name === "boolean" || name === String(step)));
    state = row?.[2] ?? 0;
    isNameHidden = row?.[1] === true;
    return isNameHidden ? REDACTED : step;
  });
  const quotesName = isNameHidden && RULES_ABOUT_NAMES.includes(fault.rule);
  const show = state === 0 ? excerpt : () => REDACTED;
  return new EventError(
    fault.rule,
    quotesName ? "a member of this name is not allowed here" : fault.words(show),
    path,
    event,
  );
}
