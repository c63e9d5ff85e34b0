// Exact arithmetic on JSON numbers. A `number` stands for the decimal that it prints as.

/** A JSON number that a `number` would round, as its text. Readers replace it before a program sees it. */
export class Exact {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

export type Numeric = number | Exact;

/** `digits × 10^exponent`. The digits have no zero at either end, and are empty for zero. */
interface Decimal {
  sign: number;
  digits: string;
  exponent: number;
}

/** As in Rust, a number counts only by those of its digits that 128 bits hold. */
const MOST_DIGITS = String(2n ** 128n - 1n);
const MAX_DIGITS = MOST_DIGITS.length;

function decimal(value: Numeric): Decimal {
  const text = typeof value === "number" ? String(value) : value.text;
  const [, minus, whole = "", fraction = "", power = "0"] = /^(-?)(\d+)(?:\.(\d+))?(?:e(.+))?$/i.exec(text) ?? [];
  const all = (whole + fraction).replace(/^0+/, "");
  let length = Math.min(all.length, MAX_DIGITS);
  if (length === MAX_DIGITS && all.slice(0, length) > MOST_DIGITS) length--;
  while (all[length - 1] === "0") length--;
  if (length === 0) return { sign: 0, digits: "", exponent: 0 };
  const exponent = Math.max(-1e9, Math.min(1e9, Number(power))) - fraction.length + all.length - length;
  return { sign: minus ? -1 : 1, digits: all.slice(0, length), exponent };
}

/** The value of a JSON number's text: a `number` if that loses nothing. */
export function numeric(text: string): Numeric {
  const [nearest, exact] = [Number(text), new Exact(text)];
  if (Math.abs(nearest) > Number.MAX_SAFE_INTEGER) return exact;
  return String(nearest) === text || compareExactly(nearest, exact) === 0 ? nearest : exact;
}

export function isNumber(value: unknown): value is Numeric {
  return typeof value === "number" || value instanceof Exact;
}

export function isInteger(value: unknown): value is Numeric {
  return Number.isInteger(value) || (value instanceof Exact && decimal(value).exponent >= 0);
}

/** Less than, equal to or greater than zero, as `left` is to `right`. */
export function compare(left: Numeric, right: Numeric): number {
  return typeof left === "number" && typeof right === "number" ? left - right : compareExactly(left, right);
}

function compareExactly(left: Numeric, right: Numeric): number {
  const [a, b] = [decimal(left), decimal(right)];
  if (a.sign !== b.sign) return a.sign - b.sign;
  const magnitude = a.digits.length + a.exponent - (b.digits.length + b.exponent);
  return a.sign * (magnitude || Number(a.digits > b.digits) - Number(a.digits < b.digits));
}

/** In decimal arithmetic, where 19.99 is a multiple of 0.01. */
export function isMultiple(value: Numeric, step: Numeric): boolean {
  if (Number.isSafeInteger(value) && Number.isSafeInteger(step)) return (value as number) % (step as number) === 0;
  const [a, b] = [decimal(value), decimal(step)];
  if (a.sign === 0) return true;
  if (a.exponent < b.exponent) return false;
  // The step has fewer than four factors of 2 or 5 for each digit, so further zeros change nothing.
  const zeros = Math.min(a.exponent - b.exponent, 4 * b.digits.length);
  const divisor = BigInt(b.digits);
  let rest = 0n;
  for (const digit of a.digits + "0".repeat(zeros)) rest = (rest * 10n + BigInt(digit)) % divisor;
  return rest === 0n;
}

/** The integer, or `undefined` if it has more digits than any integer type. */
export function toBigInt(integer: Numeric): bigint | undefined {
  if (Number.isSafeInteger(integer)) return BigInt(integer as number);
  const { sign, digits, exponent } = decimal(integer);
  return digits.length + exponent > MAX_DIGITS ? undefined : BigInt(sign) * BigInt(digits + "0".repeat(exponent));
}

/** Whether an integer type, such as `u8` or `i64`, holds the integer. */
export function holds(type: string, integer: Numeric): boolean {
  const [whole, bits] = [toBigInt(integer), Number(type.slice(1))];
  return whole !== undefined && whole === (type[0] === "u" ? BigInt.asUintN(bits, whole) : BigInt.asIntN(bits, whole));
}

/** Text that is the same for equal numbers. It is also how messages show them. */
export function normalNumber(value: Numeric): string {
  if (Number.isSafeInteger(value)) return String(value);
  const { sign, digits, exponent } = decimal(value);
  const minus = sign < 0 ? "-" : "";
  if (Math.abs(exponent) > 20) return `${minus}${digits}e${exponent}`;
  if (exponent >= 0) return minus + (digits || "0") + "0".repeat(exponent);
  const padded = digits.padStart(1 - exponent, "0");
  return `${minus}${padded.slice(0, exponent)}.${padded.slice(exponent)}`;
}
