import { defineEnum } from "enumux";
import { boolean, dateTime, integer, number, object, record, string, variants } from "enumux/fields";
import { responds } from "enumux/middleware";
import { describe, expect, test } from "vitest";
import { loggedMux } from "../support/http.ts";
import { ask, behind, Kind, responseOf, SECRET, Status, setting } from "./support.ts";

const id = { id: integer() };
const row = { id: 1, secret: SECRET };
const event = variants("kind", Kind, { note: { text: string() }, move: { to: Status } });
const Open = defineEnum("Open", ["a"], { extensible: true });
const BARE_500 = { type: "about:blank", title: "Internal Server Error", status: 500 };

// The shape and value of the field `a`, the pointer below it, and what `onMismatch: "log"` sends for it.
describe.each([
  ["a missing field", id, { secret: SECRET }, "/id", {}],
  ["a missing object", id, undefined, "", undefined],
  ["a missing nullable field", string().nullable(), undefined, "", undefined],
  ["null for a string", string(), null, "", null],
  ["null for an object", id, null, "", null],
  ["text for an integer", integer(), SECRET, "", SECRET],
  ["a fraction for an integer", integer(), 4242.4242, "", 4242.4242],
  ["a number past its limit", integer({ max: 9 }), 42424242424242, "", 42424242424242],
  ["a bigint", integer(), 42424242424242n, "", undefined],
  ["NaN", number(), Number.NaN, "", null],
  ["1 for a boolean", boolean(), 1, "", 1],
  ["text past its limit", string({ max: 2 }), SECRET, "", SECRET],
  ["text against its pattern", string({ pattern: /^a/ }), SECRET, "", SECRET],
  ["text that is no date", dateTime(), SECRET, "", SECRET],
  ["an invalid Date", dateTime(), new Date(Number.NaN), "", undefined],
  ["a Date past the year 9999", dateTime(), new Date(8e15), "", undefined],
  ["an object for a date", dateTime(), { toJSON: () => SECRET, toISOString: () => SECRET }, "", undefined],
  ["an object for a string", string(), { ...row, toString: () => SECRET }, "", undefined],
  ["a list for a string", string(), [SECRET], "", undefined],
  ["a function for a string", string(), Object.assign(() => {}, { toJSON: () => SECRET }), "", undefined],
  ["an object for an enum", Status, { ...row, toString: () => SECRET }, "", undefined],
  ["an unknown name", Status, "opne", "", "opne"],
  ["an unknown name of an extensible enum", Open, "b", "", "b"],
  ["JSON text for an object", id, JSON.stringify(row), "", undefined],
  ["JSON text for a list", [id], JSON.stringify([row]), "", undefined],
  ["a list for an object", id, [row], "", undefined],
  ["an object for a list", [id], row, "", undefined],
  ["a Set for a list", [id], new Set([row]), "", undefined],
  ["a Map for a record", record(Status, id), new Map([["open", row]]), "", undefined],
  ["a Map for an object", { note: string().optional() }, new Map([["note", SECRET]]), "", undefined],
  ["a promise that was not awaited", { note: string().optional() }, Promise.resolve(row), "", undefined],
  ["wrong items", [id], [row, { ...row, id: row }, "x", row], "/1/id", [{ id: 1 }, {}, { id: 1 }]],
  ["a repeated item", object(id).list({ unique: true }), [row, { id: 1 }], "/1", [{ id: 1 }, { id: 1 }]],
  ["an unknown tag", event, { kind: "nope", text: SECRET }, "/kind", { kind: "nope" }],
  ["an object for a tag", event, { kind: row, text: SECRET }, "/kind", {}],
  ["a wrong variant", event, { kind: "move", text: SECRET }, "/to", { kind: "move" }],
  ["a wrong entry", record(Status, integer()), { open: row, closed: 1 }, "/open", { closed: 1 }],
  ["a field whose name needs escapes", { "x/y~": integer() }, {}, "/x~1y~0", {}],
])("%s", (_, shape, value, pointer, kept) => {
  const given = [
    { a: shape, ...id },
    { a: value, ...row },
  ];
  const lines = [
    expect.objectContaining({ level: 50, mismatch: { route: "GET /", status: 200, pointer: `/a${pointer}` } }),
  ];

  test("is a bare 500, and one line without the value", async () => {
    const { status, json, mismatches, log } = await responseOf(...given);
    expect([status, json, mismatches]).toEqual([500, BARE_500, lines]);
    expect(log).not.toMatch(/s3cret|4242\.4242|42424242424242/);
  });

  test('under "log" is the same line, and a filtered response', async () => {
    const { status, json, mismatches, log } = await responseOf(...given, { onMismatch: "log" });
    expect([status, json, mismatches]).toEqual([200, { a: kept, id: 1 }, lines]);
    expect(log).not.toMatch(/s3cret|4242\.4242|42424242424242/);
  });
});

test("the line names the route's pattern, and an enum's value with its suggestion", async () => {
  const app = loggedMux();
  app.mux.with(responds({ 201: [{ status: Status }] })).post("/tickets/{id}", () => [{ status: "opne" }, {}]);
  const { mismatches } = await ask(app, "/tickets/7", { method: "POST" });
  expect(app.lines.filter((line) => line.msg !== "request")).toEqual(mismatches);
  expect(mismatches.map((line) => line.msg)).toEqual([
    'The 201 response of POST /tickets/{id} does not fit responds() at /0/status: "opne" is not a Status. Did you mean "open"?',
  ]);
});

test.each([
  ["JSON text", () => JSON.stringify(row)],
  ["nothing", () => {}],
  ["a value under an undeclared status", setting(202, row)],
  ["a value under a description", setting(404, row)],
  ["null under a description", setting(404, null)],
  ["text under null", setting(410, SECRET)],
  ["text under an undeclared status", setting(418, SECRET)],
])("%s as the whole response is a 500, or an empty body under log", async (_, handler) => {
  const responses = { 200: id, 404: "No such row", 410: null };
  const failed = await behind([responds(responses)], handler);
  const logged = await behind([responds(responses, { onMismatch: "log" })], handler);
  expect([failed.json, failed.mismatches.length]).toEqual([BARE_500, 1]);
  expect([logged.status, logged.text]).toEqual([failed.mismatches[0].mismatch.status, ""]);
  expect(failed.log + logged.log).not.toContain(SECRET);
});

test("null is checked like any value", async () => {
  expect((await responseOf(id, null)).mismatches[0].msg).toContain("expected an object, got null");
});

test("a getter that throws is an ordinary server error, under log too", async () => {
  const value = Object.defineProperty({}, "id", { get: () => JSON.parse("{") });
  const { json, log } = await responseOf(id, value, { onMismatch: "log" });
  expect([json, log]).toEqual([BARE_500, expect.stringContaining("SyntaxError")]);
});
