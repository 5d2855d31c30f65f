import { bigint, integer, record, string } from "enumux/fields";
import { responds, validate } from "enumux/middleware";
import { describe, expect, test } from "vitest";
import { loggedMux, start } from "../support/http.ts";
import { check, errorOf, faults, schemaOf } from "./support.ts";

const MEGABYTE = 1_000_000;

async function post(shape, a) {
  const { mux } = loggedMux();
  mux.with(validate({ body: { a: shape } })).post("/", () => "ok");
  return (await start(mux))("/", { method: "POST", json: { a } });
}

/** What is sent for a value, or else the log line of its mismatch. */
async function sent(shape, a) {
  const { mux, lines } = loggedMux();
  mux.with(responds({ 200: { a: shape } })).get("/", () => ({ a }));
  const response = await mux.fetch("/");
  return response.ok
    ? (await response.json()).a
    : lines
        .find((line) => line.mismatch)
        .msg.split("/a")
        .at(-1);
}

describe.each([
  [
    "uuid",
    "uuid",
    [
      "0192f3a0-7c1e-7abc-8def-0123456789ab",
      "00000000-0000-0000-0000-000000000000",
      "0192F3A0-7C1E-4ABC-8DEF-0123456789AB",
    ],
    [
      "",
      "0192f3a07c1e7abc8def0123456789ab",
      "0192f3a0-7c1e-7abc-8def-0123456789ab\n",
      "g192f3a0-7c1e-7abc-8def-0123456789ab",
    ],
  ],
  [
    "email",
    "email",
    ["a@b", "first.o'last+tag@mail.example.com", `a@${"b".repeat(63)}.c`],
    ["a", "@b", "a@", "a@b@c", "a b@c", "a@b..c", "a@-b", "a@b-", "é@b", "a@b\n", `a@${"b".repeat(64)}`],
  ],
  [
    "url",
    "uri",
    ["http://a", "HTTPS://example.com:8443/a?b=%20#c", "http://[::1]/", "https://bücher.example/Größe"],
    [
      "/a",
      "example.com",
      "ftp://a",
      "javascript:alert(1)",
      "http:a",
      "http://",
      "http:///a",
      " http://a",
      "http://a\n",
      "http://a\\b",
      "http://a:x",
    ],
  ],
  [
    "date",
    "date",
    ["2030-01-31", "2028-02-29", "0001-01-01"],
    ["2030-02-29", "2030-13-01", "2030-00-10", "2030-01-00", "2030-1-1", "2030-01-31T00:00:00Z", "31.01.2030"],
  ],
])("the format %s", (format, keyword, good, bad) => {
  const field = string({ format });

  test("takes these as they are, and no others", () => {
    expect(good.map((text) => check(field, text).value)).toEqual(good);
    expect(bad.filter((text) => faults(check(field, text))[0] !== "invalid_value")).toEqual([]);
    expect(schemaOf(field)).toEqual({ type: "string", format: keyword });
  });

  test.each(["a", "a.", "a-", "é"])("a megabyte of %j is a short validation error", async (piece) => {
    const filler = piece.repeat(MEGABYTE / 2.1);
    const { json, text } = await post(field, format === "url" ? `http://${filler}` : `a@${filler}!`);
    expect(json.errors).toMatchObject([{ pointer: "/a", code: "invalid_value" }]);
    expect(text.length).toBeLessThan(500);
  });
});

test("an unknown format throws, and a message names the rule", () => {
  expect(errorOf(() => string({ format: "toString" })).message).toContain('format must be "uuid", "email"');
  expect(errorOf(() => string({ format: "email" }).parse("x")).message).toBe("Expected an email address.");
});

test.each([
  [/^.{1,3}$/, false],
  [/^[^a]{2}$/, false],
  [/^\S\S$/, false],
  [/^p{L}+$/, false],
  [/^😀+$/, false],
  [/^.{1,3}$/u, true],
  [/^[^@]+@.*$/, true],
  [/^[a-z.]{1,3}\.\d$/, true],
])("the pattern %s is in the schema only if it means the same there", (pattern, kept) => {
  expect(schemaOf(string({ pattern })).pattern).toBe(kept ? pattern.source : undefined);
});

