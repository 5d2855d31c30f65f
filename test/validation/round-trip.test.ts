// Under `text: "exact"`, the handler gets the value that a client was given. Shapes are drawn at random, then values.

import axios from "axios";
import { defineEnum, ServeMux } from "enumux";
import { boolean, file, integer, number, object, record, string, variants } from "enumux/fields";
import { validate } from "enumux/middleware";
import fc from "fast-check";
import createClient from "openapi-fetch";
import qs from "qs";
import { beforeAll, expect, test } from "vitest";
import { z } from "zod";
import { evaluate, folders } from "../codegen/support.ts";
import { urlOf } from "../openapi/support.ts";
import { expectTypes } from "../support/typecheck.ts";

const folder = folders();
const Kind = defineEnum("Kind", ["a", "b, c", "größe"]);

const SERVICE = `
  import { defineFlags, ServeMux } from "enumux";
  import { file, object, string } from "enumux/fields";
  import { validate } from "enumux/middleware";

  const Perm = defineFlags("Perm", ["read", "write"]);
  const filter = object({ tags: string().list(), owner: string().nullable().optional() }, { name: "Filter" });
  const query = { grant: Perm.default(["read"]), seen: Perm.default([]), has: Perm.optional(), filter: filter.optional() };
  export const mux = new ServeMux().use(validate({ query, body: { photo: file(), filter } })).post("/", () => "");`;

let source;
let helpers;
beforeAll(async () => {
  source = (await folder({ "app.js": SERVICE }).run("client", "app.js")).stdout;
  helpers = evaluate(source);
});

test("the client's types allow only what a query can hold", async () => {
  const calls = `
    import createClient from "openapi-fetch";
    const api = createClient<paths>({ querySerializer: toQuery });
    const upload = { body: { photo: new Blob(), filter: { tags: ["a"], owner: null } }, bodySerializer: toFormData };
    const has: Perm[] = [];
    await api.POST("/", { ...upload, params: { query: { has, grant: ["read"], seen: [], filter: { tags: ["a"] } } } });
    // @ts-expect-error
    await api.POST("/", { ...upload, params: { query: { grant: [] } } });
    // @ts-expect-error
    await api.POST("/", { ...upload, params: { query: { filter: { tags: [] } } } });
    // @ts-expect-error
    await api.POST("/", { ...upload, params: { query: { filter: { tags: ["a"], owner: null } } } });`;
  await expectTypes(source + calls, { compilerOptions: { types: [], lib: ["es2023", "dom"] } });
});

const textOf = (...more) =>
  fc.string({
    unit: fc.constantFrom(",", " ", "a", "1", "é", "日", "😀", "&", "=", "+", "%", "[", "]", '"', "\r\n", ...more),
    maxLength: 4,
  });

/** A shape of ours, the same in zod, and its values. Text cannot write an empty list or object, so none is drawn. */
function casesOf(text, depth) {
  const leaf = fc.constantFrom(
    { ours: string(), zod: z.string(), values: text },
    { ours: string(), zod: z.string(), values: text },
    { ours: integer(), zod: z.int(), values: fc.integer() },
    { ours: number(), zod: z.number(), values: fc.constantFrom(0.5, -1e21, 1e-7) },
    { ours: boolean(), zod: z.boolean(), values: fc.boolean() },
    { ours: Kind, zod: z.enum(Kind.names), values: fc.constantFrom(...Kind.names) },
  );
  if (depth === 0) return leaf;
  const inner = casesOf(text, depth - 1);
  const keys = fc.constantFrom("k", "0", "é ü", "a,b");
  const list = inner.map(({ ours, zod, values }) => ({
    ours: ours.list(),
    zod: z.array(zod),
    values: fc.array(values, { minLength: 1, maxLength: 3 }),
  }));
  const map = inner.map(({ ours, zod, values }) => ({
    ours: record(string(), ours),
    zod: z.record(z.string(), zod),
    values: fc.dictionary(keys, values, { minKeys: 1, maxKeys: 2, noNullPrototype: true }),
  }));
  const pair = fc.tuple(inner, inner).map(([a, b]) => ({
    ours: object({ a: a.ours, b: b.ours.optional() }),
    zod: z.object({ a: a.zod, b: b.zod.optional() }),
    values: fc.record({ a: a.values, b: b.values }, { requiredKeys: ["a"], noNullPrototype: true }),
  }));
  const Tag = Kind.pick("a", "größe");
  const tagged = fc.tuple(inner, inner).map(([a, b]) => ({
    ours: variants("by", Tag, { a: { a: a.ours }, größe: { b: b.ours } }),
    zod: z.discriminatedUnion("by", [
      z.object({ by: z.literal("a"), a: a.zod }),
      z.object({ by: z.literal("größe"), b: b.zod }),
    ]),
    values: fc.oneof(
      a.values.map((value) => ({ by: "a", a: value })),
      b.values.map((value) => ({ by: "größe", b: value })),
    ),
  }));
  return fc.oneof(leaf, list, map, pair, tagged);
}

