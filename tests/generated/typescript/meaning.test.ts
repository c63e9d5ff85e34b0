// Where JavaScript's own idea of JSON differs from the contract's.

import assert from "node:assert/strict";
import { test } from "node:test";

import { NumbersRead as AllWide } from "./events-bigint/numbers_read/v1.js";
import { NamesRead } from "./events/names_read/v1.js";
import { NumbersRead } from "./events/numbers_read/v1.js";
import { TextRead } from "./events/text_read/v1.js";
import { TreeGrown } from "./events/tree_grown/v1.js";
import { fault, refusal } from "./refusal.js";

const numbers = (members: string): NumbersRead => NumbersRead.fromJsonStrict(`{${members}}`);
const text = (members: object): TextRead => TextRead.fromJsonStrict(JSON.stringify(members));

test("an integer is never rounded", () => {
  assert.equal(numbers('"count":9007199254740991').count, 9007199254740991);
  assert.equal(
    refusal(() => numbers('"count":9007199254740993')).message,
    "numbers.read 1.0.0: at /count: 9007199254740993 is past the range of a JavaScript number (range)",
  );
  assert.equal(
    fault(() => numbers('"count":1e17')),
    "/count range",
  );
  assert.equal(
    fault(() => NumbersRead.toJson({ count: 2 ** 53 })),
    "/count range",
  );
  assert.equal(refusal(() => numbers('"small":256')).detail, "256 is past the range of u8");
});

test("a wide integer is a bigint, in raw JSON too", () => {
  const json = '{"wide":-9223372036854775808,"huge":100000000000000000001,"anything":[9007199254740993,1,0.5]}';
  const event = NumbersRead.fromJson(json);
  assert.deepEqual(event, { wide: -(2n ** 63n), huge: 10n ** 20n + 1n, anything: [2n ** 53n + 1n, 1, 0.5] });
  assert.equal(NumbersRead.toJson(event), json);
  assert.equal(numbers('"wide":7').wide, 7n);
  assert.equal(
    fault(() => numbers('"wide":9223372036854775808')),
    "/wide range",
  );
  assert.equal(
    fault(() => numbers('"huge":100000000000000000002')),
    "/huge maximum",
  );
});

test("raw JSON gives a number the same type whichever parser reads the text", () => {
  const anything = '"anything":[1e17,123456789012345e3,6.02e23,1e300]';
  for (const members of [anything, `${anything},"wide":9007199254740993`]) {
    assert.deepEqual(numbers(members).anything, [10n ** 17n, 123456789012345000n, 6.02e23, 1e300]);
  }
  assert.equal(numbers('"anything":18446744073709551617.0').anything, 2n ** 64n + 1n);
});

test("a number counts by the digits that Rust keeps", () => {
  const withLastDigitAt = (whole: number, place: number): string => `"count":${whole}.${"1".padStart(place - 1, "0")}`;
  assert.deepEqual([numbers(withLastDigitAt(3, 40)), numbers(withLastDigitAt(4, 39))], [{ count: 3 }, { count: 4 }]);
  for (const members of [withLastDigitAt(3, 39), withLastDigitAt(4, 38)]) {
    assert.equal(refusal(() => numbers(members)).rule, "type");
  }
});

test("a long number is found wherever it stands in the text", () => {
  for (let spaces = 0; spaces < 40; spaces++) {
    assert.equal(numbers(`"wide":${" ".repeat(spaces)}9007199254740993`).wide, 9007199254740993n);
    assert.equal(
      fault(() => numbers(`"count":${" ".repeat(spaces)}1.00000000000000001`)),
      "/count type",
    );
  }
});

test("an option makes every integer a bigint", () => {
  assert.deepEqual(AllWide.fromJson('{"count":9007199254740993,"small":1,"ratio":1}'), {
    count: 2n ** 53n + 1n,
    small: 1n,
    ratio: 1,
  });
});

