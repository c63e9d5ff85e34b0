// What the reader of each type calls. A reader checks a parsed value, changes it in place, and throws a `Fault`.

import { expected, Fault, type Path } from "./fault.js";
import { isDateTime } from "./formats.js";
import { compare, Exact, holds, isInteger, isNumber, type Numeric, toBigInt } from "./numbers.js";
import { MAX_DEPTH, tooDeep } from "./parse.js";
import { define, has, isObject, type Json, type Members } from "./values.js";

/**
 * `strict` is exactly what the contract accepts. `tolerant` also takes unknown members, enum values and variants.
 * `newer` also takes values past a bound, a length or a pattern, which a newer minor may have relaxed.
 */
export type Reading = "strict" | "tolerant" | "newer";

export type Read<T> = (value: unknown, at: Reader) => T;

/** Below this a `number` has fewer than 15 digits. */
const LEAST_NORMAL = 1e-307;

/** The state of one read: how strict it is, and where in the value it stands. */
export class Reader {
  // `declare` keeps a compiler for an older target from defining each field through a slow helper.
  declare reading: Reading;
  /** Whether a number was read that `JSON.parse` may have rounded to zero, or nearly. */
  declare sawZero: boolean;
  /** Each member that only a newer minor of its shared type declares, with where it was met first. */
  declare newerMembers: Map<string, Path> | undefined;
  declare private readonly steps: (string | number)[] | undefined;
  declare private depth: number;

  /** A read whose fault will not be reported saves time by keeping no path. */
  constructor(reading: Reading, keepsPath: boolean) {
    this.reading = reading;
    this.sawZero = false;
    this.newerMembers = undefined;
    this.steps = keepsPath ? [] : undefined;
    this.depth = 0;
  }

  get path(): Path {
    return this.steps?.slice(0, this.depth) ?? [];
  }

  openObject(value: unknown): Members {
    if (!isObject(value)) throw expected("type", "object", value);
    this.open();
    return value;
  }

  openArray(value: unknown): unknown[] {
    if (!Array.isArray(value)) throw expected("type", "array", value);
    this.open();
    return value;
  }

  private open(): void {
    if (this.depth === MAX_DEPTH) throw tooDeep();
    this.depth++;
  }

  /** Moves to a member or an item of what was opened last. */
  enter(step: string | number, value: unknown): unknown {
    if (this.steps !== undefined) this.steps[this.depth - 1] = step;
    return value;
  }

  close(): void {
    this.depth--;
  }

  expectString(value: unknown): asserts value is string {
    if (typeof value !== "string") throw expected("type", "string", value);
  }

  expectBoolean(value: unknown): void {
    if (typeof value !== "boolean") throw expected("type", "boolean", value);
  }

  expectNull(value: unknown): void {
    if (value !== null) throw expected("type", "null", value);
  }

  expectNothing(value: unknown): void {
    throw expected("false", "no value", value);
  }

  expectInteger(value: unknown, type: string): asserts value is Numeric {
    if (value === 0) this.sawZero = true;
    else if (!Number.isSafeInteger(value)) expectLongInteger(value, type);
  }

  expectNumber(value: unknown): asserts value is Numeric {
    if (!isNumber(value)) throw expected("type", "number", value);
    const size = Math.abs(toFloat(value));
    if (size < LEAST_NORMAL) this.sawZero = true;
    else if (size === Infinity) throw pastRange(value, "f64");
  }

  expectTimestamp(text: string): void {
    if (!isDateTime(text)) throw expected("format", "a date-time such as 2031-03-09T08:15:00Z", text);
    if (text.length > 39 && /\.\d{18}0*[1-9]/.test(text)) {
      throw new Fault("format", "a timestamp holds at most 18 digits after the seconds");
    }
  }

  /** Reads any JSON. It changes nothing in place, so that checks can still look at the value. */
  json(value: unknown): Json {
    if (isNumber(value)) {
      this.expectNumber(value);
      return rawNumber(value);
    }
    if (typeof value !== "object" || value === null) return value as Json;
    this.open();
    let result = value as Members;
    for (const step of Array.isArray(value) ? value.keys() : Object.keys(value)) {
      const part = this.enter(step, (value as Members)[step]);
      const read = this.json(part);
      if (read === part) continue;
      if (result === value) result = (Array.isArray(value) ? [...value] : { ...value }) as Members;
      define(result, String(step), read);
    }
    this.close();
    return result as Json;
  }

