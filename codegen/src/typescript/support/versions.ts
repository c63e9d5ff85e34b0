// How the version that an event was written at decides its reading.

import { Fault } from "./fault.js";
import type { Reading } from "./reader.js";

/** The major, the minor and the patch, as far as they are known. */
export type Version = readonly (number | undefined)[];

interface Versioned {
  readonly version: string;
  readonly yanked?: readonly string[];
}

/** Takes one to three numbers. */
export function parseVersion(text: string): Version {
  if (!/^\d{1,19}(?:\.\d{1,19}){0,2}$/.test(text)) {
    throw new Fault("version", `expected a version such as 1.2.0, found ${JSON.stringify(text)}`);
  }
  return text.split(".").map(Number);
}

export function agrees(wire: Version, version: Version): boolean {
  return wire.every((part, index) => part === undefined || part === version[index]);
}

/** `undefined` for another major. Before 1.0.0 each minor is a major of its own. */
export function readingOf(contract: Versioned, wire: Version): Reading | undefined {
  const ours = parseVersion(contract.version);
  const minor = ours[0] === 0 ? 2 : 1;
  if (!agrees(wire.slice(0, minor), ours)) return undefined;
  const isYanked = wire[1] !== undefined && contract.yanked?.some((version) => agrees(wire, parseVersion(version)));
  return isYanked || (wire[minor] ?? Infinity) > (ours[minor] ?? 0) ? "newer" : "tolerant";
}

export function readingAt(contract: Versioned, wire: Version): Reading {
  const reading = readingOf(contract, wire);
  if (reading) return reading;
  const shown = [0, 1, 2].map((index) => wire[index] ?? "x").join(".");
  throw new Fault("version", `the event is of another major version, ${shown}`);
}
