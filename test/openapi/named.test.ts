import { defineEnum, ServeMux } from "enumux";
import { bigint, file, integer, lazy, object, record, string, variants } from "enumux/fields";
import { responds, validate } from "enumux/middleware";
import { describe as describeRoute, openapi } from "enumux/openapi";
import { zodEnum } from "enumux/zod";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { acceptorOf, documentOf, INFO, jsonBodyOf, ok, ref, Status, setupError } from "./support.ts";

const TEXT = { type: "string" };
const Method = defineEnum("Method", ["card", "cash"]);
const taking = (body) => new ServeMux().use(validate({ body })).post("/", ok);
const echoing = (shape) => new ServeMux().use(validate({ body: shape }), responds({ 200: shape })).post("/", ok);
const responseOf = (document) => document.paths["/"].post.responses[200].content["application/json"].schema;

/** The names of the components, apart from the problems. */
const namesIn = ({ components }) =>
  Object.keys(components.schemas)
    .filter((name) => !name.endsWith("Problem"))
    .sort();

test("a named object is one component, however it is used or modified", async () => {
  const User = object({ id: integer(), name: string() }, { name: "User", description: "A person." });
  const maybe = User.nullable().default({ id: 1, name: "Al" }).optional();
  const shape = { one: User, many: [User], byName: record(string(), User), none: User.nullable() };
  const mux = echoing(shape);
  mux.with(validate({ body: { maybe } })).put("/", ok);
  const document = await documentOf(mux);
  expect(namesIn(document)).toEqual(["User"]);
  expect(document.components.schemas.User).toEqual({
    type: "object",
    description: "A person.",
    properties: { id: expect.objectContaining({ type: "integer" }), name: TEXT },
    required: ["id", "name"],
  });
  for (const { properties } of [jsonBodyOf(document), responseOf(document)]) {
    expect(properties).toMatchObject({
      one: ref("User"),
      many: { items: ref("User") },
      byName: { additionalProperties: ref("User") },
      none: { anyOf: [ref("User"), { type: "null" }] },
    });
  }
});

test("a derived object has no name unless it is given one", async () => {
  const Ticket = object({ title: string(), status: Status.default("open") }, { name: "Ticket" });
  const unnamed = await documentOf(taking(Ticket.partial()));
  const fields = { type: "object", properties: { title: TEXT, status: ref("Status") } };
  expect([namesIn(unnamed), jsonBodyOf(unnamed)]).toEqual([["Status"], fields]);
  const named = await documentOf(taking(object(Ticket.partial(), { name: "TicketPatch" })));
  expect([jsonBodyOf(named), named.components.schemas.TicketPatch]).toEqual([ref("TicketPatch"), fields]);
});

describe("the request's component is NameInput", () => {
  const Open = defineEnum("Open", ["a"], { extensible: true });
  test.each([
    ["a default", { a: string().default("x") }],
    ["a default in an unnamed object", { a: [{ b: string().default("x") }] }],
    ["an extensible enum", { a: Open }],
    ["a transform", { a: z.string().transform(Number).pipe(z.number()) }],
    ["strict", object({ a: string() }, { strict: true })],
  ])("for %s", async (_, fields) => {
    const Thing = object(fields, { name: "Thing" });
    const document = await documentOf(echoing(Thing));
    expect([jsonBodyOf(document), responseOf(document)]).toEqual([ref("ThingInput"), ref("Thing")]);
    // A route that responds with it may be added later, and must not rename it.
    expect(jsonBodyOf(await documentOf(taking(Thing)))).toEqual(ref("ThingInput"));
  });

  test("for each shape that leads to a difference, through mutual recursion too", async () => {
    const Tag = object({ text: string() }, { name: "Tag" });
    const Team = object({ members: [lazy(() => Member)], tag: Tag }, { name: "Team" });
    const Member = object({ team: Team.optional(), role: lazy(() => Role) }, { name: "Member" });
    const Role = object({ level: integer().default(1) }, { name: "Role" });
    const document = await documentOf(echoing(Team));
    expect(namesIn(document)).toEqual(["Member", "MemberInput", "Role", "RoleInput", "Tag", "Team", "TeamInput"]);
    const { Member: given, MemberInput: taken } = document.components.schemas;
    expect(given.properties).toEqual({ team: ref("Team"), role: ref("Role") });
    expect(taken.properties).toEqual({ team: ref("TeamInput"), role: ref("RoleInput") });
  });
});