  /** The tag of a tagged union's value. */
  tag(value: unknown, name: string): string {
    if (!isObject(value)) throw expected("type", "object", value);
    if (!has(value, name)) throw missing(value, [name]);
    const tag = value[name];
    if (typeof tag !== "string") throw expected("type", "string", tag).within(name);
    return tag;
  }

  /**
   * Refuses or drops a member that a closed object does not allow. A map keeps it if `readEntry` takes its value,
   * since a newer minor may have relaxed the pattern of the names.
   */
  undeclared(rule: string, object: Members, name: string, readEntry?: Read<unknown>): void {
    if (this.reading === "strict") throw new Fault(rule, "the contract declares no such member");
    const { reading, depth } = this;
    if (readEntry) {
      try {
        this.reading = "newer";
        object[name] = readEntry(object[name], this);
        return;
      } catch (error) {
        if (!(error instanceof Fault)) throw error;
      } finally {
        this.reading = reading;
        this.depth = depth;
      }
    }
    this.skip(object[name], depth);
    delete object[name];
  }

  private skip(value: unknown, depth: number): void {
    if (typeof value === "number") this.sawZero ||= Math.abs(value) < LEAST_NORMAL;
    if (!Array.isArray(value) && !isObject(value)) return;
    if (depth === MAX_DEPTH) throw tooDeep();
    for (const part of Object.values(value)) this.skip(part, depth + 1);
  }

  /** Notes a member that some events' minor of this shared type does not have. */
  noteNewer(member: string): void {
    if (this.reading !== "strict" || this.newerMembers?.has(member)) return;
    (this.newerMembers ??= new Map()).set(member, this.path);
  }
}

/** A number in raw JSON. The result is the same from either parser, though only the exact one gives an `Exact`. */
function rawNumber(value: Numeric): number | bigint {
  const nearest = toFloat(value);
  if (Math.abs(nearest) <= MAX_SAFE || !isInteger(value)) return nearest;
  if (value instanceof Exact && /^-?\d+$/.test(value.text)) return BigInt(value.text);
  // One such as 6.02e23 is a float in Rust too.
  if (Math.abs(nearest) >= 2 ** 64 && compare(nearest, value) === 0) return nearest;
  return toBigInt(value) ?? nearest;
}

function expectLongInteger(value: unknown, type: string): void {
  if (!isInteger(value)) throw expected("type", "integer", value);
  if (!holds("i128", value) && !holds("u128", value)) throw pastRange(value, type);
}

function pastRange(value: Numeric, type: string): Fault {
  return new Fault("range", (show) => `${show(value)} is past the range of ${type}`);
}

export function raise(fault: Fault | undefined): void {
  if (fault) throw fault;
}

/** Gives a value the type that it has been checked for. */
export function checked<T>(value: unknown): T {
  return value as T;
}

export const MAX_SAFE = Number.MAX_SAFE_INTEGER;

/** Refuses an integer that its type, or a `number`, cannot hold. */
export function expectRange(value: Numeric, least: number, most: number, type: string): void {
  if (typeof value !== "number" || value < least || value > most) throw outOfRange(value, type);
}

function outOfRange(value: Numeric, type: string): Fault {
  return pastRange(value, holds(type, value) ? "a JavaScript number" : type);
}

export function toWide(value: Numeric, type: string): bigint {
  const whole = toBigInt(value);
  if (whole === undefined || !holds(type, value)) throw pastRange(value, type);
  return whole;
}

export function toFloat(value: Numeric): number {
  return typeof value === "number" ? value : Number(value.text);
}

/** The fault of an object that lacks one of these members. */
export function missing(object: Members, names: readonly string[]): Fault {
  return new Fault("required", `the required member \`${names.find((name) => !has(object, name))}\` is missing`);
}

export function expectDependent(object: Members, trigger: string, name: string): void {
  if (has(object, trigger) && !has(object, name)) {
    throw new Fault("dependentRequired", `\`${name}\` is missing, which \`${trigger}\` requires`);
  }
}

/** Makes `JSON.stringify` and `toJson` see an unknown variant as it was received. */
export function unknownVariant<T extends object>(variant: T, raw: Json): T {
  return "toJSON" in variant ? variant : Object.defineProperty(variant, "toJSON", { value: () => raw });
}