test("1.0 is 1, and true is not", () => {
  assert.deepEqual(numbers('"count":1.0,"wide":1e2,"level":1.0'), { count: 1, wide: 100n, level: 1 });
  assert.equal(
    fault(() => numbers('"distinct":[1,1.0]')),
    "/distinct uniqueItems",
  );
  assert.equal(
    fault(() => numbers('"level":true')),
    "/level type",
  );
  assert.deepEqual(numbers('"distinct":[1,true,"1",[1],{"a":1}]').distinct, [1, true, "1", [1], { a: 1 }]);
});

test("what a float would round is judged by its text", () => {
  assert.equal(
    fault(() => numbers('"ratio":1.00000000000000000001')),
    "/ratio maximum",
  );
  assert.equal(numbers('"ratio":0.99999999999999999999').ratio, 1);
  assert.equal(
    fault(() => numbers('"count":1e-400')),
    "/count type",
  );
  assert.equal(
    fault(() => numbers('"level":1e-400')),
    "/level enum",
  );
});

test("NaN and 1e400 are no numbers", () => {
  assert.equal(refusal(() => numbers('"ratio":-1e400')).detail, "-1e400 is past the range of f64");
  assert.equal(
    fault(() => numbers('"anything":[1e400]')),
    "/anything/0 range",
  );
  assert.equal(
    fault(() => numbers('"ratio":NaN')),
    "/ratio json",
  );
  assert.equal(
    fault(() => NumbersRead.toJson({ anything: [NaN] })),
    "/anything/0 type",
  );
  assert.equal(
    fault(() => NumbersRead.fromValue({ anything: new Map() })),
    "/anything type",
  );
});

test("multiples are decimal", () => {
  assert.deepEqual(
    ["19.99", "0.07", "1e300"].map((price) => numbers(`"price":${price}`).price),
    [19.99, 0.07, 1e300],
  );
  assert.equal(
    fault(() => NumbersRead.toJson({ price: 0.1 + 0.2 })),
    "/price multipleOf",
  );
});

test("lengths and patterns count code points", () => {
  assert.deepEqual(text({ short: "🎉🎉", any_one: "🎉" }), { short: "🎉🎉", any_one: "🎉" });
  assert.equal(refusal(() => text({ short: "🎉" })).detail, "expected at least 2 characters, found 1");
  assert.equal(
    fault(() => text({ short: "abc" })),
    "/short maxLength",
  );
  assert.equal(
    fault(() => text({ digit: "٧" })),
    "/digit pattern",
  );
  assert.equal(
    fault(() => text({ digit: "7\n" })),
    "/digit pattern",
  );
  assert.equal(
    fault(() => text({ any_one: "\u2028" })),
    "/any_one pattern",
  );
});

test("a pattern that the u flag would refuse keeps its meaning", () => {
  assert.equal(text({ lenient: "a-._{,}/K" }).lenient, "a-._{,}/K");
  assert.equal(
    fault(() => text({ lenient: "a,_{,}/k" })),
    "/lenient pattern",
  );
});

test("half a surrogate pair is no text", () => {
  for (const half of ["\\ud83c", "\\udf89", "\ud83c", "\\\\ud83c\\udf89"]) {
    assert.equal(
      fault(() => TextRead.fromJson(`{"other":"${half}"}`)),
      "/other json",
    );
  }
  assert.equal(TextRead.fromJson('{"any_one":"\\ud83c\\udf89"}').any_one, "🎉");
  assert.equal(
    fault(() => TextRead.toJson({ any_one: "\ud83c" })),
    "/any_one json",
  );
  assert.equal(
    fault(() => TextRead.fromJson(Uint8Array.of(0x22, 0xff, 0x22))),
    "json",
  );
});

