import { runInNewContext } from "node:vm";
import { defineEnum, defineFlags, EnumRegistry } from "enumux";
import { boolean, dateTime, file, integer, number, object, record, string, variants } from "enumux/fields";
import { responds } from "enumux/middleware";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { thrownBy } from "../support/http.ts";
import { Kind, responseOf, SECRET, Status } from "./support.ts";

const id = { id: integer() };
const event = variants("kind", Kind, { note: { text: string() }, move: { to: Status } });
const Access = defineFlags("Access", { read: 1, write: 2 });
const Odd = defineEnum("Odd", ["toJSON", "constructor", "plain"]);

class Entity {
  secret = SECRET;
  #id = 1;
  get id() {
    return this.#id;
  }
  get open() {
    return 2;
  }
  get costly() {
    throw new Error("An undeclared getter was read.");
  }
  toJSON() {
    return { id: 1, secret: SECRET };
  }
}

describe("only what is declared is sent", () => {
  const row = { id: 1, secret: SECRET };
  const polluted = JSON.parse(`{"id":1,"open":1,"__proto__":{"note":"${SECRET}","closed":2}}`);

  test.each([
    ["at the top", id, row, { id: 1 }],
    ["at every depth", { a: { b: [[id]] } }, { a: { b: [[row]], row }, row }, { a: { b: [[{ id: 1 }]] } }],
    ["in an optional object", { a: object(id).optional() }, { a: row }, { a: { id: 1 } }],
    ["of an instance with getters", [id], [new Entity()], [{ id: 1 }]],
    ["past a toJSON", id, { id: 1, toJSON: () => row }, { id: 1 }],
    ["past a list's toJSON", [id], Object.assign([row], { toJSON: () => row }), [{ id: 1 }]],
    ["past a __proto__ key", { ...id, note: string().optional() }, polluted, { id: 1 }],
    ["of an object with no prototype", id, Object.assign(Object.create(null), row), { id: 1 }],
    ["of another realm's object", [id], runInNewContext("[{ id: 1, secret: 2 }]"), [{ id: 1 }]],
    [
      "of an instance that looks like a response",
      id,
      Object.assign(new Entity(), { pipe() {}, on() {}, writeHead() {} }),
      { id: 1 },
    ],
    ["for an empty shape", {}, row, {}],
    ["for a field named like a method", { toString: string().optional(), ...id }, row, { id: 1 }],
    ["of one variant", event, { kind: "move", to: "open", text: SECRET }, { kind: "move", to: "open" }],
    ["of a record", record(Status, id), { open: row, [SECRET]: row }, { open: { id: 1 } }],
    ["of a record with getters", record(Status, integer()), new Entity(), { open: 2 }],
    ["of a record with a __proto__ key", record(Status, integer()), polluted, { open: 1 }],
    ["of a record whose names are methods", record(Odd, integer()), new Entity(), {}],
  ])("%s", async (_, shape, value, sent) => {
    const response = await responseOf(shape, value);
    expect([response.status, response.text, response.mismatches]).toEqual([200, JSON.stringify(sent), []]);
  });

  test("and the handler's value is not changed", async () => {
    const make = () => ({ rows: [{ status: "done", note: null, at: new Date(0), secret: SECRET }] });
    const value = make();
    const { json } = await responseOf({ rows: [{ status: Status, note: string().optional(), at: dateTime() }] }, value);
    expect(json).toEqual({ rows: [{ status: "closed", at: "1970-01-01T00:00:00.000Z" }] });
    expect(value).toStrictEqual(make());
  });

  test("and a getter is read once, so what is checked is what is sent", async () => {
    const reads = [1, { secret: SECRET }];
    const value = Object.defineProperty({}, "id", { get: () => reads.shift() });
    expect((await responseOf(id, value)).json).toEqual({ id: 1 });
  });
});

