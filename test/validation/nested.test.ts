import { type } from "arktype";
import { Schema } from "effect";
import { defineEnum, defineFlags } from "enumux";
import { bigint, boolean, integer, lazy, object, record, string, variants } from "enumux/fields";
import * as v from "valibot";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import * as mini from "zod/mini";
import { FORM, validating } from "../support/validation.ts";
import { multipart, outcomesOf } from "./support.ts";

const Status = defineEnum("Status", { open: { aliases: ["new"] }, closed: {} });
const Perm = defineFlags("Perm", ["read", "write"]);
const payment = variants("by", Status, { open: { n: integer() }, closed: { n: string() } });
const Tree = object(
  {
    n: integer(),
    kids: lazy(() => Tree)
      .list()
      .optional(),
  },
  { name: "Tree" },
);

test.each([
  [{ status: Status }, "s[status]=new", { status: "open" }],
  [{ status: Status }, "s%5Bstatus%5D=open&s[other][x]=1", { status: "open" }],
  [{ a: { b: { on: boolean() } } }, "s[a][b][on]=1", { a: { b: { on: true } } }],
  [
    { tags: Status.list(), can: Perm },
    "s[tags]=open,closed&s[can]=write|read",
    { tags: ["open", "closed"], can: ["read", "write"] },
  ],
  [{ tags: [string()] }, "s[tags][]=a,b&s[tags][]=c", { tags: ["a,b", "c"] }],
  [[Status], "s=open,closed", ["open", "closed"]],
  [
    [{ by: string(), up: boolean().default(true) }],
    "s[10][by]=b&s[9][up]=0&s[9][by]=a",
    [
      { by: "a", up: false },
      { by: "b", up: true },
    ],
  ],
  [[{ by: string() }], "s[0][by]=&s[1][by]=a", [{ by: "a" }]],
  [
    [[integer()]],
    "s[0][0]=1&s[0][1]=2&s[1]=3&s[1]=4",
    [
      [1, 2],
      [3, 4],
    ],
  ],
  [record(Status, integer()), "s[new]=1", { open: 1 }],
  [record(string(), integer()), "s[0]=1&s[a[b]]=2&s[constructor]=3", { 0: 1, "a[b]": 2, constructor: 3 }],
  [
    payment.list(),
    "s[0][n]=07&s[0][by]=new&s[1][by]=closed&s[1][n]=07",
    [
      { by: "open", n: 7 },
      { by: "closed", n: "07" },
    ],
  ],
  [{ n: z.number(), on: v.boolean() }, "s[n]=1&s[on]=off", { n: 1, on: false }],
  [Tree, "s[n]=1&s[kids][0][n]=2&s[kids][0][kids][0][n]=3", { n: 1, kids: [{ n: 2, kids: [{ n: 3 }] }] }],
  [{ day: string({ format: "date" }) }, "s[day]=2030-01-31", { day: "2030-01-31" }],
  [{ id: bigint({ max: 9 }) }, "s[id]=9007199254740993", "!invalid_value"],
  [{ a: { n: integer().default(1) } }, "", { a: { n: 1 } }],
  [z.object({ a: z.string().optional() }), "", {}],
  [object({ from: integer(), to: integer() }).optional(), "s[from]=&s[to]=", undefined],
  [object({ from: integer(), to: integer() }).optional(), "s[from]=1", "!required"],
  [{ n: integer() }, "", "!required"],
  [{ n: integer() }, "s=1", "!invalid_type"],
  [object({ n: integer() }).optional(), "s[0][n]=1", "!invalid_type"],
  [z.object({ n: z.number() }).optional(), "s[]=1", "!invalid_type"],
  [{ 0: integer() }, "s[0]=1", { 0: 1 }],
  [{ n: integer() }, "s=1&s[n]=1", "!invalid_type"],
  [{ n: integer() }, "s[n]=1&s[n]=2", "!repeated"],
  [{ n: integer() }, "s[n][x]=1", "!invalid_type"],
  [[{ a: string() }], "s[a]=1", "!invalid_type"],
  [[{ a: string(), b: string() }], "s[][a]=1&s[][b]=2", "!invalid_type"],
  [payment, "s[by]=opne&s[n]=1", "!invalid_value"],
  [object({ a: string() }, { strict: true }), "s[a]=1&s[b][c]=2", "!invalid_value"],
  [z.strictObject({ a: z.string() }), "s[a]=1&s[b]=2", "!invalid_value"],
  [z.tuple([z.string(), z.number()]), "s[0]=1&s[1]=1", ["1", 1]],
  [z.union([z.number(), z.literal("all")]), "s=5", 5],
  [z.union([z.string(), z.object({ gt: z.number() })]), "s[gt]=5", { gt: 5 }],
  [z.union([z.string(), z.object({ gt: z.number() })]), "s=5", "5"],
  [
    z
      .discriminatedUnion("k", [
        z.object({ k: z.literal("a"), n: z.number() }),
        z.object({ k: z.literal("b"), n: z.string() }),
      ])
      .array(),
    "s[0][k]=a&s[0][n]=1",
    [{ k: "a", n: 1 }],
  ],
  [z.unknown(), "s[a][0]=1&s[b]=2", { a: ["1"], b: "2" }],
  [z.number().meta({ id: "v1/Page" }), "s=2", 2],
  [z.preprocess((text) => JSON.parse(text), z.object({ n: z.number() })), 's={"n":1}', { n: 1 }],
])("a query and both forms read alike, case %#", async (s, text, expected) => {
  expect(await outcomesOf(s, text)).toEqual([expected, expected, expected]);
});

