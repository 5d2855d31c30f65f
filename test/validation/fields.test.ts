import { defineEnum, defineFlags, ServeMux } from "enumux";
import { boolean, dateTime, file, integer, number, object, record, string, variants } from "enumux/fields";
import { validate } from "enumux/middleware";
import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { z } from "zod";
import { start, thrownBy } from "../support/http.ts";
import { FORM, outcome, validating } from "../support/validation.ts";
import { multipart } from "./support.ts";

const Kind = defineEnum("Kind", { card: { aliases: ["visa"] }, cash: {} });
const payment = variants("kind", Kind, {
  card: { last: integer(), tip: boolean().optional() },
  cash: { last: string() },
});

test.each([
  [string(), " a b ", "a b"],
  [string({ max: 1 }), "😀", "😀"],
  [string({ max: 1 }), "ab", "!invalid_value"],
  [string(), " ", "!required"],
  [integer(), "-12", -12],
  [integer({ min: 1 }), "0", "!invalid_value"],
  [integer().default(20), " ", 20],
  [number(), "1.5", 1.5],
  [number(), "0x10", "!invalid_type"],
  [number(), "12abc", "!invalid_type"],
  [number(), "Infinity", "!invalid_type"],
  [boolean(), "ON", true],
  [boolean(), "0", false],
  [boolean(), "yes", "!invalid_type"],
  [dateTime(), "2026-01-02T03:04:05 01:00", "2026-01-02T02:04:05.000Z"],
  [dateTime(), "2026-02-30T00:00:00Z", "!invalid_value"],
  [integer().list(), "1, 2", [1, 2]],
  [integer().list({ max: 1 }), "1,2", "!too_many"],
  [boolean().list(), "on,maybe", "!invalid_type"],
])("text reads alike in a path, a query, a header and both forms, case %#", async (s, text, expected) => {
  const call = await validating({ params: { s }, query: { s }, headers: { s }, body: { s } }, "/{s}");
  const escaped = encodeURIComponent(text);
  for (const { body, headers } of [{ body: `s=${escaped}`, headers: FORM }, multipart([["s", text]])]) {
    const { json } = await call(`/${escaped}?s=${escaped}`, {
      // With a Buffer for a body, Node sends each character of a header as one byte.
      body: Buffer.from(body),
      headers: { ...headers, s: Buffer.from(text).toString("latin1") },
    });
    const outcomes = json.errors?.map(({ code }) => `!${code}`) ?? Object.values(json).map((values) => values.s);
    expect(outcomes).toEqual(Array(4).fill(expected));
  }
});

test.each([
  [string({ trim: false }), "s=+a+", " a "],
  [string({ trim: false }), "s=+", " "],
  [string({ trim: false }), "s=", "!required"],
  [string(), "s=+%EF%BB%BFa+", "\ufeffa"],
  [z.string(), "s=%EF%BB%BFa", "\ufeffa"],
  [string().list(), "s=%EF%BB%BFa,+%EF%BB%BFb", ["\ufeffa", "\ufeffb"]],
  [z.array(z.string()), "s=%EF%BB%BFa", ["\ufeffa"]],
  [Kind.list(), "s=%EF%BB%BFcard,%EF%BB%BFcash", ["card", "cash"]],
  [integer(), "s=+&s=1", 1],
  [integer(), "s=1&s=2", "!repeated"],
  [integer(), "s[]=1", "!invalid_type"],
  [integer().list(), "s[1]=5&s[0]=4", [4, 5]],
  [integer().list().optional(), "s=+", undefined],
])("in a query and a form, case %#", async (s, text, expected) => {
  expect(outcome(await (await validating({ query: { s } }))(`/?${text}`), "query")).toEqual(expected);
  expect(outcome(await (await validating({ body: { s } }))("/", { body: text, headers: FORM }), "body")).toEqual(
    expected,
  );
});

test.each([0, 20])("a query reads as c.query reads it, with %i more names declared", async (count) => {
  const others = Object.fromEntries(Array.from({ length: count }, (_, i) => [`n${i}`, string().list().optional()]));
  const checked = validate({ query: { ...others, "é s": string({ trim: false }).list().default([]) } });
  const mux = new ServeMux()
    .use(checked)
    .get("/", (c) => [c.input.query["é s"], c.query.getAll("é s").filter(Boolean)]);
  const piece = fc.constantFrom(
    "&%C3%A9+s=",
    "&%c3%a9%20s",
    "&n1=",
    "&",
    "=",
    "+",
    "%",
    "%2b",
    "%26",
    "%C3",
    "%A9",
    "x",
  );
  const agrees = async (pieces) => {
    const [read, expected] = await (await mux.fetch(`/?${pieces.join("")}`)).json();
    expect(read).toEqual(expected);
  };
  await fc.assert(fc.asyncProperty(fc.array(piece, { size: "max", maxLength: 12 }), agrees), { seed: 1, numRuns: 100 });
});

test("a field's text is never sent back", async () => {
  const call = await validating({
    query: { a: string(), b: integer(), c: dateTime(), d: string().list({ unique: true }) },
  });
  const { json, text } = await call("/?a=private&a=private&b[]=private&c=private&d=private,private");
  expect(json.errors).toHaveLength(4);
  expect(text).not.toContain("private");
});

