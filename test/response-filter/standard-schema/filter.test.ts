import { toStandardJsonSchema as wrap } from "@valibot/to-json-schema";
import { scope, type } from "arktype";
import { integer, record, variants } from "enumux/fields";
import { responds } from "enumux/middleware";
import * as v from "valibot";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { thrownBy } from "../../support/http.ts";
import { Kind, responseOf, SECRET, Status } from "../support.ts";

const LOG = { onMismatch: "log" };
const row = { id: 1, secret: SECRET };
const id = { id: 1 };
const EPOCH = "1970-01-01T00:00:00.000Z";

/** A schema of an unknown library, which takes any value as it is. */
const stating = (schema) => ({
  "~standard": {
    version: 1,
    vendor: "other",
    validate: (value) => ({ value }),
    jsonSchema: { input: () => schema, output: () => schema },
  },
});
const ID = { type: "object", properties: { id: { type: "number" } } };

const zodTree = z.object({ id: z.number(), kids: z.array(z.lazy(() => zodTree)) });
const valibotTree = v.object({ id: v.number(), kids: v.array(v.lazy(() => valibotTree)) });
const TREES = [
  ["zod", zodTree],
  ["Valibot", wrap(valibotTree)],
  ["ArkType", scope({ tree: { id: "number", kids: "tree[]" } }).export().tree],
];

const payment = type({ kind: "'card'", last4: "string" }).or({ kind: "'invoice'", number: "string" });
const card = { kind: "card", last4: "1", number: SECRET };

class Entity {
  secret = SECRET;
  #id = 1;
  get id() {
    return this.#id;
  }
  toJSON() {
    return row;
  }
}

test.each([
  ["zod's object", z.object({ id: z.number() }), new Entity(), id],
  ["Valibot's object", wrap(v.object({ id: v.number() })), new Entity(), id],
  ["ArkType's object", type({ id: "number" }), new Entity(), id],
  ["ArkType's list", type({ id: "number" }).array(), [row], [id]],
  ["ArkType's tuple", type(["string", { id: "number" }]), ["a", row], ["a", id]],
  ["ArkType's index", type({ "[string]": { id: "number" } }), { a: row }, { a: id }],
  ["ArkType's pattern", type({ "[/^x-/]": "number" }), { "x-a": 1, ...row }, { "x-a": 1 }],
  ["ArkType's bare object", type("object"), row, {}],
  ["ArkType's tagged union", payment, card, { kind: "card", last4: "1" }],
  ["ArkType's union by type", type({ id: "number" }).or({ id: "string", secret: "string" }), row, id],
  ["ArkType's union by limit", type({ id: "number < 5" }).or({ id: "number >= 5", secret: "string" }), row, id],
  ["ArkType's union by divisor", type({ id: "number", "a?": "1" }).or({ id: "number % 2", secret: "string" }), row, id],
  [
    "ArkType's union by pattern",
    type({ id: "1", s: "/^a/" }).or({ s: "/^b/", secret: "string" }),
    { ...row, s: "a" },
    { id: 1, s: "a" },
  ],
  [
    "ArkType's union by a nested tag",
    type({ a: { t: "1" } }).or({ a: { t: "2" }, secret: "string" }),
    { a: { t: 1 }, ...row },
    { a: { t: 1 } },
  ],
  [
    "ArkType's union of lists",
    type({ id: "number" })
      .array()
      .or(type({ secret: "string", n: "1" }).array()),
    [row],
    [id],
  ],
  ["ArkType's default", type({ id: "number = 1" }), { secret: SECRET }, id],
  [
    "ArkType's stated morph",
    type("string")
      .pipe(() => row)
      .to({ id: "number" }),
    "a",
    id,
  ],
  ["ArkType's date", type({ at: "Date" }), { at: new Date(0) }, { at: EPOCH }],
  ["zod's union", z.union([z.object({ n: z.number() }), z.object({ id: z.number() })]), row, id],
  [
    "zod's intersection",
    z.object({ id: z.number() }).and(z.object({ n: z.number() })),
    { ...row, n: 2 },
    { id: 1, n: 2 },
  ],
  ["zod's record", z.record(z.string(), z.object({ id: z.number() })), { a: row }, { a: id }],
  ["zod's loose object, which allows any key", z.looseObject({ id: z.number() }), row, row],
  ["zod's default", z.object({ id: z.number().default(1) }), {}, id],
  ["zod's default with further keys", z.object({ id: z.number() }).default(row), undefined, id],
  ["zod's catch", z.object({ id: z.number() }).catch(row), 5, id],
  ["zod's transform", z.string().transform((text) => text.split(",")), "a,b", ["a", "b"]],
  [
    "zod's stated transform",
    z
      .object({})
      .transform(() => row)
      .pipe(z.object({ id: z.number() })),
    {},
    id,
  ],
  ["zod's date", z.date(), new Date(0), EPOCH],
  ["zod's unknown", z.unknown(), { deep: [row] }, { deep: [row] }],
  ["zod's any, within an object", z.object({ a: z.any() }), { a: row, ...row }, { a: row }],
  ["null for zod's optional", z.string().optional(), null, undefined],
  ["null for zod's nullish", z.string().nullish(), null, null],
  ["Valibot's loose object, which allows no key", wrap(v.looseObject({ id: v.number() })), row, id],
  ["Valibot's rest", wrap(v.objectWithRest({}, v.object({ id: v.number() }))), { a: row }, { a: id }],
  ["Valibot's loose tuple", wrap(v.looseTuple([v.number()])), [1, row], [1]],
  [
    "Valibot's union of loose objects",
    wrap(v.union([v.looseObject({ id: v.number() }), v.object({ id: v.string(), secret: v.string() })])),
    row,
    id,
  ],
  ["Valibot's transform", wrap(v.pipe(v.string(), v.transform(Number))), "5", 5],
  ["Valibot's date", wrap(v.date()), new Date(0), EPOCH],
  ["Valibot's unknown", wrap(v.unknown()), row, row],
  ["another library's object", stating(ID), row, id],
  [
    "another library's reference",
    stating({ $defs: { a: ID }, type: "array", items: { $ref: "#/$defs/a" } }),
    [row],
    [id],
  ],
  ["a toJSON among allowed keys", stating({ ...ID, additionalProperties: true }), { id: 1, toJSON: () => row }, id],
  [
    "a __proto__ among allowed keys",
    stating({ ...ID, additionalProperties: true }),
    JSON.parse('{"id":1,"__proto__":{"a":1}}'),
    id,
  ],
])("%s is filtered", async (_, schema, value, sent) => {
  const { text, mismatches } = await responseOf({ a: schema }, { a: value });
  expect([text, mismatches]).toEqual([JSON.stringify({ a: sent }), []]);
});