const effect = (schema) => Schema.toStandardJSONSchemaV1(Schema.toStandardSchemaV1(schema));

describe.each([
  ["zod", z.string(), z.number(), z.object, z.array, (value) => z.record(z.string(), value)],
  ["zod Mini", mini.string(), mini.number(), mini.object, mini.array, (value) => mini.record(mini.string(), value)],
  ["Valibot", v.string(), v.number(), v.object, v.array, (value) => v.record(v.string(), value)],
  ["ArkType", type("string"), type("number"), type, (item) => item.array(), (value) => type({ "[string]": value })],
  [
    "Effect",
    Schema.String,
    Schema.Number,
    (fields) => effect(Schema.Struct(fields)),
    Schema.Array,
    (value) => Schema.Record(Schema.String, value),
  ],
])("%s", (_, text, n, objectOf, listOf, recordOf) => {
  const s = objectOf({ sort: listOf(objectOf({ by: text, n })), sums: recordOf(n) });
  const sent = "s[sort][0][by]=1&s[sort][0][n]=1&s[sums][a]=2";
  const value = { sort: [{ by: "1", n: 1 }], sums: { a: 2 } };

  test("gets nested names as one field", async () => {
    expect(await outcomesOf(s, sent)).toEqual([value, value, value]);
  });

  test("gets them as the schema of a whole section", async () => {
    const call = await validating({ query: objectOf({ s }), body: objectOf({ s }) });
    expect((await call(`/?${sent}`, { body: sent, headers: FORM })).json).toEqual({
      query: { s: value },
      body: { s: value },
    });
  });
});

const zodTree = z.object({
  n: z.number(),
  get kid() {
    return zodTree.optional();
  },
});
const valibotTree = v.object({ n: v.number(), kid: v.optional(v.lazy(() => valibotTree)) });
const Chain = object({ n: integer(), kid: lazy(() => Chain).optional() }, { name: "Chain" });

test.each([[zodTree], [valibotTree], [Chain]])("a recursive shape is read to a depth of 32, case %#", async (s) => {
  const chain = (depth) => Array.from({ length: depth }, (_, i) => `s${"[kid]".repeat(i)}[n]=${i}`).join("&");
  expect((await outcomesOf(s, chain(3)))[0]).toEqual({ n: 0, kid: { n: 1, kid: { n: 2 } } });
  const call = await validating({ query: { s } });
  expect((await call(`/?${chain(32)}`)).status).toBe(200);
  expect((await call(`/?${chain(33)}`)).json.errors).toMatchObject([{ detail: expect.stringContaining("32 levels") }]);
});

