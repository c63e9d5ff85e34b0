// The keywords that compiled schemas share. A schema changes nothing, and returns its first fault.

import { expected, Fault, miscount } from "./fault.js";
import type { Reading } from "./reader.js";
import { has, isObject, type Members, normalText } from "./values.js";

export type Outcome = Fault | undefined;
export type Schema = (value: unknown, reading: Reading) => Outcome;

export function accepts(schema: Schema, value: unknown, reading: Reading): boolean {
  return schema(value, reading) === undefined;
}

export function not(schema: Schema, value: unknown): Outcome {
  return accepts(schema, value, "strict") ? new Fault("not", "the value is one that the schema rules out") : undefined;
}

export function required(object: Members, names: readonly string[], trigger?: string): Outcome {
  const name = names.find((wanted) => !has(object, wanted));
  if (name === undefined) return undefined;
  const words = `the member ${JSON.stringify(name)} is missing`;
  if (trigger === undefined) return new Fault("required", words);
  return new Fault("dependentRequired", `${words}, which ${JSON.stringify(trigger)} requires`);
}

export function member(object: Members, name: string, schema: Schema, reading: Reading): Outcome {
  return has(object, name) ? schema(object[name], reading)?.within(name) : undefined;
}

export function forbidden(rule: string, name: string, reading: Reading): Outcome {
  if (reading !== "strict") return undefined;
  return new Fault(rule, `the member ${JSON.stringify(name)} is not allowed here`, [name]);
}

export function propertyNames(object: Members, schema: Schema, reading: Reading): Outcome {
  const name = Object.keys(object).find((key) => !accepts(schema, key, reading));
  if (name === undefined) return undefined;
  return new Fault("propertyNames", `the name ${JSON.stringify(name)} is not allowed here`, [name]);
}

export function items(
  array: unknown[],
  prefix: readonly Schema[],
  rest: Schema | undefined,
  reading: Reading,
): Outcome {
  for (const [index, item] of array.entries()) {
    const fault = (prefix[index] ?? rest)?.(item, reading);
    if (fault) return fault.within(index);
  }
  return undefined;
}

export function uniqueItems(array: unknown[]): Outcome {
  const seen = new Map<string, number>();
  for (const [index, item] of array.entries()) {
    const text = normalText(item);
    if (seen.has(text)) return new Fault("uniqueItems", `items ${seen.get(text)} and ${index} are equal`);
    seen.set(text, index);
  }
  return undefined;
}

export function contains(array: unknown[], schema: Schema, least: number, most: number, reading: Reading): Outcome {
  const count = (how: Reading): number => array.filter((item) => accepts(schema, item, how)).length;
  const found = count("strict");
  if (found < least && (reading === "strict" || count(reading) < least)) {
    return miscount("contains", `at least ${least} of the items to match`, found);
  }
  return found > most ? miscount("maxContains", `at most ${most} of the items to match`, found) : undefined;
}

/** An `anyOf` or a `oneOf`. */
export interface Union {
  rule: "anyOf" | "oneOf";
  /** The member that tells object branches apart. */
  tag?: string;
  /** Each schema, with a test for the types that it can accept, and with its values of the tag. */
  branches: readonly (readonly [Schema, (value: unknown) => boolean, string[]?])[];
}

export function union({ rule, tag, branches }: Union, value: unknown, reading: Reading): Outcome {
  let first: number | undefined;
  for (const [index, [schema]] of branches.entries()) {
    if (!accepts(schema, value, "strict")) continue;
    if (rule === "anyOf") return undefined;
    if (first !== undefined)
      return new Fault(rule, `expected exactly one branch to match, but ${first} and ${index} both do`);
    first = index;
  }
  if (first !== undefined) return undefined;
  const found = tag !== undefined && isObject(value) && has(value, tag) ? value[tag] : undefined;
  if (tag !== undefined && typeof found === "string") {
    const tagged = branches.find(([, , tags]) => tags?.includes(found));
    if (tagged) return tagged[0](value, reading);
    const known = branches.flatMap(([, , tags = []]) => tags.map((name) => JSON.stringify(name)));
    return reading === "strict" ? expected(rule, `one of [${known.join(", ")}]`, found).within(tag) : undefined;
  }
  if (reading !== "strict" && branches.some(([schema]) => accepts(schema, value, reading))) return undefined;
  const [likeliest, other] = branches.filter(([, hasType]) => hasType(value));
  return likeliest && !other ? likeliest[0](value, reading) : unmatched(rule, branches.length, value);
}

export function unmatched(rule: string, count: number, value: unknown): Fault {
  return new Fault(rule, (show) => `none of the ${count} branches matches ${show(value)}`);
}

/** The names of an object's members, or the indices of an array's items, that no keyword has evaluated yet. */
export type Unevaluated = Set<string | number>;
export type Cover = (value: unknown, reading: Reading, left: Unevaluated) => void;

export function coverMembers(left: Unevaluated, isCovered: (name: string) => boolean): void {
  for (const step of left) if (typeof step === "string" && isCovered(step)) left.delete(step);
}

export function coverItems(
  value: unknown,
  left: Unevaluated,
  isCovered: (item: unknown, index: number) => boolean,
): void {
  if (!Array.isArray(value)) return;
  for (const step of left) if (typeof step === "number" && isCovered(value[step], step)) left.delete(step);
}

/** Applies `schema` to each part that `cover` leaves. With no schema such a member is forbidden. */
export function unevaluated(
  value: Members | unknown[],
  cover: Cover,
  schema: Schema | undefined,
  reading: Reading,
): Outcome {
  const left: Unevaluated = new Set<string | number>(Array.isArray(value) ? value.keys() : Object.keys(value));
  cover(value, reading, left);
  for (const step of left) {
    const fault = schema
      ? schema((value as Members)[step], reading)?.within(step)
      : forbidden("unevaluatedProperties", String(step), reading);
    if (fault) return fault;
  }
  return undefined;
}

type Outcomes = Partial<Record<Reading, Outcome>>;

interface Memory {
  ofObjects: WeakMap<object, Outcomes>;
  /** A scalar has no parts, so all of its visits come in a row. */
  scalar: unknown;
  ofScalar: Outcomes;
}

const memories = new WeakMap<Schema, Memory>();

/** Runs a schema once for each value and reading. Branches that reach it again could otherwise take exponential time. */
export function remember(schema: Schema, value: unknown, reading: Reading): Outcome {
  const memory = memories.get(schema) ?? { ofObjects: new WeakMap(), scalar: undefined, ofScalar: {} };
  memories.set(schema, memory);
  let outcomes: Outcomes;
  if (typeof value === "object" && value !== null) {
    outcomes = memory.ofObjects.get(value) ?? {};
    memory.ofObjects.set(value, outcomes);
  } else {
    outcomes = memory.ofScalar = memory.scalar === value ? memory.ofScalar : {};
    memory.scalar = value;
  }
  if (!(reading in outcomes)) outcomes[reading] = schema(value, reading);
  return outcomes[reading];
}
