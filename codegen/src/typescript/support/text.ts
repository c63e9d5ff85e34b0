// Text and its UTF-8 bytes.

import { Fault } from "./fault.js";

// Every browser, worker and server has these, but no part of TypeScript's library that they all use declares them.
declare const TextDecoder: new (label: string, options: object) => { decode(bytes: Uint8Array): string };
declare const TextEncoder: new () => { encode(text: string): Uint8Array };

const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

export function toText(data: string | Uint8Array): string {
  try {
    return typeof data === "string" ? data : decoder.decode(data);
  } catch {
    throw new Fault("json", "JSON must be text or bytes in UTF-8");
  }
}

export function withoutByteOrderMark(text: string): string {
  return text.charCodeAt(0) === 0xfeff ? text.slice(1) : text;
}

export function expectSize(what: "event" | "message", data: string | Uint8Array, limit = 16 << 20): void {
  // A code unit takes at most three bytes, so most texts need no counting.
  if (data.length * 3 <= limit) return;
  const size = typeof data === "string" ? new TextEncoder().encode(data).length : data.length;
  if (size > limit) throw new Fault("size", `the ${what} has ${size} bytes, and the limit is ${limit}`);
}
