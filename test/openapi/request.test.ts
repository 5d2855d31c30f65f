import { type } from "arktype";
import { ServeMux } from "enumux";
import { file, integer, lazy, object, record, string } from "enumux/fields";
import { validate } from "enumux/middleware";
import * as v from "valibot";
import { expect, test } from "vitest";
import { z } from "zod";
import { acceptorOf, documentOf, FORM, jsonBodyOf, ok, Permission, ref, Status, urlOf } from "./support.ts";

type Options = Parameters<typeof validate>[0];

async function operationOf(pattern: string, ...stack: Options[]) {
  const mux = new ServeMux();
  mux.with(...stack.map((options) => validate(options))).post(pattern, ok);
  const document = await documentOf(mux, { forms: true });
  const { parameters = [], requestBody, responses } = document.paths[pattern]?.post ?? {};
  const byName = Object.fromEntries(parameters.map((parameter) => [parameter.name, parameter]));
  return { mux, document, parameters: byName, requestBody, responses };
}

test("a list has the style of its place", async () => {
  const list = Status.list({ min: 2, max: 3, unique: true });
  const { parameters } = await operationOf("/{p}", { params: { p: list }, query: { q: list }, headers: { h: list } });
  const schema = { type: "array", items: ref("Status"), minItems: 2, maxItems: 3, uniqueItems: true };
  expect(Object.values(parameters)).toEqual([
    { name: "p", in: "path", required: true, style: "simple", explode: false, schema },
    { name: "q", in: "query", required: true, style: "form", explode: true, schema },
    { name: "h", in: "header", required: true, style: "simple", explode: false, schema },
  ]);
});

test("a parameter says only what text can: no null, and no empty list where one is required", async () => {
  const { parameters } = await operationOf("/", {
    query: {
      one: Status.nullable().default("open"),
      none: Status.nullable().default(null),
      some: Status.nullable().list({ max: Infinity }),
      words: z.array(z.string()).nullish(),
      word: z.literal(["a", "b", null]),
    },
  });
  expect(Object.values(parameters).map(({ required, schema }) => [required, schema])).toEqual([
    [false, { ...ref("Status"), default: "open" }],
    [false, ref("Status")],
    [true, { type: "array", items: ref("Status"), minItems: 1 }],
    [false, { type: "array", items: { type: "string" }, maxItems: 1000 }],
    [true, { enum: ["a", "b"] }],
  ]);
});

test("the path decides which params there are, and each is required", async () => {
  const { parameters } = await operationOf("/{a}", { params: { a: Status.optional(), b: Status.optional() } });
  expect(Object.values(parameters)).toEqual([{ name: "a", in: "path", required: true, schema: ref("Status") }]);
});

test("stacked validators add up, and a field of both has to pass both", async () => {
  const { parameters } = await operationOf(
    "/",
    { query: { a: Status, s: Status, n: z.string().min(2) }, headers: { "X-Mode": Status.optional() } },
    { query: { b: Status, s: Status.pick("open").optional(), n: z.string().max(3) }, headers: { "x-mode": Status } },
  );
  expect(Object.keys(parameters)).toEqual(["a", "s", "n", "b", "X-Mode"]);
  expect(parameters.s).toMatchObject({ required: true, schema: { enum: ["open"] } });
  expect(parameters.n?.schema).toMatchObject({ allOf: [{ minLength: 2 }, { maxLength: 3 }] });
  expect(parameters["X-Mode"]?.required).toBe(true);
});

test("stacked bodies become one object, nested shapes too", async () => {
  const { document } = await operationOf(
    "/",
    { body: { a: Status, inner: { x: Status } } },
    { body: { b: Status.optional(), inner: { y: Status } } },
  );
  expect(jsonBodyOf(document)).toEqual({
    type: "object",
    properties: {
      a: ref("Status"),
      inner: { type: "object", properties: { x: ref("Status"), y: ref("Status") }, required: ["x", "y"] },
      b: ref("Status"),
    },
    required: ["a", "inner"],
  });
});

test("stacked bodies that cannot be one object have to pass both, and may still be a form", async () => {
  const { document, requestBody } = await operationOf(
    "/",
    { body: { a: Status } },
    { body: z.looseObject({ b: z.string() }) },
  );
  const fits = acceptorOf(document, jsonBodyOf(document));
  expect([{ a: "open", b: "" }, { a: "open" }, { b: "" }].map((body) => fits(body))).toEqual([true, false, false]);
  expect(requestBody?.content[FORM]?.schema.required).toEqual(["a", "b"]);
});

