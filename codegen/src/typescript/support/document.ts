// Reads a whole JSON text with a type's reader. `JSON.parse` does the parsing wherever it is sure to be exact.

import { Fault } from "./fault.js";
import { mayUnderflow, needsCare, Parser } from "./parse.js";
import { type Read, Reader, type Reading } from "./reader.js";

/** Throws a `Fault`, with its whole path. */
export function readDocument<T>(text: string, read: Read<T>, reading: Reading): T {
  if (!needsCare(text)) {
    const at = new Reader(reading, false);
    try {
      const value = read(JSON.parse(text), at);
      if (!at.sawZero || !mayUnderflow(text)) return value;
    } catch {
      // The careful way decides, and finds the fault that comes first in the text.
    }
  }
  const parsed = new Parser(text);
  try {
    return readParsed(parsed, read, reading);
  } catch (error) {
    if (parsed.hasIndexNames) readParsed(new Parser(text, true), read, reading);
    throw error;
  }
}

function readParsed<T>({ value, fault: broken }: Parser, read: Read<T>, reading: Reading): T {
  const at = new Reader(reading, true);
  let result: T;
  try {
    result = read(value, at);
  } catch (error) {
    // Engines name the error of a full stack differently.
    const isTooDeep = error instanceof Error && ["RangeError", "InternalError"].includes(error.name);
    if (isTooDeep) throw broken ?? new Fault("limit", "checking the value takes too many steps");
    if (!(error instanceof Fault)) throw error;
    throw earlier(error.within(...at.path), broken, at);
  }
  if (broken) throw broken;
  return result;
}

/** Of a reader's fault and the place where the text is broken, the one that a streaming reader would meet first. */
function earlier(fault: Fault, broken: Fault | undefined, at: Reader): Fault {
  const { path } = at;
  if (!broken || path.some((step, index) => step !== broken.path[index])) return fault;
  const isSkipped = ["type", "false", "anyOf"].includes(fault.rule);
  return isSkipped ? new Fault(broken.rule, broken.words, path) : broken;
}