describe.each(TREES)("a recursive schema of %s", (_, tree) => {
  const nested = (node, leaf) => ({ ...node, kids: [{ ...node, kids: [{ ...node, kids: [], ...leaf }] }] });

  test("is filtered at every depth", async () => {
    expect((await responseOf(tree, nested(row))).json).toEqual(nested(id));
  });

  test("names the part that does not fit, and is filtered under log too", async () => {
    const { json, mismatches, log } = await responseOf(tree, nested(row, { id: row }), LOG);
    expect(json).toEqual(nested(id, { id: undefined }));
    expect(mismatches[0].mismatch.pointer).toBe("/kids/0/kids/0/id");
    expect(log).not.toContain(SECRET);
  });

  test("gives a 500 for a value with a circle", async () => {
    const circle = { ...row, kids: [] };
    circle.kids.push(circle);
    const { status, text, log } = await responseOf(tree, circle);
    expect([status, (text + log).includes(SECRET)]).toEqual([500, false]);
  });
});

test("the handler's value is not changed by a morph, a default or a deleted key", async () => {
  const value = { s: " a ", secret: SECRET };
  const { json } = await responseOf(type({ s: "string.trim", n: "number = 1", "+": "delete" }), value);
  expect([json, value]).toEqual([
    { s: "a", n: 1 },
    { s: " a ", secret: SECRET },
  ]);
});

describe("an async schema", () => {
  const positive = z.object({ id: z.number().refine(async (n) => n > 0) });
  const shape = {
    list: [positive],
    record: record(Status, positive),
    event: variants("kind", Kind, { note: { by: positive }, move: {} }),
    n: integer(),
  };
  const holding = (first, rest) => ({
    list: [rest, first],
    record: { open: rest },
    event: { kind: "note", by: rest },
    n: 1,
  });

  test("is awaited wherever it stands, and keys keep their order", async () => {
    expect((await responseOf(shape, holding(row, row))).text).toBe(JSON.stringify(holding(id, id)));
  });

  test("that rejects is a mismatch", async () => {
    const { json, mismatches } = await responseOf(shape, holding({ ...row, id: 0 }, row), LOG);
    expect([json, mismatches[0].mismatch.pointer]).toEqual([holding({ id: 0 }, id), "/list/1/id"]);
  });

  test("that fails is a 500, also when a later getter throws first", async () => {
    const failing = {
      a: wrap(
        v.pipeAsync(
          v.number(),
          v.checkAsync(() => Promise.reject(new Error("down"))),
        ),
      ),
      b: integer(),
    };
    expect(await responseOf(failing, { a: 1, b: 1 })).toMatchObject({
      status: 500,
      log: expect.stringContaining("down"),
    });
    const value = Object.defineProperty({ a: 1 }, "b", { get: () => JSON.parse("{") });
    expect((await responseOf(failing, value)).status).toBe(500);
  });
});

test.each([
  ["Valibot's, unwrapped", v.object({ id: v.number() }), "toStandardJsonSchema()"],
  ["one with no JSON Schema", { "~standard": { version: 1, vendor: "old", validate() {} } }, "Standard JSON Schema"],
  ["zod's transform of an object", z.object({}).transform(() => row), ".pipe(z.object("],
  [
    "Valibot's transform of an object",
    wrap(
      v.pipe(
        v.object({}),
        v.transform(() => row),
      ),
    ),
    "v.object({ ... })",
  ],
  ["ArkType's morph of an object", type({ id: "number" }).pipe(() => row), ".to({ ... })"],
  ["zod's class", z.object({ a: z.instanceof(Entity) }), "Declare the fields to send"],
  ["zod's file", z.file(), "Declare the fields to send"],
  ["zod's map", z.map(z.string(), z.string()), "Declare the fields to send"],
  ["Valibot's custom", wrap(v.custom(() => true)), "Declare the fields to send"],
  ["ArkType's class", type.instanceOf(Entity), "Declare the fields to send"],
  ["a condition", stating({ ...ID, if: {} }), "union of objects"],
  ["an outside reference", stating({ $ref: "other.json" }), "inline"],
  ["an object as a constant", stating({ const: id }), "Declare its fields"],
])("a schema that cannot be filtered throws at set-up with the way out: %s", (_, schema, wayOut) => {
  const error = thrownBy(() => responds({ 200: { a: [schema] } }));
  expect(error).toMatchObject({ name: "SetupError", code: "invalid_field" });
  expect(error.message).toContain("responses.200.a[] cannot be filtered");
  expect(error.message).toContain(wayOut);
});