describe("in JSON", () => {
  test.each([
    [integer(), "1", "!invalid_type"],
    [boolean(), "true", "!invalid_type"],
    [string(), 1, "!invalid_type"],
    [string(), " a ", " a "],
    [integer().list(), "1,2", "!invalid_type"],
    [dateTime(), 0, "!invalid_type"],
    [file(), { name: "a.png", size: 1 }, "!invalid_type"],
    [object({ n: integer() }).nullable(), null, null],
    [payment, { kind: "visa", last: 1, other: 2 }, { kind: "card", last: 1 }],
    [record(Kind, integer()), { visa: 1 }, { card: 1 }],
  ])("nothing is coerced, case %#", async (s, value, expected) => {
    expect(outcome(await (await validating({ body: { s } }))("/", { json: { s: value } }), "body")).toEqual(expected);
  });

  test("errors point into variants and records", async () => {
    const call = await validating({ body: { paid: payment.list(), sums: record(Kind, integer()) } });
    const json = { paid: [{ kind: "crad" }, { kind: "cash", last: 1, tip: 1 }], sums: { csah: 1, card: 1.5 } };
    expect((await call("/", { json })).json.errors).toMatchObject([
      { pointer: "/paid/0/kind", name: "kind", suggestion: "card" },
      { pointer: "/paid/1/last", code: "invalid_type" },
      { pointer: "/sums/csah", suggestion: "cash" },
      { pointer: "/sums/card", received: 1.5 },
    ]);
  });

  test("a validation error is bounded, the client's keys included", async () => {
    const json = Object.fromEntries(Array.from({ length: 500 }, (_, i) => [`${i}`.padEnd(1000, "x"), 1]));
    const response = await (await validating({ body: record(Kind, integer()) }))("/", { json });
    expect(response.json.errors).toHaveLength(20);
    expect(response.text.length).toBeLessThan(12_000);
  });
});

test("variants with flat fields are read from a query or a form, by the fields of the tag", async () => {
  const call = await validating({ query: payment, body: payment });
  const post = async (query, body) => (await call(`/?${query}`, { body, headers: FORM })).json;
  expect(await post("last=07&kind=visa&tip=on", "kind=cash&last=07&tip=1&tip=2")).toEqual({
    query: { kind: "card", last: 7, tip: true },
    body: { kind: "cash", last: "07" },
  });
  expect((await post("kind=crad&last=x", "last=1")).errors).toMatchObject([
    { in: "query", name: "kind", suggestion: "card" },
    { pointer: "/kind", code: "required" },
  ]);
});

test("a section that is optional as a whole may be absent, but not in part", async () => {
  const range = object({ from: integer(), to: integer() });
  const call = await validating({ query: range.optional(), body: range.default({ from: 0, to: 9 }) });
  expect((await call("/")).json).toEqual({ body: { from: 0, to: 9 } });
  expect((await call("/?from=1")).json.errors).toMatchObject([{ name: "to", code: "required" }]);
});

test("enums and fields of a second copy work", async () => {
  vi.resetModules();
  const [other, fields] = [await import("enumux/enum"), await import("enumux/fields")];
  expect(fields.integer).not.toBe(integer);
  const checked = validate({
    query: { n: fields.integer().list(), s: other.defineEnum("Size", ["small"]) },
    body: { upload: fields.file() },
  });
  const call = await start(new ServeMux().use(checked).post("/", (c) => [c.input.query, c.input.body.upload.name]));
  const upload = multipart([["upload", "abc", "a.txt"]]);
  expect((await call("/?n=1,2&s=small", upload)).json).toEqual([{ n: [1, 2], s: "small" }, "a.txt"]);
  expect((await call("/?n=1&s=smal", upload)).json.errors).toMatchObject([{ suggestion: "small" }]);
});

test("so do those of enumux 0.1, whose specs have another form", async () => {
  const early = (spec) => ({ "~standard": Kind["~standard"], spec });
  const Perm = defineFlags("Perm", ["read", "write"]);
  const canonical = (names) => Perm.decode(Perm.encode(names));
  const call = await validating({
    query: {
      one: early({ source: Kind, default: "cash" }),
      list: early({ source: Kind, item: { source: Kind }, max: 2, optional: true }),
      flags: early({ source: Perm, item: { source: Perm }, canonical }),
    },
  });
  expect((await call("/?flags=write|read")).json.query).toEqual({ one: "cash", flags: ["read", "write"] });
  expect((await call("/?flags=read&one=csah&list=card,card,card")).json.errors).toMatchObject([
    { suggestion: "cash" },
    { code: "too_many" },
  ]);
});

test.each([
  ["headers.range is", { headers: { range: object({ from: integer() }) } }],
  ["params.sums is", { params: { sums: record(Kind, integer()) } }],
  ["headers.paid is", { headers: { paid: payment } }],
  ["params.rows is", { params: { rows: object({ n: integer() }).list() } }],
  ["fields by name", { query: integer() }],
  ["headers cannot hold a file()", { headers: { photo: file() } }],
  ["query cannot hold a file()", { query: { photos: file().list() } }],
  ["body holds a file(), so it is a form", { body: [{ photo: file() }] }],
  ["a form takes fields by name", { body: file() }],
  ["bodyLimit must be a whole number", { bodyLimit: "1mb" }],
])("set-up throws, saying %s", (hint, options) => {
  expect(thrownBy(() => validate(options))).toMatchObject({
    name: "SetupError",
    message: expect.stringContaining(hint),
  });
});