const ANY_TEXT = textOf("\n", "\r");
const api = (url) => createClient({ baseUrl: url });
const fetched = async (...args) => (await fetch(...args)).json();
const viaAxios = async (url, options) =>
  (await axios.post(url, options.data, { proxy: false, validateStatus: null, ...options })).data;
const FORM = { "content-type": "application/x-www-form-urlencoded" };

test.each([
  ["openapi-fetch", "query", 1, ANY_TEXT, async (url, query) => (await api(url).POST("/", { params: { query } })).data],
  [
    "openapi-fetch with toQuery",
    "query",
    3,
    ANY_TEXT,
    async (url, query) => (await api(url).POST("/", { params: { query }, querySerializer: helpers.toQuery })).data,
  ],
  [
    "openapi-fetch with toFormData",
    "body",
    3,
    ANY_TEXT,
    async (url, body) => (await api(url).POST("/", { body, bodySerializer: helpers.toFormData })).data,
  ],
  [
    "qs, in a query",
    "query",
    3,
    ANY_TEXT,
    (url, value) => fetched(`${url}?${qs.stringify(value)}`, { method: "POST" }),
  ],
  [
    "qs, with brackets for a list",
    "query",
    1,
    ANY_TEXT,
    (url, value) => fetched(`${url}?${qs.stringify(value, { arrayFormat: "brackets" })}`, { method: "POST" }),
  ],
  [
    "qs, in a form",
    "body",
    3,
    ANY_TEXT,
    (url, value) => fetched(url, { method: "POST", headers: FORM, body: qs.stringify(value) }),
  ],
  ["axios, in a query", "query", 3, ANY_TEXT, (url, params) => viaAxios(url, { params })],
  ["axios, in a form", "body", 3, ANY_TEXT, (url, data) => viaAxios(url, { data, headers: FORM })],
  [
    "axios, in a multipart form",
    "body",
    3,
    textOf(),
    (url, data) => viaAxios(url, { data, headers: { "content-type": "multipart/form-data" } }),
  ],
])("what %s sends is what the handler gets", async (_, section, depth, text, send) => {
  let mux;
  const url = await urlOf((req, res) => mux.handler(req, res));
  const property = fc.asyncProperty(casesOf(text, depth), fc.integer(), async ({ ours, zod, values }, seed) => {
    for (const shape of [{ s: ours }, { s: zod }, z.object({ s: zod })]) {
      mux = new ServeMux().use(validate({ [section]: shape, text: "exact" })).post("/", (c) => c.input[section]);
      for (const s of fc.sample(values, { seed, numRuns: 2 })) expect(await send(url, { s })).toEqual({ s });
    }
  });
  await fc.assert(property, { seed: 20_261_224, numRuns: 25 });
});

test("toFormData sends files within objects, empty lists, and one item with a comma", async () => {
  const body = {
    rows: [{ photo: file(), note: string() }],
    names: string().list(),
    none: file().list(),
    tags: Kind.list().default(["a"]),
  };
  const mux = new ServeMux().use(validate({ body })).post("/", async ({ input }) => {
    const rows = input.body.rows.map(async ({ photo, note }) => [photo.name, await photo.text(), note]);
    return { ...input.body, rows: await Promise.all(rows) };
  });
  const sent = { rows: [{ photo: new File(["1"], "a.png"), note: "a\nb" }], names: ["Doe, Jane"], none: [], tags: [] };
  const { data } = await api(await urlOf(mux.handler)).POST("/", { body: sent, bodySerializer: helpers.toFormData });
  expect(data).toEqual({ ...sent, rows: [["a.png", "1", "a\nb"]] });
});
