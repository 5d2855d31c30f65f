import { toStandardJsonSchema } from "@valibot/to-json-schema";
import { scope, type } from "arktype";
import { ServeMux } from "enumux";
import { validate } from "enumux/middleware";
import * as v from "valibot";
import { expect, test } from "vitest";
import { z } from "zod";
import { acceptorOf, documentOf, jsonBodyOf, ok, ref, Status } from "./support.ts";

type Options = Parameters<typeof validate>[0];

/** The document of a mux with a route for each: `/0`, `/1` and so on. */
function documentWith(...routes: Options[]) {
  const mux = new ServeMux();
  for (const [i, options] of routes.entries()) mux.with(validate(options)).post(`/${i}`, ok);
  return documentOf(mux);
}

/** A Standard Schema of no known library, which takes anything. */
const custom = (json?: () => object) => ({
  "~standard": {
    version: 1 as const,
    vendor: "custom",
    validate: (value: unknown) => ({ value }),
    ...(json && { jsonSchema: { input: json, output: json } }),
  },
});

const zodTree = (label: z.ZodType) => {
  const Tree: z.ZodType = z.object({ label, kids: z.array(z.lazy(() => Tree)) });
  return Tree;
};
const ValibotTree: v.GenericSchema = v.object({ label: v.string(), kids: v.array(v.lazy(() => ValibotTree)) });

test.each([
  ["zod", zodTree(z.string())],
  ["Valibot", toStandardJsonSchema(ValibotTree)],
  ["ArkType", scope({ tree: { label: "string", kids: "tree[]" } }).export().tree],
])("a recursive %s schema holds at any depth, as a field or as the body", async (_, Tree) => {
  const document = await documentWith({ body: { tree: Tree } }, { body: Tree });
  expect(JSON.stringify(document)).not.toMatch(/\$schema|\$defs/);
  const tree = (label: unknown) => ({ label: "a", kids: [{ label: "b", kids: [{ label, kids: [] }] }] });
  const [asField, asBody] = ["/0", "/1"].map((path) => acceptorOf(document, jsonBodyOf(document, path)));
  expect([asField?.({ tree: tree("c") }), asBody?.(tree("c"))]).toEqual([true, true]);
  expect([asField?.({ tree: tree(3) }), asBody?.(tree(3))]).toEqual([false, false]);
  expect(Object.keys(document.components.schemas)).toHaveLength(2);
});

test("two unnamed recursive schemas stay apart", async () => {
  const document = await documentWith({ body: zodTree(z.string()) }, { body: zodTree(z.number()) });
  const numbers = { label: 1, kids: [{ label: 2, kids: [] }] };
  expect(["/0", "/1"].map((path) => acceptorOf(document, jsonBodyOf(document, path))(numbers))).toEqual([false, true]);
});

test("a named schema is one component, and gives way to an enum of its name", async () => {
  const User = z.object({ name: z.string() }).meta({ id: "User/100% real" });
  const Clash = z.object({ code: z.number() }).meta({ id: "Status" });
  const document = await documentWith({ body: User }, { body: { by: User, clash: Clash } }, { body: { s: Status } });
  expect(jsonBodyOf(document, "/0")).toEqual(ref("User_100_real"));
  expect(jsonBodyOf(document, "/1")?.properties).toEqual({ by: ref("User_100_real"), clash: ref("Status_2") });
  expect(document.components.schemas.Status?.enum).toEqual(Status.names);
});

test("fields that are named like keywords are kept", async () => {
  const document = await documentWith({ body: z.object({ $schema: z.string(), definitions: z.number() }) });
  expect(jsonBodyOf(document, "/0")?.properties).toEqual({
    $schema: { type: "string" },
    definitions: { type: "number" },
  });
});

test("a pointer to any part is followed, and one that leads outside is dropped", async () => {
  const properties = { a: { type: "string" }, b: { $ref: "#/properties/a" }, c: { $ref: "other.json" }, d: false };
  const document = await documentWith({ body: custom(() => ({ $id: "urn:x", type: "object", properties })) });
  expect(jsonBodyOf(document, "/0")).toEqual({ type: "object", properties: { ...properties, b: ref("a"), c: {} } });
});

test("what has no JSON Schema form takes anything", async () => {
  const failing = custom(() => {
    throw new Error("No such form");
  });
  const body = { date: z.date(), plain: v.string(), list: v.array(v.string()), bare: custom(), failing };
  expect(jsonBodyOf(await documentWith({ body }), "/0")).toEqual({
    type: "object",
    properties: { date: {}, plain: {}, list: { type: "array", items: {} }, bare: {}, failing: {} },
    required: ["date", "plain", "list"],
  });
});

test("a plain Valibot object still names its parameters", async () => {
  const { paths } = await documentWith({ query: v.object({ a: v.string(), b: v.optional(v.array(v.string())) }) });
  expect(paths["/0"]?.post?.parameters).toMatchObject([
    { name: "a", required: true },
    { name: "b", required: false, explode: true },
  ]);
});

test("whether a field is required is known for every library, async and failing schemas too", async () => {
  const later = async () => true;
  const optional = {
    zod: z.string().optional(),
    valibot: v.optional(v.string()),
    arktype: type("string | undefined"),
    zodAsync: z.string().optional().refine(later),
    zodAsyncDefault: z.string().default("a").refine(later),
    valibotAsync: v.optionalAsync(v.pipeAsync(v.string(), v.checkAsync(later))),
  };
  const required = {
    zod: z.string().refine(later),
    arktype: type("string"),
    valibotAsync: v.pipeAsync(v.string(), v.checkAsync(later)),
    rejects: z.preprocess((text) => (text as string).trim(), z.string()),
    throws: v.pipe(
      v.any(),
      v.transform((text) => text.trim()),
    ),
  };
  const document = await documentWith({ body: optional }, { body: required });
  expect(jsonBodyOf(document, "/0")).not.toHaveProperty("required");
  expect(jsonBodyOf(document, "/1")?.required).toEqual(Object.keys(required));
});

test("a bigint in a schema is written in digits", async () => {
  const document = await documentWith({ body: { n: custom(() => ({ default: 2n ** 63n })) } });
  expect(jsonBodyOf(document, "/0")?.properties).toEqual({ n: { default: "9223372036854775808" } });
});

test("a reference holds when zod leaves what looks like an escape in its name", async () => {
  const body = z.object({ off: z.number().meta({ id: "50%25" }) });
  const document = await documentOf(new ServeMux().use(validate({ body })).post("/", () => {}));
  expect(jsonBodyOf(document)).toMatchObject({ properties: { off: { $ref: "#/components/schemas/50_" } } });
});
