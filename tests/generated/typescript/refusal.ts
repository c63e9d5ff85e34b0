import assert from "node:assert/strict";

import { EventError } from "./events/index.js";

/** The error that `action` throws. */
export function refusal(action: () => unknown): EventError {
  try {
    action();
  } catch (error) {
    assert.ok(error instanceof EventError, String(error));
    return error;
  }
  return assert.fail("nothing was refused");
}

/** The pointer and the rule of that error. */
export function fault(action: () => unknown): string {
  const { pointer, rule } = refusal(action);
  return `${pointer} ${rule}`.trim();
}
