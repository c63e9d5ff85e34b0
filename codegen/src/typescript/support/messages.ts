// A CloudEvent as a message: structured, or in the binary mode of HTTP or Kafka.

import { type Attributes, toAttributes } from "./attributes.js";
import { expected, Fault } from "./fault.js";
import { Parser } from "./parse.js";
import { toText, withoutByteOrderMark } from "./text.js";
import { has, isObject } from "./values.js";

declare function atob(base64: string): string;

type HeaderValue = string | Uint8Array | readonly (string | Uint8Array)[] | null | undefined;

/** A message as an HTTP server or a Kafka client gives it. `headers` may be an object, a `Map` or fetch's `Headers`. */
export interface Message {
  readonly headers?: { readonly [name: string]: HeaderValue } | Iterable<readonly [string, HeaderValue]> | undefined;
  readonly body: string | Uint8Array | null | undefined;
}

export interface OutgoingMessage {
  headers: Record<string, string>;
  body: string;
  /** The value that the contract's `partition_key` points to, for a Kafka record's key. */
  key?: string;
}

export type Mode = "structured" | "http" | "kafka";

export interface Envelope {
  attributes: Attributes;
  /** Gives the payload's JSON. It throws if the event has none, which is no fault in an event that is unknown. */
  payload: () => string | Uint8Array;
}

type Header = readonly [string, string | Uint8Array];

const FAMILY = "application/cloudevents";
const PREFIXES = { http: "ce-", kafka: "ce_" };