describe("a request's limits on lists and maps", () => {
  test("by default do not split a shape, and are no claim about responses", async () => {
    const Note = object({ replies: lazy(() => Note).list(), votes: record(string(), string()) }, { name: "Note" });
    const document = await documentOf(echoing(Note));
    expect([namesIn(document), jsonBodyOf(document)]).toEqual([["Note"], ref("Note")]);
    expect(document.components.schemas.Note.properties).toEqual({
      replies: { type: "array", items: ref("Note"), "x-request-limit": 1000 },
      votes: { type: "object", propertyNames: TEXT, additionalProperties: TEXT, "x-request-limit": 1000 },
    });
    expect((await documentOf(taking(Note))).components.schemas.Note.properties).toMatchObject({
      replies: { maxItems: 1000 },
      votes: { maxProperties: 1000 },
    });
  });

  test("that are stated split only a shape that is in use on both sides", async () => {
    const Tags = object({ all: string().list({ min: 1, max: 2 }) }, { name: "Tags" });
    const Post = object({ tags: Tags }, { name: "Post" });
    expect(namesIn(await documentOf(taking(Post)))).toEqual(["Post", "Tags"]);
    const document = await documentOf(echoing(Post));
    const verdicts = (schema) =>
      [[], ["a"], ["a", "b", "c"]].map((all) => acceptorOf(document, schema)({ tags: { all } }));
    expect(verdicts(jsonBodyOf(document))).toEqual([false, true, false]);
    expect(verdicts(responseOf(document))).toEqual([true, true, true]);
  });
});

test("named variants are a component, with their branches under its name", async () => {
  const shapes = { card: { last4: string().default("0000") }, cash: { change: lazy(() => Payment).optional() } };
  const Payment = variants("by", Method, shapes, { name: "Payment" });
  const document = await documentOf(echoing(Payment));
  const { schemas } = document.components;
  expect([jsonBodyOf(document), responseOf(document)]).toEqual([ref("PaymentInput"), ref("Payment")]);
  expect(schemas.Payment.oneOf).toEqual([ref("Payment_card"), ref("Payment_cash")]);
  expect(schemas.PaymentInput_cash.properties.change).toEqual(ref("PaymentInput"));
  expect(JSON.stringify(document)).not.toContain("$defs");
});

describe("duplicate_name", () => {
  const named = (fields, options = {}) => object(fields, { name: "Thing", ...options });
  const two = (a, b) => () => {
    const mux = new ServeMux();
    mux.with(validate({ body: a })).post("/a", ok);
    mux.with(describeRoute({ responses: { 200: b } })).get("/b", ok);
    return openapi(mux, INFO);
  };
  const Thing = named({ a: string() });

  test.each([
    ["other fields", named({ b: string() })],
    ["another limit", named({ a: string({ max: 1 }) })],
    ["strict", named(Thing, { strict: true })],
    ["variants", variants("by", Method, { card: {}, cash: {} }, { name: "Thing" })],
  ])("is thrown for two shapes with one name: %s", (_, other) => {
    const message = /^Two different shapes are named "Thing": one in POST \/a, one in GET \/b\./;
    expect(two(Thing, other)).toThrow(setupError("duplicate_name", message));
  });

  test("is thrown for a shape within another of its name", () => {
    expect(two(named({ inner: Thing }), string())).toThrow(setupError("duplicate_name", /"Thing"/));
  });

  test("is thrown for a shape and an enum", () => {
    const message = /^"Thing" names both an enum in GET \/b and a shape in POST \/a\./;
    expect(two(Thing, defineEnum("Thing", ["a"]))).toThrow(setupError("duplicate_name", message));
  });

  test("is thrown if NameInput is taken", () => {
    const call = two(named({ a: string().default("x") }), object({}, { name: "ThingInput" }));
    expect(call).toThrow(setupError("duplicate_name", /the request form of the shape "Thing" in POST \/a/));
  });

  test("is not thrown for one declaration that is run twice", () => {
    expect(namesIn(two(Thing, named({ a: string() }))())).toEqual(["Thing"]);
  });

  test("is not thrown for another library's schema, which gives way", () => {
    const { components } = two(z.object({ a: z.number().meta({ id: "Thing" }) }), Thing)();
    expect([components.schemas.Thing.type, components.schemas.Thing_2.type]).toEqual(["object", "number"]);
  });
});

test("a named object gives parameters, joins other validators, and decides whether a body is required", async () => {
  const Page = object({ page: integer(), q: string().optional() }, { name: "Page" });
  const mux = new ServeMux();
  mux
    .with(validate({ query: Page, body: Page }), validate({ query: { q: string() }, body: { q: string() } }))
    .post("/", ok);
  mux.with(validate({ body: Page })).put("/", ok);
  mux.with(validate({ body: object(Page.partial(), { name: "PagePatch" }) })).patch("/", ok);
  const document = await documentOf(mux);
  const { post, put, patch } = document.paths["/"];
  expect(post.parameters).toMatchObject([
    { name: "page", required: true },
    { name: "q", required: true },
  ]);
  expect([{ page: 1, q: "a" }, { page: 1 }, { q: "a" }].map(acceptorOf(document, jsonBodyOf(document)))).toEqual([
    true,
    false,
    false,
  ]);
  expect([put.requestBody.required, patch.requestBody.required]).toEqual([true, false]);
});