describe("bigint", () => {
  test("takes digits, a safe integer or a bigint, of 64 bits unless told", () => {
    const good = ["9223372036854775807", "-9223372036854775808", "007", "-0", 5, 5n];
    expect(good.map(bigint().parse)).toEqual([2n ** 63n - 1n, -(2n ** 63n), 7n, 0n, 5n, 5n]);
    const codes = (field, values) => values.map((value) => faults(check(field, value))[0]);
    expect(codes(bigint(), ["9223372036854775808", "-9223372036854775809"])).toEqual(Array(2).fill("invalid_value"));
    const wrong = ["", "1.0", "1e3", "0x1", " 1", "-", 1.5, 2 ** 53, true, null];
    expect(codes(bigint(), wrong)).toEqual(wrong.map(() => "invalid_type"));
    expect(bigint({ min: 0, max: 2n ** 128n }).parse(`${2n ** 128n}`)).toBe(2n ** 128n);
    expect(errorOf(() => bigint({ min: 1 }).parse("0")).message).toBe("Expected an integer of at least 1.");
  });

  test.each(["9", "0"])("a megabyte of %s is a short validation error", async (digit) => {
    expect((await post(bigint({ min: 1 }), digit.repeat(MEGABYTE))).json.errors).toEqual([
      { in: "body", name: "a", pointer: "/a", code: "invalid_value", detail: expect.stringMatching(/at (most|least)/) },
    ]);
  });

  test("is sent as digits, from whatever a database driver gives", async () => {
    const values = [2n ** 60n, 12, "0012"];
    expect(await sent([bigint()], values)).toEqual(["1152921504606846976", "12", "12"]);
    expect(await sent(bigint().default(3n), undefined)).toBe("3");
    expect(await sent(bigint(), 2 ** 60)).toContain("expected an integer in a string of digits");
  });

  test("its schema is a string", () => {
    expect(schemaOf(bigint({ min: 0, max: 999 }).default(3n))).toEqual({
      type: "string",
      format: "int64",
      pattern: "^\\d{1,3}$",
      "x-minimum": "0",
      "x-maximum": "999",
      default: "3",
    });
  });

  test.each([{ min: 1.5 }, { max: "1" }, { min: 2n, max: 1n }])("%o throws", (options) => {
    expect(errorOf(() => bigint(options)).code).toBe("invalid_definition");
  });
});

describe("a map with free keys", () => {
  const counts = record(string({ max: 12 }), integer());
  const ofSize = (length) => Object.fromEntries(Array.from({ length }, (_, i) => [`k${i}`, i]));

  test("checks each key and each value", () => {
    const given = { "": 1, constructor: 2, "a b": 3 };
    expect(counts.parse(given)).toEqual(given);
    expect(check(counts, { "a key that is too long": 1, b: "x" }).issues).toMatchObject([
      { path: ["a key that is too long"], message: "The key is not valid. Expected at most 12 characters." },
      { path: ["b"], code: "invalid_type" },
    ]);
  });

  test("__proto__ is dropped, in both directions", async () => {
    const nested = record(string(), record(string(), integer()));
    const given = JSON.parse('{"__proto__":{"polluted":1},"a":{}}');
    expect(nested.parse(given)).toStrictEqual({ a: {} });
    expect(Object.keys(await sent(nested, given))).toEqual(["a"]);
  });

  test("a request may have 1,000 entries, and a response any number", async () => {
    expect((await post(counts, ofSize(1000))).status).toBe(200);
    expect((await post(counts, ofSize(1001))).json.errors).toMatchObject([{ pointer: "/a", code: "too_many" }]);
    expect(await sent(counts, ofSize(1001))).toEqual(ofSize(1001));
    expect(["input", "output"].map((side) => schemaOf(counts, side).maxProperties)).toEqual([1000, undefined]);
  });

  test("a response's values are filtered", async () => {
    expect(await sent(record(string(), { id: integer() }), { x: { id: 1, secret: 2 } })).toEqual({ x: { id: 1 } });
  });

  test.each([integer(), string().optional(), "Status"])("its keys must be a plain string()", (keys) => {
    expect(errorOf(() => record(keys, integer())).message).toContain("record(string(), shape)");
  });
});

test.each([
  [string({ max: 200 }), "x".repeat(201), ": it is over 200 characters"],
  [string({ min: 2 }), "x", ": it is under 2 characters"],
  [integer({ max: 9 }), 4242, ": it is over 9"],
  [string({ format: "uuid" }), "x", ": expected a UUID"],
  [string({ pattern: /^a/ }), "x", ": expected text that matches /^a/"],
  [
    string({ format: "date" }),
    new Date(0),
    ": expected text such as 2030-01-31, got a Date, whose day depends on a time zone",
  ],
  [record(string({ max: 1 }), integer()), { xx: 1 }, "/xx: the key does not fit: it is over 1 character"],
])("a mismatch's log line names the rule, and no value (%#)", async (shape, value, reason) => {
  expect(await sent(shape, value)).toBe(reason);
});
