// The TypeScript program. `programs.rs` describes its input and output.

import { readFileSync, writeFileSync } from "node:fs";

interface EventType {
  fromJsonStrict(json: string): unknown;
  fromJson(json: string): unknown;
  fromJsonAt(json: string, version: string): unknown;
  toJson(event: unknown): string;
}

const DIGITS = new Intl.NumberFormat("en", { useGrouping: false });

function refusal(error: unknown): string {
  if (!(error instanceof Error && "pointer" in error && "rule" in error)) return `!! ${JSON.stringify(String(error))}`;
  return `!${String(error.pointer).replace(/\p{Cc}/gu, "?")} ${String(error.rule)}`;
}

/** A value in the notation of Rust's `Debug`, which `views.rs` compares. */
function view(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(view).join(", ")}]`;
  // A large float is written exactly or as its shortest decimal, and an older reader holds either as a `bigint`.
  if (typeof value === "bigint" && BigInt(Number(value)) !== value) return value.toString();
  if (typeof value === "bigint" || Number.isInteger(value)) return DIGITS.format(Number(value) || 0);
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  if (Object.values(value).includes("$unknown")) return "Unknown";
  const members = Object.entries(value).map(([name, member]) => `${JSON.stringify(name)}: ${view(member)}, `);
  return `{ ${members.join("")}_closed: () }`;
}

function answer(type: EventType, reading: string, json: string): string {
  let event: unknown;
  try {
    if (reading === "strict") event = type.fromJsonStrict(json);
    else event = reading === "tolerant" ? type.fromJson(json) : type.fromJsonAt(json, reading);
  } catch (error) {
    return refusal(error);
  }
  try {
    return `${view(event)}\t${type.toJson(event)}`;
  } catch (error) {
    return `${view(event)}\t${refusal(error)}`;
  }
}

const types = new Map<string, EventType>();
const answers: string[] = [];
for (const line of readFileSync(0, "utf8").split("\n").slice(0, -1)) {
  const [path = "", reading = "", ...json] = line.split("\t");
  const [module, name = ""] = path.split(":");
  const type = types.get(path) ?? ((await import(`./${module}.js`)) as Record<string, EventType>)[name];
  if (!type) throw new Error(`there is no ${path}`);
  types.set(path, type);
  answers.push(`${answer(type, reading, json.join("\t"))}\n`);
}
writeFileSync(1, answers.join(""));