test("each format draws its line", () => {
  const cases: Record<string, [string[], string[]]> = {
    at: [
      ["2024-02-29t08:15:00.123456789+05:45", "1998-12-31T15:59:60-08:00", "2000-02-29T00:00:00Z"],
      [
        "1900-02-29T08:15:00Z",
        "2024-04-31T08:15:00Z",
        "2024-01-01T08:15:00",
        "1998-12-31T22:59:60Z",
        "2024-01-01T08:15:00.1234567890123456789Z",
      ],
    ],
    link: [
      ["", "/a", "#b", "a/b:c", "urn:a:b", "//u@[::1]:80/%41?q"],
      ["\\a", "%zz", "a b", "é", "1:b", "//[::g]", "#a#"],
    ],
    host: [
      ["::", "::ffff:10.0.0.1", "1:2:3:4:5:6:7::"],
      ["1:2", "1::2::3", "::1%eth0", "::01.0.0.1", "1:2:3:4:5:6:7:8::"],
    ],
    mail: [
      ["a.b+c@example.com", '"a@ b"@example.com', "a@[IPv6:::1]"],
      ["a", "a..b@example.com", "a@b=c", '"@b'],
    ],
  };
  for (const [name, [valid, invalid]] of Object.entries(cases)) {
    for (const value of valid)
      assert.equal(TextRead.toJson(text({ [name]: value })), JSON.stringify({ [name]: value }));
    for (const value of invalid)
      assert.equal(
        fault(() => text({ [name]: value })),
        `/${name} format`,
        value,
      );
  }
});

test("the contract's text stays text", () => {
  for (const quote of ['"; throw 1; "', "${1}\\"]) assert.equal(text({ quote }).quote, quote);
});

test("an error shows no sensitive value", () => {
  const error = refusal(() => text({ password: "hunter2" }));
  assert.equal(error.detail, "expected a match of `^.{8}`, found <redacted>");
  assert.doesNotMatch(JSON.stringify(error) + error.stack, /hunter2/);
  assert.match(refusal(() => TextRead.fromJson('{"password":hunter2}')).detail, /found <redacted> at line 1/);
});

test("members may have the names that every object inherits", () => {
  const json = '{"constructor":"a","__proto__":9007199254740993,"class":true,"first name":"b"}';
  const event = NamesRead.fromJsonStrict(json);
  assert.equal(Object.getPrototypeOf(event), Object.prototype);
  assert.equal(NamesRead.toJson(event), json);
  assert.equal(
    fault(() => NamesRead.fromJson("{}")),
    "required",
  );
  const raw = '{"anything":{"__proto__":{"a":9007199254740993}}}';
  assert.equal(NumbersRead.toJson(NumbersRead.fromJson(raw)), raw);
});

test("the type of an undeclared member does not depend on the declared ones", () => {
  const { headers = {} } = text({ headers: { host: "a", "x-tries": 2 } });
  const isUnknown: unknown extends (typeof headers)["x-tries"] ? true : false = true;
  assert.deepEqual([headers["x-tries"], isUnknown], [2, true]);
  assert.equal(refusal(() => text({ headers: { "x-tries": "2" } })).pointer, "/headers/x-tries");
});

test("the fault is the first in the text", () => {
  assert.equal(
    fault(() => NamesRead.fromJson('{"class":1,"7":1}')),
    "/class type",
  );
  assert.equal(
    fault(() => NamesRead.fromJson('{"class":1,"toString":')),
    "/class type",
  );
  assert.equal(
    refusal(() => NamesRead.fromJson('{"class":true\n x')).message,
    "names.read 1.0.0: expected `,` or `}`, found 'x' at line 2, column 2 (json)",
  );
});

test("size and nesting are limited", () => {
  const nested = (depth: number): string => `"anything":${"[".repeat(depth)}${"]".repeat(depth)}`;
  assert.ok(numbers(nested(127)).anything);
  for (const depth of [128, 200_000]) assert.equal(refusal(() => numbers(nested(depth))).rule, "depth");
  assert.equal(refusal(() => NamesRead.fromJson(`{"constructor":"a",${nested(128)}}`)).rule, "depth");
  const cycle: NumbersRead = { anything: [] };
  (cycle.anything as unknown[]).push(cycle);
  assert.equal(refusal(() => NumbersRead.toJson(cycle)).rule, "depth");
  assert.throws(() => AllWide.fromJson(`{"anything":"${"é".repeat(50)}"}`), { rule: "size" });
  assert.ok(AllWide.fromJson(`{"anything":"${"e".repeat(50)}"}`).anything);
});

test("branches that recurse take no exponential time", () => {
  assert.equal(
    fault(() => TreeGrown.fromJson(`${"[".repeat(100)}1${"]".repeat(100)}`)),
    "anyOf",
  );
});
