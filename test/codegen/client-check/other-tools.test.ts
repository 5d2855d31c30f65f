// Documents as other tools and people write them.

import { dateTime, integer, lazy, number, object, string } from "enumux/fields";
import fc from "fast-check";
import { expect, test } from "vitest";
import { check, serviceOf } from "./support.ts";

const documentOf = (operation, more = {}) => ({
  openapi: "3.0.3",
  paths: { "/a": { post: { responses: { 200: { description: "OK" } }, ...operation } } },
  ...more,
});
const json = (schema, type = "application/json") => ({ content: { [type]: { schema } } });
const taking = (x, type?) =>
  documentOf({ requestBody: { required: true, ...json({ required: ["x"], properties: { x } }, type) } });
const giving = (x, type?) => documentOf({ responses: { 200: json({ properties: { x } }, type) } });
const asking = (parameter) => documentOf({ parameters: [{ in: "query", name: "x", ...parameter }] });
const body = (x) => ({ body: { x } });
const field = (x) => ({ responses: { 200: { x } } });
const POSITIVE = { type: "number", minimum: 0, exclusiveMinimum: true };

// biome-ignore format: one document to a line
test.each([
  ["nullable, in a request", taking({ type: "string", nullable: true }), body(string()), "value_narrowed: body.x: no longer takes null."],
  ["nullable, in a response", giving({ type: "string", nullable: true }), field(string().nullable())],
  ["nullable beside allOf", giving({ nullable: true, allOf: [{ type: "object" }] }), field(object({}).nullable())],
  ["no nullable", giving({ type: "string" }), field(string().nullable()), "value_widened: 200 body.x: can now be null."],
  ["an exclusive minimum of integers", taking({ ...POSITIVE, type: "integer" }), body(integer({ min: 1 }))],
  ["a minimum that is not exclusive", taking({ type: "integer", minimum: 0, exclusiveMinimum: false }), body(integer({ min: 1 })), "value_narrowed: body.x: the minimum is now 1, and was 0."],
  ["an exclusive minimum in a response", giving(POSITIVE), field(number({ min: 0 })), "limit_widened: 200 body.x: the minimum is now 0, and was 0 (exclusive)."],
  ["the formats of numbers", taking({ type: "integer", format: "int32" }), body(integer({ max: 2 ** 31 - 1 }))],
  ["a format that only hides text", giving({ type: "string", format: "password" }), field(string())],
  ["a date and time", giving({ type: "string", format: "date-time" }), field(dateTime())],
  ["a media type with a charset", giving({ type: "integer" }, "Application/JSON; charset=utf-8"), field(string()), "value_widened: 200 body.x: can now be a string."],
  ["a range of media types", giving({ type: "integer" }, "*/*"), field(integer())],
  ["another JSON type", taking({ type: "string" }, "application/merge-patch+json"), body(string())],
  ["a multipart form with no file", taking({ type: "integer" }, "multipart/form-data"), body(integer())],
  ["XML", taking({ type: "string" }, "application/xml"), body(string()), 'media_type_changed: body: no longer takes the media type "application/xml".'],
  ["readOnly", documentOf({ requestBody: json({ properties: { id: { type: "string", readOnly: true } } }) }), { body: {} }],
  ["writeOnly", giving({ type: "string", writeOnly: true }), { responses: { 200: {} } }],
  ["a keyword that is not followed", giving({ type: "string", not: { maxLength: 3 } }), field(string()), 'not_compared: 200 body.x: not compared, since the check does not follow the keyword "not".'],
  ["a style that is not read", asking({ style: "pipeDelimited", schema: { type: "array", maxItems: 9, items: { type: "integer" } } }), { query: { x: integer().list().optional() } }, 'not_compared: query "x": not compared, since the mux does not read the style "pipeDelimited".'],
  ["a cookie", asking({ in: "cookie", schema: { type: "string" } }), {}, 'not_compared: cookie "x": not compared, since the mux does not read it.'],
])("%s", (_, document, route, ...lines) => {
  expect(check(document, serviceOf(route)).map((line) => line.replace(" POST /a,", ""))).toEqual(lines);
});

test("HEAD is served by the GET route", () => {
  const get = { responses: { 200: {} } };
  expect(check({ openapi: "3.0.0", paths: { "/health": { get, head: get } } }, serviceOf({}))).toEqual([]);
});

test("a name with a line break stays on its line", () => {
  const document = giving({ type: "string" });
  document.paths["/a"].post.responses[200] = json({ properties: { "a\nb": {} } });
  document.paths["/x\ny"] = document.paths["/a"];
  expect(check(document, serviceOf(field(string())))).toEqual([
    'field_removed: POST /a, 200 body["a\\nb"]: is gone.',
    "operation_removed: POST /x%0Ay: is gone, or is hidden.",
  ]);
});

test("Swagger 2 gets a clear error", () => {
  expect(() => check({ swagger: "2.0", paths: {} }, serviceOf({}))).toThrow(
    /old\.json: This is not an OpenAPI 3 document/,
  );
});

test("objects that are nested too deep get a clear error", () => {
  const link = (i) => ({ properties: { next: { $ref: `#/schemas/${i + 1}` } } });
  const document = documentOf(
    { requestBody: json(link(-1)) },
    { schemas: Array.from({ length: 2000 }, (_, i) => link(i)) },
  );
  const Chain = object({ next: lazy(() => Chain).optional() }, { name: "Chain" });
  expect(() => check(document, serviceOf({ body: Chain }))).toThrow(/more than 200 objects deep/);
});

test("a document with a wrong value anywhere is compared, or gets the command's own error", () => {
  const x = { type: ["string", "integer", "array", "object"], items: {}, properties: { y: { enum: ["a"] } } };
  const operation = {
    ...taking(x).paths["/a"].post,
    ...giving(x).paths["/a"].post,
    parameters: [{ in: "query", name: "x", schema: x }],
    security: [{ key: [] }],
  };
  const text = JSON.stringify(documentOf(operation, { components: { securitySchemes: { key: { type: "http" } } } }));
  const holdersIn = (value) =>
    value && typeof value === "object" ? [value, ...Object.values(value).flatMap(holdersIn)] : [];
  const keywords =
    "type enum const not allOf oneOf items prefixItems properties required additionalProperties propertyNames pattern format minimum exclusiveMinimum multipleOf x-minimum maxItems $ref content schema name in style security responses x-events x-messages x-parameter-variants";
  const wrong = fc.constantFrom(null, true, 0, "", "(", "#", [], [null], ["a"], {}, [{}], { a: null });
  const shape = { x: string({ max: 3 }).list(), y: integer({ min: 1 }) };
  const mux = serviceOf({
    query: shape,
    body: { x: shape },
    responses: { 200: { x: shape } },
    security: [{ other: [] }],
  });
  fc.assert(
    fc.property(fc.nat(), fc.constantFrom(...keywords.split(" ")), wrong, (at, keyword, value) => {
      const document = JSON.parse(text);
      const holders = holdersIn(document);
      holders[at % holders.length][keyword] = value;
      try {
        check(document, mux);
      } catch (error) {
        expect(error.name, error.stack).toBe("CodegenError");
      }
    }),
    { seed: 20, numRuns: 300 },
  );
});