test("a named object can be the form of problems", async () => {
  const Problem = object({ message: string() }, { name: "Problem" });
  const replaced = await documentOf(taking(string()), { problem: { body: Problem } });
  expect(Object.keys(replaced.components.schemas)).toEqual(["Problem"]);
  const extended = await documentOf(taking(string()), { problem: { extras: object(Problem, { name: "Extras" }) } });
  expect(extended.components.schemas.ValidationProblem.required).toContain("message");
});

test.each([
  [bigint({ min: 0 }), { type: "string", format: "int64", pattern: "^\\d{1,19}$" }],
  [string({ format: "url" }), { type: "string", format: "uri" }],
  [record(string({ max: 3 }), string()), { propertyNames: { maxLength: 3 }, additionalProperties: TEXT }],
])("a field keeps its rules on both sides: %#", async (field, schema) => {
  const document = await documentOf(echoing({ field }));
  expect([jsonBodyOf(document).properties.field, responseOf(document).properties.field]).toMatchObject([
    schema,
    schema,
  ]);
});

test("each shape of a long chain is written a fixed number of times, however many routes lead to it", () => {
  function countWrites(length) {
    let writes = 0;
    const input = () => {
      writes++;
      return TEXT;
    };
    const validateValue = (value) => ({ value });
    const leaf = {
      "~standard": { version: 1, vendor: "test", validate: validateValue, jsonSchema: { input, output: input } },
    };
    const shapes = Array.from({ length }, (_, i) =>
      object({ leaf, next: lazy(() => shapes[(i + 1) % length]).optional() }, { name: `Shape${i}` }),
    );
    const mux = new ServeMux();
    for (const [i, shape] of shapes.entries()) mux.with(describeRoute({ responses: { 200: shape } })).get(`/${i}`, ok);
    writes = 0;
    expect(namesIn(openapi(mux, INFO))).toHaveLength(length);
    return writes;
  }
  expect(countWrites(1000)).toBe(100 * countWrites(10));
});

test("shapes that all refer to one another are not searched path by path", async () => {
  const links = () =>
    Object.fromEntries(Array.from({ length: 20 }, (_, i) => [`to${i}`, lazy(() => shapes[i]).optional()]));
  const shapes = Array.from({ length: 20 }, (_, i) => object(links(), { name: `Shape${i}` }));
  const mux = echoing(shapes[0]);
  mux.with(validate({ body: { scan: file(), about: shapes[1] } })).put("/", ok);
  expect(namesIn(await documentOf(mux))).toHaveLength(20);
});

describe("a named shape that holds a zod codec", () => {
  const cents = z.codec(z.string(), z.int(), { decode: (euros) => euros * 100, encode: (n) => `${n / 100}` });
  const Price = object({ amount: cents }, { name: "Price" });
  const Order = object({ price: Price }, { name: "Order" });
  const encoding = () =>
    new ServeMux().use(validate({ body: Order }), responds({ 200: Order }, { encode: true })).post("/", ok);

  test("is the same both ways under encode", async () => {
    const document = await documentOf(encoding());
    expect([namesIn(document), document.components.schemas.Price.properties.amount]).toEqual([
      ["Order", "Price"],
      TEXT,
    ]);
  });

  test("has a component for each way, if it is sent both encoded and decoded", async () => {
    const mux = encoding();
    mux.with(responds({ 200: Order }, { encode: false })).get("/", ok);
    const document = await documentOf(mux);
    const { Price: decoded, PriceEncoded, OrderEncoded } = document.components.schemas;
    expect([responseOf(document), OrderEncoded.properties.price]).toEqual([ref("OrderEncoded"), ref("PriceEncoded")]);
    expect([decoded.properties.amount.type, PriceEncoded.properties.amount.type]).toEqual(["integer", "string"]);
  });
});

test("an enum inside zod splits a named shape only if it would outside", async () => {
  const holding = (source) => documentOf(echoing(object({ a: z.array(zodEnum(source)) }, { name: "Thing" })));
  expect(namesIn(await holding(Status))).toEqual(["Status", "Thing"]);
  expect(namesIn(await holding(defineEnum("Open", ["a"], { extensible: true })))).toEqual([
    "Open",
    "Thing",
    "ThingInput",
  ]);
});
