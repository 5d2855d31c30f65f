import { defineEnum, EnumCache, ServeMux } from "enumux";
import { boolean, dateTime, file, integer, number, object, record, string, variants } from "enumux/fields";
import { responds, validate } from "enumux/middleware";
import { describe as describeRoute } from "enumux/openapi";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { start } from "../support/http.ts";
import { acceptorOf, documentOf, FORM, jsonBodyOf, ok, Permission, ref, Status, setupError } from "./support.ts";

const MULTIPART = "multipart/form-data";
const Method = defineEnum("Method", ["card", "cash"]);
const Growing = defineEnum("Growing", ["a", "b"], { extensible: true });
const payment = variants("by", Method, {
  card: { last4: string(), status: Status },
  cash: { tip: number().default(0) },
});

const post = (...middleware) => new ServeMux().use(...middleware).post("/", ok);
const operationOf = async (...middleware) => (await documentOf(post(...middleware))).paths["/"].post;
const responseOf = (document) => document.paths["/"].post.responses[200].content["application/json"].schema;

/** The schemas of one shape, as a body and as a response. */
async function bothWays(shape) {
  const document = await documentOf(post(validate({ body: shape }), describeRoute({ responses: { 200: shape } })));
  return { document, schemas: document.components.schemas, input: jsonBodyOf(document), output: responseOf(document) };
}

test.each([
  [
    string({ min: 1, max: 5, description: "A title." }),
    { type: "string", minLength: 1, maxLength: 5, description: "A title." },
  ],
  [integer({ min: 1, max: 9 }), { type: "integer", minimum: 1, maximum: 9 }],
  [number({ max: 0.5 }).nullable(), { anyOf: [{ type: "number", maximum: 0.5 }, { type: "null" }] }],
  [boolean().default(true), { type: "boolean", default: true }],
  [dateTime().default(new Date(0)), { type: "string", format: "date-time", default: "1970-01-01T00:00:00.000Z" }],
  [object({ s: Status }), { type: "object", properties: { s: ref("Status") }, required: ["s"] }],
  [record(Status, Method), { type: "object", propertyNames: ref("Status"), additionalProperties: ref("Method") }],
])("a field is the same in a request and in a response: %#", async (field, schema) => {
  const { input, output } = await bothWays(field);
  expect([input, output]).toEqual([schema, schema]);
});

test("responds gives the document that describe gives", async () => {
  const responses = { 200: [{ status: Status, payment }], 204: null, 404: "No such ticket" };
  expect(await documentOf(post(responds(responses)))).toEqual(await documentOf(post(describeRoute({ responses }))));
});

test("the limits on a list are a request's alone", async () => {
  const { input, output } = await bothWays(Status.list({ min: 1 }));
  expect([input.maxItems, output]).toEqual([1000, { type: "array", items: ref("Status") }]);
});

test("a Standard Schema's named parts are components, inside a field too", async () => {
  const { schemas, input } = await bothWays(object({ who: z.object({ who: z.string().meta({ id: "Name" }) }) }).list());
  expect([input.items.properties.who.properties.who, schemas.Name.type]).toEqual([ref("Name"), "string"]);
});

test("an enum inside a field may not share its name with another", async () => {
  const shape = { a: record(Status, string()), b: variants("k", defineEnum("Status", ["up"]), { up: {} }) };
  await expect(bothWays(shape)).rejects.toEqual(setupError("duplicate_name", /"Status"/));
});

describe("variants", () => {
  test("are a oneOf of components, which the discriminator maps", async () => {
    const { schemas, input, output } = await bothWays(payment);
    const [card, cash] = [ref("Method_card"), ref("Method_cash")];
    expect(input).toMatchObject({
      properties: { by: ref("Method") },
      oneOf: [card, cash],
      discriminator: { propertyName: "by", mapping: { card: card.$ref, cash: cash.$ref } },
    });
    expect(schemas.Method_card.properties).toMatchObject({ by: { const: "card" }, status: ref("Status") });
    // An answer always has the field with a default, so that variant is another component there.
    expect([output.oneOf, schemas.Method_cash_2.required]).toEqual([
      [card, ref("Method_cash_2")],
      ["by", "tip"],
    ]);
  });

  test("take in the document what they take in a request", async () => {
    const { document, input } = await bothWays(payment);
    const call = await start(post(validate({ body: payment })));
    const bodies = [{ by: "cash" }, { by: "card", last4: "1", status: "open" }, { by: "card" }, { by: "x" }, {}, []];
    const passed = await Promise.all(bodies.map(async (json) => (await call("/", { json })).status === 200));
    expect(passed).toEqual([true, true, false, false, false, false]);
    expect(bodies.map((body) => acceptorOf(document, input)(body))).toEqual(passed);
  });

  test("as a form have the fields of every variant, and need those of one", async () => {
    const document = await documentOf(post(validate({ body: payment })), { forms: true });
    const { schema } = document.paths["/"].post.requestBody.content[FORM];
    expect([Object.keys(schema.properties), schema.properties.by]).toEqual([
      ["by", "last4", "status", "tip"],
      ref("Method"),
    ]);
    expect([{ by: "cash" }, { by: "card" }].map((form) => acceptorOf(document, schema)(form))).toEqual([true, false]);
  });
});

