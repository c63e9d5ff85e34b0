// An event's type as a value: its contract, its three readings, its writer and its Standard Schema.

import { readDocument } from "./document.js";
import { EventError, Fault, type Path, type Secrets, toError } from "./fault.js";
import type { Schema } from "./keywords.js";
import type { Read, Reading } from "./reader.js";
import { stringify } from "./stringify.js";
import { expectSize, toText, withoutByteOrderMark } from "./text.js";
import { parseVersion, readingAt, type Version } from "./versions.js";

/** What a contract says about an event, apart from its payload. */
export interface Contract {
  readonly id: string;
  readonly version: string;
  readonly status: "draft" | "stable" | "deprecated" | "removed";
  readonly name?: string;
  /** The event's name in each standard, where that is not its id. */
  readonly wire?: { readonly [standard in "cloudevents" | "oep41" | "oec" | "cdevents" | "mega"]?: string };
  readonly payloadType?: string;
  readonly classification?: { readonly [key in "domain" | "lifecycle" | "category" | "severity" | "scope"]?: string };
  /** A JSON pointer into the payload, as are the two keys. */
  readonly subject?: string;
  readonly partitionKey?: string;
  readonly orderingKey?: string;
  /** Its topics or subjects. The first is the default. */
  readonly channels?: readonly string[];
  /** The earlier versions of this major that are yanked. */
  readonly yanked?: readonly string[];
}

/** An event's type. Each function throws an `EventError` for what it refuses. */
export interface EventType<T> {
  readonly contract: Contract;
  /** Reads exactly the payloads that the contract accepts. */
  readonly fromJsonStrict: (json: string | Uint8Array) => T;
  /** Also reads unknown members, enum values and variants. */
  readonly fromJson: (json: string | Uint8Array) => T;
  /** Reads a payload that was written at `version`, such as `"1.2"`. A newer minor may also have relaxed limits. */
  readonly fromJsonAt: (json: string | Uint8Array, version: string | Version) => T;
  /** Reads a value that is already parsed, as `fromJson` does. It gives a copy. */
  readonly fromValue: (value: unknown) => T;
  /** Checks the event strictly, and writes it as compact JSON. */
  readonly toJson: (event: T) => string;
  /** The Standard Schema interface, which validates as `fromValue` does. */
  readonly "~standard": {
    readonly version: 1;
    readonly vendor: "evolvent";
    readonly validate: (value: unknown) => Validated<T>;
    readonly types?: { readonly input: T; readonly output: T };
  };
}

type Validated<T> =
  | { readonly value: T; readonly issues?: undefined }
  | { readonly issues: readonly { readonly message: string; readonly path: Path }[] };

export interface Definition<T> {
  contract: Contract;
  read: Read<T>;
  maxBytes?: number;
  secrets?: Secrets;
  /** Set if the event refers to an older minor of a shared type than the generated type stands for. */
  narrower?: { schema: Schema; newerMembers: readonly string[] };
}

export function defineEvent<T>(definition: Definition<T>): EventType<T> {
  const { contract, maxBytes, secrets } = definition;
  const read = narrowed(definition);
  const refusal = (error: unknown): unknown => (error instanceof Fault ? toError(error, secrets, contract) : error);
  const guarded = <R>(action: () => R): R => {
    try {
      return action();
    } catch (error) {
      throw refusal(error);
    }
  };
  const parse = (json: string | Uint8Array, reading: Reading): T => {
    try {
      expectSize("event", json, maxBytes);
      return readDocument(withoutByteOrderMark(toText(json)), read, reading);
    } catch (error) {
      throw refusal(error);
    }
  };
  const fromValue = (value: unknown): T => guarded(() => parse(stringify(value), "tolerant"));
  const toJson = (event: T): string => {
    if (contract.status === "removed") {
      throw refusal(new Fault("status", "this version is removed: it can be read, but not written"));
    }
    // Checking the text itself leaves no way to write what a reader would refuse.
    const json = guarded(() => stringify(event));
    parse(json, "strict");
    return json;
  };
  const validate = (value: unknown): Validated<T> => {
    try {
      return { value: fromValue(value) };
    } catch (error) {
      if (!(error instanceof EventError)) throw error;
      return { issues: [{ message: `${error.detail} (${error.rule})`, path: error.path }] };
    }
  };
  return {
    contract,
    fromJsonStrict: (json) => parse(json, "strict"),
    fromJson: (json) => parse(json, "tolerant"),
    fromJsonAt: (json, version) =>
      guarded(() => parse(json, readingAt(contract, typeof version === "string" ? parseVersion(version) : version))),
    fromValue,
    toJson,
    "~standard": { version: 1, vendor: "evolvent", validate },
  };
}

function narrowed<T>({ read, narrower }: Definition<T>): Read<T> {
  if (!narrower) return read;
  return (value, at) => {
    const fault = at.reading === "newer" ? undefined : narrower.schema(value, at.reading);
    const event = read(value, at);
    if (fault) throw fault;
    const path = narrower.newerMembers.map((name) => at.newerMembers?.get(name)).find((found) => found);
    if (!path) return event;
    throw new Fault("additionalProperties", "this event refers to a version of the type that has no such member", path);
  };
}

/** A scalar that is a type of its own. The brand exists only for the type checker. */
export type Brand<T, Name extends string> = T & { readonly "~brand": Name };

/** Checks a scalar strictly, and gives it its brand. */
export function brand<T>(value: unknown, read: Read<T>, secrets?: Secrets): T {
  try {
    return readDocument(stringify(value), read, "strict");
  } catch (error) {
    throw error instanceof Fault ? toError(error, secrets) : error;
  }
}

/** What an absent member such as `toString` gives, because every object inherits it. */
export type Inherited<Name> = Name extends keyof typeof Object.prototype ? (typeof Object.prototype)[Name] : object;
