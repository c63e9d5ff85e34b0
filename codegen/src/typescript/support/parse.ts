// Parses the JSON that `JSON.parse` would get wrong, and says where a text is broken.

import { Fault, printable } from "./fault.js";
import { type Numeric, numeric } from "./numbers.js";
import { define, excerpt, length, type Members } from "./values.js";

/** How deep arrays and objects may nest. */
export const MAX_DEPTH = 128;

export function tooDeep(): Fault {
  return new Fault("depth", `arrays and objects nest more than ${MAX_DEPTH} deep`);
}

// A number with fewer than 16 digits is the same after `JSON.parse`, unless its exponent is extreme. Written out, the
// pattern lets the engine skip most of the text.
const LONG_NUMBER = new RegExp("[\\d.]".repeat(16));
const LONG_NUMBERS = /(?<=(?:^|[\s:,[])-?)([\d.]{16,})([Ee])?/g;
const LONE_SURROGATE = /\p{Cs}/u;
const ESCAPES = /\\(?:ud[89ab]..\\ud[c-f]|(ud[89a-f])|.)/gi;
const TINY_EXPONENT = /\d[Ee]-\d\d\d\d*(?:[\s,\]}]|$)/;

/** Whether `JSON.parse` could round a number of this text, or let half a surrogate pair through. */
export function needsCare(text: string): boolean {
  if (hasRoundedNumber(text) || !isWellFormed(text)) return true;
  if (!text.includes("\\u")) return false;
  for (const escape of text.matchAll(ESCAPES)) if (escape[1] !== undefined) return true;
  return false;
}

/** Whether a zero from `JSON.parse` could have been a number such as `1e-400`. */
export function mayUnderflow(text: string): boolean {
  return TINY_EXPONENT.test(text);
}

/** Newer engines have a method for it, which is faster. */
function isWellFormed(text: string & { isWellFormed?(): boolean }): boolean {
  return text.isWellFormed?.() ?? !LONE_SURROGATE.test(text);
}

function hasRoundedNumber(text: string): boolean {
  if (!LONG_NUMBER.test(text)) return false;
  for (const [, digits, exponent] of text.matchAll(LONG_NUMBERS)) {
    const nearest = Number(digits);
    if (exponent || String(nearest) !== digits || nearest > Number.MAX_SAFE_INTEGER) return true;
  }
  return false;
}