test.each([
  ["an object", z.object({ a: z.string(), b: z.string().default("x") })],
  ["a named object", z.object({ a: z.string(), b: z.string().optional() }).meta({ id: "Filter" })],
  ["an intersection", z.object({ a: z.string() }).and(z.object({ b: z.string().optional() }))],
  ["a union", z.union([z.object({ a: z.literal("x") }), z.object({ a: z.literal("y"), b: z.string() })])],
  ["an ArkType object", type({ a: "string", "b?": "string" })],
])("%s for a whole query gives a parameter for each field", async (_, query) => {
  const { parameters } = await operationOf("/", { query });
  expect(Object.values(parameters).map(({ name, required }) => [name, required])).toEqual([
    ["a", true],
    ["b", false],
  ]);
});

test("a schema's description and deprecation are the parameter's", async () => {
  const { parameters } = await operationOf("/", {
    query: { q: z.string().meta({ description: "Words", deprecated: true }) },
  });
  expect(parameters.q).toMatchObject({ description: "Words", deprecated: true });
});

test("a flat body is JSON or a form, and the form has all its fields", async () => {
  const { requestBody } = await operationOf("/", {
    body: { tags: Status.list().optional(), n: z.coerce.number(), exact: z.number().optional() },
  });
  expect(requestBody?.content["application/json"]?.schema.properties).toHaveProperty("exact");
  expect(requestBody?.content[FORM]).toEqual({
    schema: {
      type: "object",
      properties: {
        tags: { type: "array", items: ref("Status"), maxItems: 1000 },
        n: { type: "number" },
        exact: { type: "number" },
      },
      required: ["n"],
    },
    encoding: { tags: { style: "form", explode: true } },
  });
});

test.each<[string, Options["body"], boolean]>([
  ["a nested shape", { inner: { status: Status } }, true],
  ["a list", [Status], false],
  ["one enum", Status, false],
  ["one string", z.string(), false],
  ["a number", { n: z.number() }, true],
  ["a list of numbers", { n: z.array(z.number()) }, true],
  ["a number or a boolean", { n: z.union([z.number(), z.boolean()]) }, true],
  ["a union of objects as a field", { u: z.union([z.object({ a: z.string() }), z.object({ b: z.string() })]) }, true],
  ["a union of objects", z.union([z.object({ a: z.string() }), z.object({ b: z.string() })]), false],
  ["any JSON as a field", { any: z.json() }, true],
  ["an object as a field", { inner: z.object({}) }, true],
  ["a schema with a boolean", z.object({ a: z.string(), b: z.boolean() }), true],
  ["a schema that coerces", z.object({ a: z.string(), n: z.array(z.coerce.number()) }), true],
])("whether a body of %s may be a form", async (_, body, form) => {
  const { requestBody } = await operationOf("/", { body });
  expect(Object.keys(requestBody?.content ?? {})).toEqual(["application/json", ...(form ? [FORM] : [])]);
});

test.each<[string, Options["body"], boolean]>([
  ["a required field", { a: Status }, true],
  ["optional fields only", { a: Status.optional(), b: z.string().default("") }, false],
  ["a list", [Status], true],
  ["a schema", z.object({ a: z.string().optional() }), true],
  ["an optional schema", z.object({ a: z.string() }).optional(), false],
])("a body of %s is required just if a request without one is rejected", async (_, body, required) => {
  const { mux, requestBody } = await operationOf("/", { body });
  expect(requestBody?.required).toBe(required);
  expect((await fetch(await urlOf(mux.handler), { method: "POST" })).status).toBe(required ? 400 : 200);
});

test("real validation errors fit the shared 400 component", async () => {
  const { mux, document, responses } = await operationOf("/", { query: { s: Status }, body: { n: z.number() } });
  expect(responses?.[400]).toEqual({
    description: "Bad Request",
    content: { "application/problem+json": { schema: ref("ValidationProblem") } },
  });
  const fits = acceptorOf(document, ref("ValidationProblem"));
  const url = await urlOf(mux.handler);
  for (const body of ['{"n":null}', '{"n":true}', "{}", "{"]) {
    const response = await fetch(`${url}?s=opne`, {
      method: "POST",
      headers: { "content-type": "application/json" },
      body,
    });
    expect([response.status, fits(await response.json())]).toEqual([400, true]);
  }
  expect(fits({ type: "", title: "", status: 400, errors: [{ in: "cookie" }] })).toBe(false);
});