test("a field whose own name has brackets is matched first", async () => {
  const query = { "filter[owner]": string().list(), "page[of]": { size: integer() }, filter: { status: Status } };
  expect(
    (await (await validating({ query }))("/?filter[owner][]=al&filter[status]=open&page[of][size]=2")).json.query,
  ).toEqual({
    "filter[owner]": ["al"],
    "page[of]": { size: 2 },
    filter: { status: "open" },
  });
});

test("an error has the whole name in a query, and a pointer in a form", async () => {
  const shape = { sort: [{ by: Status, tags: Status.list().optional() }], f: { n: integer() } };
  const sent = "sort[0][by]=opne&sort[0][tags]=x&f[n]=private&f[n]=private";
  const { json, text } = await (await validating({ query: shape, body: shape }))(`/?${sent}`, {
    body: sent,
    headers: FORM,
  });
  expect(json.errors.map(({ name, pointer }) => pointer ?? name)).toEqual([
    "sort[0][by]",
    "sort[0][tags]",
    "f[n]",
    "/sort/0/by",
    "/sort/0/tags/0",
    "/f/n",
  ]);
  expect([json.errors[0].suggestion, text.includes("private")]).toEqual(["open", false]);
});

test("a name that is cut short ends between characters", async () => {
  const key = `a${"😀".repeat(120)}`;
  const call = await validating({ body: z.record(z.string(), z.number()) });
  const [{ name, pointer }] = (await call("/", { json: { [key]: "x" } })).json.errors;
  expect([name, pointer]).toEqual([key.slice(0, 99), `/${key.slice(0, 99)}`]);
});

test("a strict query or form rejects an unknown name, with the nearest one", async () => {
  const shape = object({ status: Status.list().optional(), page: { size: integer().default(1) } }, { strict: true });
  const call = await validating({ query: shape.optional(), body: shape, headers: object({}, { strict: true }) });
  expect((await call("/?status[]=open&page[size]=2", multipart([["_charset_", "utf-8"]]))).status).toBe(200);
  expect(
    (await call("/?staus[]=open&staus[]=new", { body: "status=x&pgae=1", headers: FORM })).json.errors,
  ).toMatchObject([
    { in: "query", name: "staus", code: "invalid_value", suggestion: "status" },
    { pointer: "/pgae", suggestion: "page" },
    { pointer: "/status/0" },
  ]);
});

test("a partial form holds only what was sent, and runs no schema on what was not", async () => {
  const Post = object({
    title: string(),
    status: Status.default("open"),
    n: z.number().default(3),
    at: { city: string().default("Oslo") },
  });
  const call = await validating({ body: Post.partial() });
  expect((await call("/", { body: "title=a", headers: FORM })).json.body).toEqual({ title: "a" });
  expect((await call("/", { body: "n=1", headers: FORM })).json.body).toEqual({ n: 1 });
});

test("a record or a lazy shape may be a whole query or form", async () => {
  const call = await validating({ query: record(string(), { n: z.number() }), body: lazy(() => Chain) });
  expect((await call("/?a[n]=1&b[n]=2", { body: "n=1&kid[n]=2", headers: FORM })).json).toEqual({
    query: { a: { n: 1 }, b: { n: 2 } },
    body: { n: 1, kid: { n: 2 } },
  });
});

test("with no body, a lazy object's fields are absent, as any object's are", async () => {
  const Page = object({ n: integer().default(1) }, { name: "Page" });
  expect((await (await validating({ body: lazy(() => Page) }))("/", { method: "POST" })).json).toEqual({
    body: { n: 1 },
  });
});

test("a credential behind lazy is not sent back", async () => {
  const Login = object({ password: Status }, { name: "Login" });
  const { json } = await (await validating({ query: { s: lazy(() => Login) } }))("/?s[password]=Hunter2");
  expect([json.errors[0].name, JSON.stringify(json).includes("Hunter2")]).toEqual(["s[password]", false]);
});