describe("an enum that will grow", () => {
  const open = (name) => ({ anyOf: [ref(name), { type: "string" }] });

  test.each([Growing, new EnumCache("Growing").set(1, "a")])(
    "is strict in a request and open in a response",
    async (source) => {
      const { input, output, schemas } = await bothWays(source);
      expect([input, output, schemas.Growing.enum]).toEqual([ref("Growing"), open("Growing"), source.names]);
    },
  );

  test.each([
    ["a list", Growing.list(), ["c"]],
    ["a subset", Growing.pick("a"), "c"],
    ["a record's key", record(Growing, integer()), { c: 1 }],
    ["a tag", variants("k", Growing, { a: { n: integer() }, b: {} }), { k: "c" }],
  ])("is so as %s", async (_, shape, later) => {
    const { document, input, output } = await bothWays(shape);
    expect([input, output].map((schema) => acceptorOf(document, schema)(later))).toEqual([false, true]);
  });

  test("leaves its known variants as strict as they were", async () => {
    const { document, output } = await bothWays(variants("k", Growing, { a: { n: integer() }, b: {} }));
    expect([{ k: "a", n: 1 }, { k: "a" }].map((value) => acceptorOf(document, output)(value))).toEqual([true, false]);
  });
});

test("fields and another library's number in a query are typed parameters, and pass as such", async () => {
  const query = {
    limit: z.number(),
    all: boolean({ description: "Closed too." }).default(false),
    ids: integer().list(),
  };
  const { parameters } = await operationOf(validate({ query }));
  expect(parameters).toMatchObject([
    { name: "limit", required: true, schema: { type: "number" } },
    { name: "all", required: false, description: "Closed too.", schema: { type: "boolean", default: false } },
    { name: "ids", style: "form", explode: true, schema: { items: { type: "integer" }, minItems: 1 } },
  ]);
  expect((await (await start(post(validate({ query }))))("/?limit=5&ids=1&ids=2", { method: "POST" })).status).toBe(
    200,
  );
});

describe("a body", () => {
  const contentOf = async (body) => (await operationOf(validate({ body }))).requestBody.content;

  test("of flat fields is JSON or a form", async () => {
    const mux = post(validate({ body: { n: integer(), on: boolean(), at: dateTime() } }));
    const { content } = (await documentOf(mux, { forms: true })).paths["/"].post.requestBody;
    expect(Object.keys(content)).toEqual(["application/json", FORM]);
    expect(content[FORM].schema).toEqual(content["application/json"].schema);
  });

  test("with a required file is multipart alone", async () => {
    const content = await contentOf({ can: Permission, scan: file({ types: ["image/*", "application/pdf"] }) });
    expect(Object.keys(content)).toEqual([MULTIPART]);
    expect(content[MULTIPART]).toMatchObject({
      schema: { properties: { scan: { type: "string", format: "binary" } }, required: ["can", "scan"] },
      encoding: { can: { explode: true }, scan: { contentType: "image/*, application/pdf" } },
    });
  });

  test.each([[file()], file().list(), z.array(z.file())].map((scans) => ({ scans })))(
    "with a list of files is multipart: %#",
    async (body) => {
      const content = await contentOf(body);
      expect(Object.keys(content)).toEqual([MULTIPART]);
      expect(content[MULTIPART].schema.properties.scans).toMatchObject({ type: "array", items: { format: "binary" } });
    },
  );

  test("with optional files may be JSON without them", async () => {
    const content = await contentOf({ status: Status, scans: file().list().optional() });
    expect(Object.keys(content)).toEqual([MULTIPART, "application/json"]);
    expect(Object.keys(content["application/json"].schema.properties)).toEqual(["status"]);
  });

  test.each([
    [object({ a: string() }).optional(), false],
    [{ a: string().optional() }, false],
    [record(Status, string()), true],
    [payment, true],
  ])("is required if a request with none is rejected: %#", async (body, required) => {
    expect((await operationOf(validate({ body }))).requestBody.required).toBe(required);
    expect((await (await start(post(validate({ body }))))("/", { method: "POST" })).status).toBe(required ? 400 : 200);
  });
});
