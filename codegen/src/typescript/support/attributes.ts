// The attributes of a CloudEvent, and what CloudEvents 1.0 allows in them.

import { expected, Fault } from "./fault.js";
import { isDateTime, isUri, isUriReference } from "./formats.js";
import { define, has, type Members } from "./values.js";
import { agrees, type Version } from "./versions.js";

/** A CloudEvent's attributes under their wire names. From headers, every extension is a string. */
export interface Attributes {
  specversion: "1.0";
  id: string;
  source: string;
  type: string;
  time?: string;
  subject?: string;
  datacontenttype?: string;
  dataschema?: string;
  [extension: string]: unknown;
}

const FORBIDDEN_CHARACTER = /[\p{Cc}\p{Cs}\p{Noncharacter_Code_Point}]/u;
const BAD_TEXT = "a string must have no line break or other control character, and no noncharacter";
const TRACEPARENT = /^00-(?!0{32})[0-9a-f]{32}-(?!0{16})[0-9a-f]{16}-[0-9a-f]{2}$/;
const TEXT_EXTENSIONS = ["partitionkey", "correlationid", "causationid", "traceparent", "tracestate"];
/** The names that the event or an option of `encode` gives a value. */
const TAKEN = [
  "specversion",
  "id",
  "source",
  "type",
  "time",
  "subject",
  "datacontenttype",
  "dataversion",
  "minorversion",
];

/** The rule, the test and the words for each attribute that has a form of its own. */
const FORMS = new Map<string, [string, (text: string) => boolean, string]>([
  ["specversion", ["specversion", (text) => text === "1.0", 'the specversion "1.0"']],
  ["source", ["uri-reference", isUriReference, "a URI reference"]],
  ["time", ["timestamp", isDateTime, "an RFC 3339 time such as 2026-03-01T10:30:00+01:00"]],
  ["dataschema", ["uri", isUri, "an absolute URI"]],
]);
const CORE = [...FORMS.keys(), "id", "type", "subject", "datacontenttype"];

function coreFault(name: string, value: unknown): Fault | undefined {
  const [rule, isValid, wanted] = FORMS.get(name) ?? [];
  if (typeof value !== "string" && name !== "specversion") return expected("type", "a string", value);
  if (value === "" && rule !== "specversion" && rule !== "timestamp") {
    return expected("non-empty", "a string that is not empty", value);
  }
  if (rule && wanted) return typeof value === "string" && isValid?.(value) ? undefined : expected(rule, wanted, value);
  return FORBIDDEN_CHARACTER.test(String(value)) ? new Fault("string", BAD_TEXT) : undefined;
}

/** Checks the attributes of the standard itself. An ill-formed extension does not stop an event from being read. */
export function toAttributes(entries: Iterable<readonly [string, unknown]>): Attributes {
  const attributes: Members = {};
  for (const [name, value] of entries) {
    if (value === null || value === undefined) continue;
    const fault = CORE.includes(name) ? coreFault(name, value) : undefined;
    if (fault) throw fault.within(name);
    define(attributes, name, value);
  }
  const absent = ["specversion", "id", "source", "type"].find((name) => !has(attributes, name));
  if (absent) throw new Fault("required", `CloudEvents requires \`${absent}\``, [absent]);
  return attributes as Attributes;
}

/** Refuses extensions that must not be written. */
export function checkExtensions(extensions: Members): void {
  for (const [name, value] of Object.entries(extensions)) {
    const why = value === undefined ? undefined : extensionFault(name, value);
    if (why) throw new Fault("extension", `the extension ${JSON.stringify(name)} cannot be written: ${why}`);
  }
  const { traceparent, tracestate } = extensions;
  if (traceparent !== undefined && !TRACEPARENT.test(String(traceparent))) {
    throw expected("traceparent", "00-<32 hex>-<16 hex>-<2 hex> with ids other than zero", traceparent);
  }
  if (traceparent === undefined && tracestate !== undefined) {
    throw new Fault("tracestate", "there is a tracestate, but no traceparent");
  }
}

function extensionFault(name: string, value: unknown): string | undefined {
  if (!/^[a-z0-9]+$/.test(name) || name === "data") return "a name has only a-z and 0-9, and is not `data`";
  if (TAKEN.includes(name)) return "it comes from the event or from an option";
  if (typeof value === "string" && FORBIDDEN_CHARACTER.test(value)) return BAD_TEXT;
  if (TEXT_EXTENSIONS.includes(name) && (typeof value !== "string" || value === "")) {
    return "it must be a string that is not empty";
  }
  const isScalar =
    typeof value === "string" || typeof value === "boolean" || (typeof value === "number" && value === (value | 0));
  return isScalar ? undefined : "a value is a string, a boolean or a 32-bit integer";
}

/** What the attributes say of an event's contract. */
export interface Origin {
  /** The type without its `.v1`. */
  name: string;
  version: Version;
  /** Whether it follows Open edX's profile, in which a contract may have another name. */
  isOep41: boolean;
}

export function originOf({ type, dataversion, minorversion }: Attributes): Origin {
  const [, name = type, major] = /^(.+)\.v(\d{1,19})$/s.exec(type) ?? [];
  const isMinor = ["string", "number"].includes(typeof minorversion) && /^\d+$/.test(String(minorversion));
  const minor = isMinor && Number(minorversion) < 2 ** 31 ? Number(minorversion) : undefined;
  const isStated = typeof dataversion === "string" && /^\d+\.\d+\.\d+$/.test(dataversion);
  const stated = isStated ? dataversion.split(".").map(Number) : undefined;
  const partial = [major === undefined ? undefined : Number(major), minor];
  // Where they disagree, the type and `minorversion` count.
  const version = stated && agrees(partial, stated) ? stated : partial;
  return { name, version, isOep41: minor !== undefined || (!stated && /^org\.(?:open)?edx\./.test(type)) };
}
