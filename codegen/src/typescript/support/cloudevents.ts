// Sends a typed event as a CloudEvent, and finds the type of one that is received.

import { type Attributes, checkExtensions, type Origin, originOf, toAttributes } from "./attributes.js";
import type { Contract, EventType } from "./event.js";
import { Fault, toError } from "./fault.js";
import { fromMessage, type Message, type Mode, type OutgoingMessage, toMessage } from "./messages.js";
import { stringify } from "./stringify.js";
import { expectSize } from "./text.js";
import { has, type Members } from "./values.js";
import { readingOf } from "./versions.js";

declare const crypto: { getRandomValues(bytes: Uint8Array): Uint8Array };

export interface EncodeOptions {
  /** Who sends the event, as a URI reference such as `/shop/orders`. */
  source: string;
  /** The default is `structured`, where the body has everything. `http` and `kafka` put the attributes in headers. */
  mode?: Mode;
  /** The default is a random UUID. */
  id?: string;
  /** The default is now. */
  time?: Date | string;
  /** The default is the value that the contract's `subject` points to. */
  subject?: string;
  /** Further attributes, such as `traceparent` or `correlationid`. */
  extensions?: { readonly [name: string]: string | number | boolean | undefined };
  /** The size of the largest body to write. The default is 16 MiB. */
  maxBytes?: number;
}

export interface DecodeOptions {
  /** Reads the payload as `fromJsonStrict` does, whatever version it states. */
  strict?: boolean;
  /** The size of the largest body to read. The default is 16 MiB. */
  maxBytes?: number;
}

export interface Received<Kind extends string, T> {
  kind: Kind;
  data: T;
  attributes: Attributes;
}

/** An event of a type or a major version that was not generated. */
export interface UnknownEvent {
  kind: "$unknown";
  /** The message as it was given, to pass on or to store. */
  raw: Message;
  attributes: Attributes;
}

type Readable<T = unknown> = Pick<EventType<T>, "contract" | "fromJsonAt" | "fromJsonStrict">;
type Table = Readonly<Record<string, Readable>>;

/** A variant for each event of a table, and the unknown one. */
export type Decoded<Events extends Table> =
  | { [Kind in keyof Events & string]: Received<Kind, ReturnType<Events[Kind]["fromJsonAt"]>> }[keyof Events & string]
  | UnknownEvent;

/** Checks an event, and puts it in a CloudEvent. Throws an `EventError` if either cannot be written. */
export function encode<T>(type: EventType<T>, event: NoInference<T>, options: EncodeOptions): OutgoingMessage {
  const json = type.toJson(event);
  const { contract } = type;
  const { source, mode = "structured", id = randomUuid(), time = new Date() } = options;
  const extensions = { ...options.extensions };
  const key = (extensions["partitionkey"] ??= scalarAt(event, contract.partitionKey));
  try {
    checkExtensions(extensions);
    const attributes = toAttributes([
      ["specversion", "1.0"],
      ["id", id],
      ["source", source],
      ["type", `${contract.wire?.cloudevents ?? contract.id}.v${parseInt(contract.version, 10)}`],
      ["time", typeof time === "string" ? time : (time.toJSON() ?? String(time))],
      ["subject", options.subject ?? scalarAt(event, contract.subject)],
      ["dataversion", contract.version],
      ...Object.entries(extensions),
      ["datacontenttype", "application/json"],
    ]);
    const message = toMessage(mode, attributes, json);
    expectSize("message", message.body, options.maxBytes);
    return { ...message, ...(typeof key === "string" && { key }) };
  } catch (error) {
    throw error instanceof Fault ? toError(error, [], contract) : error;
  }
}

/** Keeps an event from widening the type that it is checked against. */
type NoInference<T> = [T][T extends unknown ? 0 : never];

/** Reads a CloudEvent as one of `events`. Throws an `EventError` if it is no CloudEvent, or breaks its contract. */
export function decode<Events extends Table>(
  events: Events,
  message: Message,
  options?: DecodeOptions,
): Decoded<Events> {
  if (typeof message === "string" || message instanceof Uint8Array) {
    throw new TypeError("expected a message, as in `{ body, headers }`, found only a body");
  }
  try {
    expectSize("message", message.body ?? "", options?.maxBytes);
    const { attributes, payload } = fromMessage(message);
    const origin = originOf(attributes);
    const route = find(events, origin);
    if (!route) return { kind: "$unknown", raw: message, attributes };
    const [kind, type] = route;
    const data = options?.strict ? type.fromJsonStrict(payload()) : type.fromJsonAt(payload(), origin.version);
    return { kind, data, attributes } as Decoded<Events>;
  } catch (error) {
    throw error instanceof Fault ? toError(error) : error;
  }
}

type Route = readonly [string, Readable];

/** For each table, its events by the standard and their name in it, the newest first. */
const indexes = new WeakMap<Table, Map<string, Route[]>>();

function find(events: Table, { name, version, isOep41 }: Origin): Route | undefined {
  const index = indexes.get(events) ?? indexOf(events);
  indexes.set(events, index);
  const standards = isOep41 ? ["oep41", "cloudevents"] : ["cloudevents", "oep41"];
  const named = standards.flatMap((standard) => index.get(`${standard} ${name}`) ?? []);
  return named.find(([, type]) => readingOf(type.contract, version) !== undefined);
}

function indexOf(events: Table): Map<string, Route[]> {
  const index = new Map<string, Route[]>();
  const newestFirst = (left: Contract, right: Contract): number =>
    right.version.localeCompare(left.version, "en", { numeric: true });
  for (const route of Object.entries(events).sort(([, left], [, right]) =>
    newestFirst(left.contract, right.contract),
  )) {
    const { id, wire } = route[1].contract;
    for (const key of [`cloudevents ${wire?.cloudevents ?? id}`, `oep41 ${wire?.oep41 ?? id}`]) {
      index.set(key, [...(index.get(key) ?? []), route]);
    }
  }
  return index;
}

/** The text of the string, number or boolean that a JSON pointer leads to. */
function scalarAt(event: unknown, pointer: string | undefined): string | undefined {
  if (pointer === undefined) return undefined;
  let value = event;
  for (const step of pointer.split("/").slice(1)) {
    const name = step.replace(/~1/g, "/").replace(/~0/g, "~");
    value =
      typeof value === "object" && value !== null && has(value as Members, name) ? (value as Members)[name] : null;
  }
  if (typeof value === "string") return value || undefined;
  return ["number", "bigint", "boolean"].includes(typeof value) ? stringify(value) : undefined;
}

/** `crypto.randomUUID` would do, but a browser has it only on secure pages. */
function randomUuid(): string {
  const random = crypto.getRandomValues(new Uint8Array(36));
  return "xxxxxxxx-xxxx-4xxx-yxxx-xxxxxxxxxxxx".replace(/[xy]/g, (mark, index: number) => {
    const digit = (random[index] ?? 0) % 16;
    return (mark === "x" ? digit : 8 + (digit % 4)).toString(16);
  });
}
