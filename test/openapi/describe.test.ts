import { EnumRegistry, ServeMux } from "enumux";
import { validate } from "enumux/middleware";
import { type DescribeOptions, describe, openapi } from "enumux/openapi";
import { expect, test } from "vitest";
import { z } from "zod";
import { documentOf, INFO, ok, ref, Status, setupError, urlOf } from "./support.ts";

const json = (schema: object) => ({ "application/json": { schema } });
const problem = (name: string) => ({ "application/problem+json": { schema: ref(name) } });

async function responsesOf(options: DescribeOptions, validated = false) {
  const mux = new ServeMux().use(describe(options), validate(validated ? { query: { status: Status } } : {}));
  return (await documentOf(mux.get("/", ok))).paths["/"]?.get?.responses;
}

test("describe leaves nothing in the chain", () => {
  expect(describe({ summary: "Anything" })(ok)).toBe(ok);
});

test("stacked descriptions add up, and the innermost stands", async () => {
  const mux = new ServeMux().use(describe({ tags: ["api"], summary: "Outer", responses: { 200: "Outer", 401: null } }));
  const inner = { summary: "Inner", description: "More", operationId: "list", deprecated: true };
  mux.with(describe({ ...inner, tags: ["tickets", "api"], responses: { 200: "Inner" } })).get("/", ok);
  expect((await documentOf(mux)).paths["/"]?.get).toStrictEqual({
    ...inner,
    tags: ["api", "tickets"],
    responses: { 200: { description: "Inner" }, 401: { description: "Unauthorized", content: problem("Problem") } },
  });
});

test("a hidden route still serves requests, and leaves no trace in the document", async () => {
  const mux = new ServeMux().use(describe({ hidden: true }));
  mux.with(validate({ query: { status: Status.optional() } })).get("/secret", ok);
  mux.with(describe({ hidden: false })).get("/shown", ok);
  const { paths, components } = await documentOf(mux);
  expect([Object.keys(paths), components.schemas]).toEqual([["/shown"], {}]);
  expect((await fetch(`${await urlOf(mux.handler)}/secret`)).status).toBe(200);
});

test("responses take shapes, descriptions and null", async () => {
  const registry = new EnumRegistry().register(Status);
  const responses = { 200: [{ s: "Status" }], 202: "Status", 204: null, 303: "Moved", 404: "No such ticket" } as const;
  expect(await responsesOf({ registry, responses: { ...responses, 409: Status, "5XX": null, default: null } })).toEqual(
    {
      200: {
        description: "OK",
        content: json({ type: "array", items: { type: "object", properties: { s: ref("Status") }, required: ["s"] } }),
      },
      202: { description: "Accepted", content: json(ref("Status")) },
      204: { description: "No Content" },
      303: { description: "Moved" },
      404: { description: "No such ticket", content: problem("Problem") },
      409: { description: "Conflict", content: json(ref("Status")) },
      "5XX": { description: "Status 5XX", content: problem("Problem") },
      default: { description: "Any other response", content: problem("Problem") },
    },
  );
});

test("a response shows what a schema gives, not what it takes", async () => {
  const shape = { a: Status.default("open"), b: Status.optional(), n: z.string().pipe(z.coerce.number()) };
  expect(
    (await responsesOf({ responses: { 200: shape } }))?.[200]?.content?.["application/json"]?.schema,
  ).toMatchObject({
    properties: { n: { type: "number" } },
    required: ["a", "n"],
  });
});

test("there is a 200 unless another success is described, and a 400 just where a validator is", async () => {
  expect(await responsesOf({})).toEqual({ 200: { description: "OK" } });
  expect(await responsesOf({ responses: { 201: null, 400: "Bad filter" } }, true)).toEqual({
    201: { description: "Created" },
    400: { description: "Bad filter", content: problem("ValidationProblem") },
  });
});

test("info, servers, tags and security are passed through", async () => {
  const info = { summary: "S", description: "D", contact: { name: "C" }, license: { name: "MIT", identifier: "MIT" } };
  const top = { servers: [{ url: "/v1" }], tags: [{ name: "a", description: "A" }], security: [{ token: [] }] };
  const securitySchemes = { token: { type: "http", scheme: "bearer" } };
  const mux = new ServeMux().use(describe({ security: [] })).get("/", ok);
  const document = await documentOf(mux, { ...info, ...top, securitySchemes });
  expect(document).toMatchObject({ info: { ...INFO, ...info }, ...top, components: { securitySchemes } });
  expect(document.paths["/"]?.get?.security).toEqual([]);
});

test("a document is the caller's own to change", () => {
  const mux = new ServeMux().use(validate({ query: { status: Status } })).get("/", ok);
  const before = JSON.stringify(openapi(mux, INFO));
  for (const schema of Object.values(openapi(mux, INFO).components.schemas)) {
    ((schema.enum ?? schema.required) as string[]).push("changed");
  }
  expect(JSON.stringify(openapi(mux, INFO))).toBe(before);
});

test("one describe that covers several operations numbers their ids", async () => {
  const child = new ServeMux().use(describe({ operationId: "list" })).get("/", ok);
  const mux = new ServeMux().mount("/v1", child).mount("/v2", child);
  mux.with(describe({ operationId: "list_2" })).get("/other", ok);
  const { paths } = await documentOf(mux);
  expect(Object.values(paths).map(({ get }) => get?.operationId)).toEqual(["list", "list_3", "list_2"]);
});

test("two describes with one operationId are an error", () => {
  const mux = new ServeMux();
  for (const path of ["/a", "/b"]) mux.with(describe({ operationId: "list" })).get(path, ok);
  expect(() => openapi(mux, INFO)).toThrow(setupError("duplicate_name", /GET \/a and GET \/b .* "list"/));
});

test.each<[unknown, string, RegExp]>([
  [undefined, "invalid_option", /expected an object/],
  [{ sumary: "x" }, "invalid_option", /"sumary" is not one of summary/],
  [{ tags: "a" }, "invalid_option", /tags must be a list/],
  [{ security: [{ token: true }] }, "invalid_option", /security must be/],
  [{ responses: { ok: null } }, "invalid_option", /"ok", which is not a status/],
  [{ responses: { 200: { n: 1 } } }, "invalid_field", /responses\.200\.n is 1/],
  [{ responses: { 200: { s: "Status" } } }, "invalid_field", /no registry/],
  [{ responses: { 200: "Statsu" }, registry: new EnumRegistry() }, "invalid_field", /"Statsu".*not in the registry/],
])("describe(%j) throws at once", (options, code, message) => {
  expect(() => describe(options as never)).toThrow(setupError(code, message));
});

test.each<[unknown, RegExp]>([
  [{ title: "T" }, /a title and a version/],
  [{ title: "T", version: 1 }, /version must be a string/],
  [{ ...INFO, server: [] }, /"server" is not one of/],
  [{ ...INFO, servers: ["/v1"] }, /each with a url/],
  [{ ...INFO, securitySchemes: { "a b": { type: "http" } } }, /securitySchemes must be/],
  [{ ...INFO, security: [{ key: [] }] }, /openapi: security names "key"/],
  [INFO, /GET \/: security names "token", which is not in securitySchemes/],
])("openapi(mux, %j) is rejected", (options, message) => {
  const mux = new ServeMux().use(describe({ security: [{ token: [] }] })).get("/", ok);
  expect(() => openapi(mux, options as never)).toThrow(setupError("invalid_option", message));
});

test("a group is not a mux", () => {
  expect(() => openapi(new ServeMux().group("/a") as never, INFO)).toThrow(setupError("invalid_option", /a ServeMux/));
});