const SPACE = /[ \t\n\r]*/y;
const SHORT_INTEGER = /-?(?:0|[1-9]\d{0,14})(?![\d.Ee])/y;
const SIMPLE_STRING = /"[ !#-[\]-\ud7ff]*"/y;
const DIGITS = /\d+/y;
const UNESCAPED = /[ !#-[\]-\u{d7ff}\u{e000}-\u{10ffff}]{1,4096}/uy;
const CODE_UNIT = /[\da-f]{0,4}/iy;
const LITERALS = [null, true, false];

/** A value of a contract, from its JSON. */
export function parseExact(json: string): unknown {
  return new Parser(json).value;
}

/** Keeps every number exact. From a broken text it gives the part before the fault. */
export class Parser {
  value: unknown;
  fault: Fault | undefined;
  /** Whether an object may have names such as `"7"`, which JavaScript lists first. */
  hasIndexNames = false;
  private readonly text: string;
  private readonly keepsOrder: boolean;
  private readonly path: (string | number)[] = [];
  private at = 0;

  /** With `keepsOrder` the objects are proxies that list their members as the text does. */
  constructor(text: string, keepsOrder = false) {
    this.text = text;
    this.keepsOrder = keepsOrder;
    try {
      this.read((value) => (this.value = value));
      if (this.peek() !== "") throw this.broken("the end of the text");
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      this.fault = error.within(...this.path);
    }
  }

  /** An array or an object is stored before it is filled, so that a fault in it loses nothing before that. */
  private read(store: (value: unknown) => void): void {
    const first = this.peek();
    if (first === '"') return store(this.string());
    if (first === "[") {
      const items: unknown[] = [];
      return this.entries(
        "]",
        () => store(items),
        () => this.child(items.length, (item) => items.push(item)),
      );
    }
    if (first === "{") return this.object(store);
    if (first === "-" || (first >= "0" && first <= "9")) return store(this.number());
    const literal = LITERALS.find((value) => this.eat(String(value)));
    if (literal === undefined) throw this.broken("a value");
    store(literal);
  }

  private object(store: (value: unknown) => void): void {
    const object: Members = {};
    const names: string[] = [];
    const ownKeys = (): string[] => [...new Set(names)].filter((name) => name in object);
    const start = (): void => store(this.keepsOrder ? new Proxy(object, { ownKeys }) : object);
    this.entries("}", start, () => {
      if (this.peek() !== '"') throw this.broken("a member's name");
      const name = this.string();
      if (this.peek() !== ":") throw this.broken("`:`");
      this.at++;
      this.hasIndexNames ||= name.charCodeAt(0) <= 0x39;
      if (this.keepsOrder) names.push(name);
      this.child(name, (member) => define(object, name, member));
    });
  }

  private entries(closing: string, start: () => void, entry: () => void): void {
    if (this.path.length === MAX_DEPTH) throw tooDeep();
    start();
    this.at++;
    if (this.peek() !== closing) {
      do entry();
      while (this.peek() === "," && this.eat(","));
    }
    if (!this.eat(closing)) throw this.broken(`\`,\` or \`${closing}\``);
  }

  private child(step: string | number, store: (value: unknown) => void): void {
    this.path.push(step);
    this.read(store);
    this.path.pop();
  }

  private number(): Numeric {
    const start = this.at;
    if (this.skip(SHORT_INTEGER)) return Number(this.text.slice(start, this.at));
    const digits = (): void => {
      if (!this.skip(DIGITS)) throw this.broken("a digit");
    };
    this.eat("-");
    if (!this.eat("0")) digits();
    if (this.eat(".")) digits();
    if (this.skip(/e[+-]?/iy)) digits();
    return numeric(this.text.slice(start, this.at));
  }

  private string(): string {
    const start = this.at;
    if (this.skip(SIMPLE_STRING)) return this.text.slice(start + 1, this.at - 1);
    this.at++;
    while (!this.eat('"')) {
      if (this.eat("\\")) this.escape();
      else if (!this.skip(UNESCAPED)) throw this.broken(this.stringFault());
    }
    return JSON.parse(this.text.slice(start, this.at)) as string;
  }

  private stringFault(): string {
    return this.text.charCodeAt(this.at) >= 0xd800 ? "both halves of a surrogate pair" : "the string's closing quote";
  }

  private escape(): void {
    if (this.skip(/["\\/bfnrt]/y)) return;
    if (!this.eat("u")) throw this.broken("an escape");
    const half = this.codeUnit() & 0xfc00;
    const isWhole = half === 0xd800 ? this.eat("\\u") && (this.codeUnit() & 0xfc00) === 0xdc00 : half !== 0xdc00;
    if (!isWhole) throw this.broken("both halves of a surrogate pair");
  }

  private codeUnit(): number {
    const start = this.at;
    this.skip(CODE_UNIT);
    const digits = this.text.slice(start, this.at);
    if (digits.length < 4) throw this.broken("a hexadecimal digit");
    return parseInt(digits, 16);
  }

  /** Skips whitespace, and gives the next character. */
  private peek(): string {
    if (this.text.charCodeAt(this.at) <= 0x20) this.skip(SPACE);
    return this.text.charAt(this.at);
  }

  private eat(token: string): boolean {
    const isNext = this.text.startsWith(token, this.at);
    if (isNext) this.at += token.length;
    return isNext;
  }

  private skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    const isNext = pattern.test(this.text);
    if (isNext) this.at = pattern.lastIndex;
    return isNext;
  }

  private broken(wanted: string): Fault {
    const [char] = this.text.slice(this.at, this.at + 2);
    const lines = this.text.slice(0, this.at).split("\n");
    const place = `at line ${lines.length}, column ${length(lines[lines.length - 1] ?? "") + 1}`;
    return new Fault("json", (show) => {
      if (char === undefined) return `expected ${wanted}, found the end of the text ${place}`;
      return `expected ${wanted}, found ${show === excerpt ? `'${printable(char)}'` : show(char)} ${place}`;
    });
  }
}