export function toMessage(mode: Mode, attributes: Attributes, json: string): OutgoingMessage {
  if (mode === "structured") {
    const body = `${JSON.stringify(attributes).slice(0, -1)},"data":${json}}`;
    return { headers: { "content-type": `${FAMILY}+json; charset=utf-8` }, body };
  }
  if (!has(PREFIXES, mode)) {
    throw new RangeError(`the mode must be "structured", "http" or "kafka", not ${JSON.stringify(mode)}`);
  }
  const headers: Record<string, string> = {};
  for (const [name, value] of Object.entries(attributes)) {
    const text = String(value);
    if (name === "datacontenttype") headers["content-type"] = text;
    else headers[PREFIXES[mode] + name] = mode === "http" ? text.replace(/[^!#$&-~]+/gu, encodeURIComponent) : text;
  }
  return { headers, body: json };
}

export function fromMessage({ headers: given = {}, body }: Message): Envelope {
  const entries = Symbol.iterator in given ? [...given] : Object.entries(given);
  const headers = entries.flatMap(([name, values]) =>
    [values ?? []].flat().map((it): Header => [name.toLowerCase(), it]),
  );
  const contentType = headers.find(([name]) => name === "content-type");
  const format = contentType ? essence(headerText(contentType)) : "";
  if (format === FAMILY || format === `${FAMILY}+json`) return fromDocument(body ?? "");
  if (format.startsWith(FAMILY)) {
    throw new Fault(
      "unsupported-format",
      `unsupported format ${JSON.stringify(format)}: only one CloudEvent in JSON is read`,
    );
  }
  const prefixOf = (start: string): string | undefined =>
    Object.values(PREFIXES).find((prefix) => headers.some(([name]) => name.startsWith(prefix + start)));
  const prefix = prefixOf("specversion") ?? prefixOf("");
  return prefix ? fromHeaders(headers, prefix, body ?? "") : fromDocument(body ?? "");
}

function fromHeaders(headers: Header[], prefix: string, body: string | Uint8Array): Envelope {
  const hasContentType = headers.some(([name]) => name === "content-type");
  const texts = new Map<string, string>();
  for (const header of headers) {
    const isContentType = header[0] === "content-type";
    const name = isContentType ? "datacontenttype" : header[0].slice(prefix.length);
    if (!isContentType && (!header[0].startsWith(prefix) || (hasContentType && name === "datacontenttype"))) continue;
    if (texts.has(name)) throw badHeader(header, "is repeated");
    texts.set(name, headerText(header, prefix === PREFIXES.http && !isContentType));
  }
  const attributes = toAttributes(texts);
  return { attributes, payload: () => opaqueJson(attributes, body) };
}

function headerText(header: Header, isEscaped = false): string {
  let text: string;
  let decoded: string;
  try {
    text = toText(header[1]);
    decoded = isEscaped ? unescaped(text.trim()) : text;
  } catch {
    throw badHeader(header, "is not UTF-8");
  }
  if (/[\r\n]/.test(text)) throw badHeader(header, "has a line break in its value");
  return decoded;
}

/** Undoes double quoting, then percent-decodes once. */
function unescaped(text: string): string {
  const unquoted = /^"(.*)"$/s.exec(text)?.[1]?.replace(/\\(.)/gs, "$1") ?? text;
  return unquoted.replace(/(?:%[0-9a-f]{2})+/gi, decodeURIComponent);
}

function badHeader([name]: Header, why: string): Fault {
  return new Fault("header", `the header ${JSON.stringify(name)} ${why}`);
}

function fromDocument(body: string | Uint8Array): Envelope {
  const text = withoutByteOrderMark(toText(body));
  let document: unknown;
  try {
    document = JSON.parse(text);
  } catch {
    throw new Fault("json", new Parser(text).fault?.words ?? "the message is not JSON");
  }
  if (!isObject(document)) throw new Fault("type", "a CloudEvent must be a JSON object");
  const { data, data_base64: base64, ...rest } = document;
  const attributes = toAttributes(Object.entries(rest));
  if (base64 !== undefined && base64 !== null) {
    if (has(document, "data")) throw new Fault("data", "`data` and `data_base64` exclude each other", ["data_base64"]);
    const bytes = fromBase64(base64);
    return { attributes, payload: () => opaqueJson(attributes, bytes) };
  }
  const isText = typeof data === "string" && !isJson(attributes.datacontenttype ?? "application/json");
  return {
    attributes,
    payload: () => (isText ? opaqueJson(attributes, data) : (dataText(text) ?? opaqueJson(attributes, ""))),
  };
}

/** The text of `data` in a well-formed document. Writing the parsed value again would round its long numbers. */
function dataText(document: string): string | undefined {
  let [depth, name, start] = [0, "", 0];
  let found: string | undefined;
  for (let index = 0; index < document.length; index++) {
    const token = document[index];
    if (token === '"') {
      const end = closingQuote(document, index);
      if (depth === 1 && start === 0) name = document.slice(index, end + 1);
      index = end;
    } else if (depth === 1 && token === ":") start = index + 1;
    else if (depth === 1 && (token === "," || token === "}")) {
      if (name !== "" && JSON.parse(name) === "data") found = document.slice(start, index);
      start = 0;
    }
    depth += Number(token === "[" || token === "{") - Number(token === "]" || token === "}");
  }
  return found;
}

/** Where a well-formed string ends. A pattern for it would fill the engine's stack on a long one with many escapes. */
function closingQuote(text: string, opening: number): number {
  let index = opening + 1;
  while (text[index] !== '"') index += text[index] === "\\" ? 2 : 1;
  return index;
}

/** Text or bytes that hold the payload, unless the content type says that they are something else. */
function opaqueJson({ datacontenttype }: Attributes, data: string | Uint8Array): string | Uint8Array {
  if (data.length === 0) throw new Fault("data", "the event has no data");
  if (datacontenttype === undefined || isJson(datacontenttype)) return data;
  throw expected("datacontenttype", "JSON data", datacontenttype);
}

function fromBase64(text: unknown): Uint8Array {
  if (typeof text !== "string" || text.length % 4 !== 0 || !/^[A-Za-z0-9+/]*={0,2}$/.test(text)) {
    throw new Fault("base64", "not padded base64", ["data_base64"]);
  }
  return Uint8Array.from(atob(text), (char) => char.charCodeAt(0));
}

/** The media type without its parameters. */
function essence(contentType: string): string {
  return contentType.replace(/;.*/s, "").trim().toLowerCase();
}

function isJson(contentType: string): boolean {
  const mediaType = essence(contentType);
  return mediaType.includes("/") && /[/+]json$/.test(mediaType);
}
