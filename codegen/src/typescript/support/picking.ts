// Picks the branch of an untagged union: of those that accept a value, the one with the fewest of the worst flaws.

import { accepts, type Schema, unmatched } from "./keywords.js";
import type { Reading } from "./reader.js";
import { has, isObject } from "./values.js";

/** From the worst to the mildest. */
const FLAWS = ["tag", "constant", "range", "unlisted", "undeclared"] as const;

/** One step from a value to some of its parts. */
type Step =
  | { member: string }
  | { membersBut: string[] }
  | { item: number }
  | { itemsFrom: number }
  | { tag: string; values: string[] };

/** A flaw, the way to the parts that can have it, and the test for it. */
type Mark = readonly [(typeof FLAWS)[number], Step[], (value: unknown) => boolean];

export interface Branch {
  schema: Schema;
  marks: Mark[];
}

/** The index of the branch. Throws a `Fault` if none accepts the value. */
export function pick(branches: readonly Branch[], value: unknown, reading: Reading): number {
  const isFlawless = (branch: Branch): boolean =>
    accepts(branch.schema, value, "strict") && count(branch, "range", value) === 0;
  const flawless = branches.findIndex(isFlawless);
  if (flawless >= 0) return flawless;
  let best: { index: number; flaws: number[] } | undefined;
  for (const [index, branch] of branches.entries()) {
    if (!accepts(branch.schema, value, reading)) continue;
    const refused = (how: Reading): number => Number(!accepts(branch.schema, value, how));
    const flaws = [refused("strict"), ...FLAWS.map((flaw) => count(branch, flaw, value)), refused("tolerant")];
    const lead = best?.flaws.map((theirs, rank) => theirs - (flaws[rank] ?? 0)).find((more) => more !== 0);
    if (best === undefined || (lead ?? 0) > 0) best = { index, flaws };
  }
  if (best === undefined) throw unmatched("anyOf", branches.length, value);
  return best.index;
}

function count({ marks }: Branch, wanted: Mark[0], value: unknown): number {
  const reach = (path: Step[]): unknown[] => path.reduce((all, step) => all.flatMap((it) => parts(it, step)), [value]);
  return marks.filter(([flaw, path, isFlawed]) => flaw === wanted && reach(path).some(isFlawed)).length;
}

function parts(value: unknown, step: Step): unknown[] {
  if ("item" in step) return Array.isArray(value) ? value.slice(step.item, step.item + 1) : [];
  if ("itemsFrom" in step) return Array.isArray(value) ? value.slice(step.itemsFrom) : [];
  if (!isObject(value)) return [];
  if ("member" in step) return has(value, step.member) ? [value[step.member]] : [];
  if ("tag" in step) return step.values.some((known) => known === value[step.tag]) ? [value] : [];
  return Object.keys(value).flatMap((name) => (step.membersBut.includes(name) ? [] : [value[name]]));
}