describe("values take their one form", () => {
  class Chatty extends Date {
    toJSON = () => SECRET;
    toISOString = () => SECRET;
  }

  test.each([
    ["an alias", Status, "done", "closed"],
    ["an id", Status, 2, "closed"],
    ["a fallback", Status.fallback("open"), "archived", "open"],
    ["flags", Access, ["write", "read", "write"], ["read", "write"]],
    ["a tag's alias", event, { kind: "memo", text: "" }, { kind: "note", text: "" }],
    ["a key's alias", record(Status, integer()), { done: 1 }, { closed: 1 }],
    ["a name beside its alias", record(Status, integer()), { closed: 1, done: 2 }, { closed: 1 }],
    ["a Date", dateTime(), new Date(1e12), "2001-09-09T01:46:40.000Z"],
    ["a subclass of Date", dateTime(), new Chatty(1e12), "2001-09-09T01:46:40.000Z"],
    ["another realm's Date", dateTime(), runInNewContext("new Date(1e12)"), "2001-09-09T01:46:40.000Z"],
    ["a date as text", dateTime(), "2030-01-31T09:30:00+01:00", "2030-01-31T08:30:00.000Z"],
    ["falsy values", [{ n: number(), b: boolean(), s: string() }], [{ n: 0, b: false, s: "" }], undefined],
    ["text with spaces", string(), " a ", " a "],
    ["null where it is optional", string().optional(), null, null],
    ["null where it is nullable", [string().nullable()], [null], [null]],
    ["null where it is both", [string().optional().nullable()], [null], [null]],
    ["an absent value with a default", Status.default("open"), undefined, "open"],
    ["null with a default", dateTime().default(new Date(0)), null, "1970-01-01T00:00:00.000Z"],
    ["absent items", [string().optional()], ["a", null, undefined, "b"], ["a", "b"]],
    ["an absent entry", record(Status, integer().optional()), { open: null, closed: 1 }, { closed: 1 }],
  ])("%s", async (_, shape, value, sent = value) => {
    const { json, mismatches } = await responseOf({ a: shape }, { a: value });
    expect([json, mismatches]).toEqual([sent === null ? {} : { a: sent }, []]);
  });

  test("a date of any year is written as toISOString writes it", async () => {
    const range = { min: new Date("0000-01-01T00:00:00Z"), max: new Date("9999-12-31T23:59:59.999Z") };
    const dates = [
      ...Object.values(range),
      ...fc.sample(fc.date({ ...range, noInvalidDate: true }), { seed: 1, numRuns: 2000 }),
    ];
    expect((await responseOf([dateTime()], dates)).text).toBe(JSON.stringify(dates));
  });

  test.each([
    [Status, "done", '"closed"'],
    [string(), 'say "hi"', '"say \\"hi\\""'],
    [string(), "", '""'],
    [object(id).nullable(), null, "null"],
    [integer(), 0, "0"],
    [boolean(), false, "false"],
  ])("a bare scalar is sent as JSON (%#)", async (shape, value, text) => {
    expect(await responseOf(shape, value)).toMatchObject({
      status: 200,
      type: "application/json; charset=utf-8",
      text,
    });
  });

  test("a request's limits on a list's length do not apply", async () => {
    const shape = { plain: integer().list(), most: Status.list({ max: 2 }), least: Status.list({ min: 1 }) };
    const value = { plain: Array(5000).fill(1), most: Array(1001).fill("open"), least: [] };
    expect((await responseOf(shape, value)).json).toEqual(value);
  });

  test("a type name is looked up in the registry", async () => {
    const registry = new EnumRegistry().register(Status);
    expect((await responseOf({ s: "Status" }, { s: "done" }, { registry })).json).toEqual({ s: "closed" });
    expect((await responseOf("Status", "done", { registry })).json).toBe("closed");
  });
});

test.each([
  [[], "invalid_option", "an object by status"],
  [[[id]], "invalid_option", "an object by status"],
  [[id], "invalid_option", '"id", which is not a status'],
  [[{ 600: id }], "invalid_option", '"600", which is not a status'],
  [[{ 200: id }, { onMismatch: "warn" }], "invalid_option", "onMismatch"],
  [[{ 200: id }, { onMissmatch: "log" }], "invalid_option", "onMissmatch"],
  [[{ 200: { a: { n: integer } } }], "invalid_field", "responses.200.a.n is the function integer"],
  [[{ 200: [id, id] }], "invalid_field", "responses.200 is a list of 2"],
  [[{ 200: { s: "Status" } }], "invalid_field", "no registry"],
  [[{ 201: [{ photo: file() }] }], "invalid_field", "responses.201[].photo is a file()"],
])("a mistake in a declaration throws at set-up (%#)", (given, code, message) => {
  expect(thrownBy(() => responds(...given))).toMatchObject({
    name: "SetupError",
    code,
    message: expect.stringContaining(message),
  });
});