test("a body is JSON alone unless forms are asked for", async () => {
  const document = await documentOf(new ServeMux().use(validate({ body: { status: Status } })).post("/", ok));
  expect(Object.keys(document.paths["/"]?.post?.requestBody?.content ?? {})).toEqual(["application/json"]);
  expect(document.info).not.toHaveProperty("forms");
});

test("an empty list or object is ruled out where it would arrive as something else", async () => {
  const { document, parameters } = await operationOf("/", {
    query: {
      grant: Permission.default(["read"]),
      seen: Permission.default([]),
      page: object({ n: integer().optional() }).default({ n: 1 }),
      filter: object({ tags: Status.list(), owner: string().nullable() }, { name: "Filter" }),
    },
  });
  const fits = (name: string, value: unknown) => acceptorOf(document, parameters[name]?.schema)(value);
  expect([fits("grant", []), fits("grant", ["read"]), fits("seen", []), fits("page", {})]).toEqual([
    false,
    true,
    true,
    false,
  ]);
  const filters = [
    { tags: ["open"], owner: "" },
    { tags: [], owner: "" },
    { tags: ["open"], owner: null },
  ];
  expect(filters.map((filter) => fits("filter", filter))).toEqual([true, false, false]);
});

test("an empty list is allowed where it only arrives as absent", async () => {
  const filter = object({ tags: Status.list().optional() });
  const { document, parameters } = await operationOf("/", {
    query: { tags: Status.list().optional(), plain: filter.optional(), preset: filter.default({ tags: ["open"] }) },
  });
  const fits = (name: string, value: unknown) => acceptorOf(document, parameters[name]?.schema)(value);
  expect([fits("tags", []), fits("plain", { tags: [] }), fits("preset", { tags: [] })]).toEqual([true, true, false]);
});

test("a nested field is a deepObject, in a query and in a form", async () => {
  const Tree = object({ kids: lazy((): never => Tree as never).list() }, { name: "Tree" });
  const shape = {
    a: { s: Status },
    b: [{ s: Status }],
    c: record(Status, integer()),
    d: z.object({}).optional(),
    e: Tree,
  };
  const { parameters, requestBody } = await operationOf("/", { query: shape, body: shape });
  const all = Array(5).fill({ style: "deepObject", explode: true });
  expect(Object.values(parameters)).toMatchObject(all);
  expect(Object.values(requestBody?.content[FORM]?.encoding ?? {})).toEqual(all);
});

test("beside a file, an object is JSON in one part, unless it holds a file itself", async () => {
  const { requestBody } = await operationOf("/", {
    body: { rows: [{ photo: file() }], meta: z.object({ note: z.string().nullable() }), on: z.boolean() },
  });
  expect(requestBody?.content).toEqual({
    "multipart/form-data": {
      schema: expect.objectContaining({ required: ["rows", "meta", "on"] }),
      encoding: { rows: { style: "deepObject", explode: true }, meta: { contentType: "application/json" } },
    },
  });
});

test.each<[Options["body"]]>([
  [{ f: z.instanceof(File) }],
  [z.object({ f: z.instanceof(File).refine(({ size }) => size > 0) })],
  [v.object({ f: v.file() })],
  [type({ f: "File" })],
])("a file with no JSON Schema of its own makes the body multipart, case %#", async (body) => {
  const { requestBody } = await operationOf("/", { body });
  expect(requestBody?.content["multipart/form-data"]?.schema.properties).toEqual({
    f: { type: "string", format: "binary" },
  });
});

test("shapes that all refer to one another are written out in a query only to a fixed depth", async () => {
  const names = Array.from({ length: 12 }, (_, i) => `s${i}`);
  const fieldsOf = <T>(make: (i: number) => T) => Object.fromEntries(names.map((name, i) => [name, make(i)]));
  const ours: never[] = names.map(
    (name) =>
      object({ tags: Status.list(), ...fieldsOf((i) => lazy(() => ours[i] as never).optional()) }, { name }) as never,
  );
  const theirs: v.GenericSchema[] = names.map(() =>
    v.object(fieldsOf((i) => v.optional(v.lazy(() => theirs[i] as never)))),
  );
  const { document, parameters } = await operationOf("/", { query: { a: ours[0] as never, b: theirs[0] as never } });
  const fits = acceptorOf(document, parameters.a?.schema);
  expect([["open"], []].map((tags) => fits({ tags: ["open"], s1: { tags } }))).toEqual([true, false]);
  expect(Object.keys(parameters.b?.schema.properties ?? {})).toEqual(names);
});
