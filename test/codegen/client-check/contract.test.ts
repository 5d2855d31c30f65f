// Each row is a change to one route: what it is, the route before and after, and the lines that the check gives.

import { type } from "arktype";
import { defineEnum, defineFlags, ServeMux } from "enumux";
import {
  bigint,
  boolean,
  dateTime,
  file,
  integer,
  lazy,
  number,
  object,
  record,
  string,
  variants,
} from "enumux/fields";
import { bearer, media, responds, validate } from "enumux/middleware";
import { openapi } from "enumux/openapi";
import { sse } from "enumux/sse";
import { websocket } from "enumux/websocket";
import { zodEnum } from "enumux/zod";
import * as v from "valibot";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { check, INFO, linesFor, serviceOf } from "./support.ts";

const Kind = defineEnum("Kind", ["card", "cash"]);
const Growing = defineEnum("Growing", ["card", "cash"], { extensible: true });
const Status = defineEnum("Status", ["open", "done"]);
const Merged = defineEnum("Status", { open: { id: 1, aliases: ["done"] } });
const S = string();
const I = integer();

const body = (x) => ({ body: { x } });
const query = (x) => ({ query: { x } });
const gives = (shape) => ({ responses: { 200: shape } });
const field = (x) => gives({ x });
const payment = (card, source = Kind) => variants("by", source, { card, cash: {} });
const events = (shapes) => ({ method: "get", handler: sse(() => [], { events: shapes }) });
const socket = (shapes) => ({ method: "get", handler: websocket(() => {}, shapes) });
const guard = (options?) => ({ use: [bearer(() => ({}), options)] });
const SCHEMES = {
  securitySchemes: {
    key: { type: "apiKey", in: "header", name: "X-Key" },
    sameKey: { type: "apiKey", in: "header", name: "x-key" },
    oauth: { type: "oauth2", flows: {} },
  },
};

function tree(fields) {
  const Tree = object({ ...fields, children: lazy(() => Tree).list() }, { name: "Tree" });
  return Tree;
}

// biome-ignore format: one change to a line
const REQUESTS = [
  ["a new required field", body(S), { body: { x: S, y: I } }, "field_required: body.y: is now required."],
  ["an optional field made required", body(S.optional()), body(S), "field_required: body.x: is now required."],
  ["a default taken away", body(I.default(1)), body(I), "field_required: body.x: is now required."],
  ["a first body", {}, body(S), "field_required: body: is now required."],
  ["a body that could be left out", { body: object({ x: S }).optional() }, body(S), "field_required: body: is now required."],
  ["a new required parameter", {}, query(S), 'field_required: query "x": is now required.'],
  ["a new required header", {}, { headers: { "X-Team": S } }, 'field_required: header "X-Team": is now required.'],
  ["a field that one variant requires", { body: payment({}) }, { body: payment({ pin: S }) }, 'field_required: body.pin: is now required (where by is "card").'],
  ["a parameter that one variant requires", { query: payment({ pin: S.optional() }) }, { query: payment({ pin: S }) }, 'field_required: query "pin": is now required (where by is "card").'],
  ["a nested parameter", query(object({ a: S })), query(object({ a: S, b: S })), 'field_required: query "x".b: is now required.'],
  ["a body made strict", body(S), { body: object({ x: S }, { strict: true }) }, "field_rejected: body: now rejects unknown fields."],
  ["a field gone from a strict body", { body: z.strictObject({ x: z.string() }) }, { body: z.strictObject({}) }, "field_rejected: body.x: is now rejected as unknown."],
  ["a parameter gone from a strict query", { query: { x: S, y: S } }, { query: object({ y: S }, { strict: true }) }, 'field_rejected: query "x": is now rejected as unknown.'],
  ["another type", body(S), body(I), "value_narrowed: body.x: no longer takes a string."],
  ["a number that became a string", body(I), body(S), "value_narrowed: body.x: no longer takes a number."],
  ["a boolean that became a string", body(boolean()), body(S), "value_narrowed: body.x: no longer takes true or false."],
  ["no more null", body(S.nullable()), body(S), "value_narrowed: body.x: no longer takes null."],
  ["no more fractions", body(number()), body(I), "value_narrowed: body.x: now takes only integers."],
  ["a lower maximum", body(integer({ max: 9 })), body(integer({ max: 5 })), "value_narrowed: body.x: the maximum is now 5, and was 9."],
  ["a first minimum", query(I), query(integer({ min: 1 })), 'value_narrowed: query "x": now has the minimum 1.'],
  ["an exclusive minimum", body(z.number().min(0)), body(z.number().gt(0)), "value_narrowed: body.x: the minimum is now 0 (exclusive), and was 0."],
  ["a step", body(z.int()), body(z.int().multipleOf(5)), "value_narrowed: body.x: now has the multipleOf 5."],
  ["a shorter string", body(string({ max: 9 })), body(string({ max: 5 })), "value_narrowed: body.x: the maximum length is now 5, and was 9."],
  ["a first format", body(S), body(string({ format: "email" })), 'value_narrowed: body.x: now has the format "email".'],
  ["another format", body(string({ format: "date" })), body(dateTime()), 'value_narrowed: body.x: the format is now "date-time", and was "date".'],
  ["a first pattern", body(S), body(string({ pattern: /^a+$/ })), 'value_narrowed: body.x: now has the pattern "^a+$".'],
  ["a string that became an enum", body(S), body(Status), 'value_narrowed: body.x: took any string, and now takes only "open", "done".'],
  ["a smaller bigint", body(bigint()), body(bigint({ max: 99 })), "value_narrowed: body.x: the maximum is now 99, and was 9223372036854775807."],
  ["a bigint that became an integer", body(bigint()), body(I), "value_narrowed: body.x: no longer takes a string of digits."],
  ["a shorter list", body(I.list()), body(I.list({ max: 5 })), "value_narrowed: body.x: the maximum number of items is now 5, and was 1000."],
  ["no more empty lists", body(I.list()), body(I.list({ min: 1 })), "value_narrowed: body.x: now has the minimum number of items 1."],
  ["unique items", body(I.list()), body(I.list({ unique: true })), "value_narrowed: body.x: no longer takes an item twice."],
  ["two keys that became one", body(record(Status, I)), body(record(Merged, I)), 'value_narrowed: body.x, as a key: no longer takes both "open" and "done", which are now one member.'],
  ["a map's keys", body(record(S, I)), body(record(string({ max: 5 }), I)), "value_narrowed: body.x, as a key: now has the maximum length 5."],
  ["a list that became one value", query(I.list()), query(I), 'value_narrowed: query "x": no longer takes a list.'],
  ["a path that takes only numbers", { path: "/{id}" }, { path: "/{n}", params: { n: I } }, 'value_narrowed: path "id": no longer takes a string.'],
  ["a file that became text", body(file()), body(S), "value_narrowed: body.x: no longer takes a file."],
  ["fewer types of file", body(file({ types: ["image/*"] })), body(file({ types: ["image/png"] })), 'value_narrowed: body.x: now takes only files of the types "image/png".'],
  ["a branch of a union", body(z.string().or(z.number())), body(z.string()), "value_narrowed: body.x: no longer takes a number."],
  ["a field in a union with no tag", body(z.object({ a: z.string() }).or(z.object({ b: z.string() }))), body(z.object({ a: z.string() }).or(z.object({ b: z.string(), c: z.int() }))), "field_required: body.x.c: is now required."],
  ["ArkType's limit", { body: type({ x: "string" }) }, { body: type({ x: "string <= 5" }) }, "value_narrowed: body.x: now has the maximum length 5."],
  ["a name inside zod", { body: z.object({ x: zodEnum(Status) }) }, { body: z.object({ x: zodEnum(Status.omit("done")) }) }, 'request_narrowed: body.x: no longer takes "done".'],
  ["a field of a tree", { body: tree({ x: S }) }, { body: tree({ x: I }) }, "value_narrowed: body.x: no longer takes a string."],
  ["a guard", {}, guard(), 'credentials_required: now needs the credentials "bearer" (http bearer), and the clients may send none.'],
  ["a guard that was optional", guard({ optional: true }), guard(), 'credentials_required: now needs the credentials "bearer" (http bearer), and the clients may send none.'],
  ["one more scope", { security: [{ oauth: [] }] }, { security: [{ oauth: ["write"] }] }, 'credentials_required: now needs the credentials "oauth" (http bearer, write), and the clients may send "oauth" (http bearer).'],
  ["a way in that is gone", { security: [{ key: [] }, { oauth: [] }] }, { security: [{ oauth: [] }] }, 'credentials_required: now needs the credentials "oauth" (http bearer), and the clients may send "key" (header x-key).'],
  ["a field of a message", socket({ receives: { x: S } }), socket({ receives: { x: S, y: S } }), "field_required: received message.y: is now required."],
  ["another method", {}, { method: "put" }, "operation_removed: is gone, or is hidden."],
];

// biome-ignore format: one change to a line
const RESPONSES = [
  ["a field that is gone", gives([{ x: S, y: S }]), gives([{ x: S }]), "field_removed: 200 body[].y: is gone."],
  ["an optional field that is gone", field(S.optional()), gives({}), "field_removed: 200 body.x: is gone."],
  ["a field that may be absent", field(S), field(S.optional()), "field_optional: 200 body.x: may now be absent."],
  ["a field of an extensible variant", gives(payment({ last4: S }, Growing)), gives(payment({}, Growing)), 'field_removed: 200 body.last4: is gone (where by is "card").'],
  ["a field of an error", { responses: { 409: { why: S } } }, { responses: { 409: {} } }, "field_removed: 409 body.why: is gone."],
  ["a field of a tree", gives(tree({ x: S })), gives(tree({})), "field_removed: 200 body.x: is gone."],
  ["null", field(S), field(S.nullable()), "value_widened: 200 body.x: can now be null."],
  ["another type", field(I), field(S), "value_widened: 200 body.x: can now be a string."],
  ["fractions", field(I), field(number()), "value_widened: 200 body.x: can now be a fraction."],
  ["an integer that became a bigint", field(I), field(bigint()), "value_widened: 200 body.x: can now be a string of digits."],
  ["a list that became an object", gives([S]), gives({ items: [S] }), "value_widened: 200 body: can now be an object."],
  ["no more format", field(string({ format: "uuid" })), field(S), 'value_widened: 200 body.x: no longer has the format "uuid".'],
  ["no more pattern", field(string({ pattern: /^a$/ })), field(S), 'value_widened: 200 body.x: no longer has the pattern "^a$".'],
  ["a map's values", gives(record(S, I)), gives(record(S, I.nullable())), "value_widened: 200 body.*: can now be null."],
  ["a success that is gone", { responses: { 200: S, 202: null } }, gives(S), "status_changed: status 202: is gone."],
  ["a new success", gives(S), { responses: { 200: S, 204: null } }, "status_changed: status 204: is new."],
  ["200 that became 201", gives(S), { responses: { 201: S } }, "status_changed: status 200: is gone.", "status_changed: status 201: is new."],
  ["another media type", gives(S), gives(media("text/csv")), 'media_type_changed: 200 body: no longer has the media type "application/json".', 'media_type_changed: 200 body: can now have the media type "text/csv".'],
  ["a problem that became a shape", { responses: { 404: null } }, { responses: { 404: { why: S } } }, 'media_type_changed: 404 body: can now have the media type "application/json".'],
  ["an event that is gone", events({ a: S, b: S }), events({ a: S }), 'field_removed: event "b": is gone.'],
  ["a field of an event", events({ a: { x: S } }), events({ a: { x: S.nullable() } }), 'value_widened: event "a".x: can now be null.'],
  ["a field of a message", socket({ sends: { x: S } }), socket({ sends: {} }), "field_removed: sent message.x: is gone."],
];

// biome-ignore format: one change to a line
const WARNINGS = [
  ["a field that is not read", { body: { x: S, y: S } }, body(S), "not_compared: body.y: not compared, since the mux does not read it."],
  ["a body that is not read", body(S), {}, "not_compared: body: not compared, since the mux does not read it."],
  ["a parameter that is not read", query(I), {}, 'not_compared: query "x": not compared, since the mux does not read it.'],
  ["another pattern", body(string({ pattern: /^a$/ })), body(string({ pattern: /^b$/ })), 'not_compared: body.x: not compared, since the pattern is now "^b$", and was "^a$".'],
  ["a pattern with a flag", body(S), body(string({ pattern: /^a$/i })), 'not_compared: body.x: not compared, since a document cannot show its pattern, "/^a$/i".'],
  ["a schema with no JSON Schema", body(v.string()), body(v.number()), "not_compared: body.x: not compared, since its schema has no JSON Schema form."],
  ["a type that JSON Schema lacks", body(z.string()), body(z.coerce.date()), "not_compared: body.x: not compared, since the mux declares no shape for it."],
  ["a response that lost its shape", gives(S), {}, "not_compared: response: not compared, since the mux declares no shape for it."],
  ["one success that lost its shape", { responses: { 200: S, 201: S } }, { responses: { 200: S, 201: null } }, "not_compared: 201 body: not compared, since the mux declares no shape for it."],
  ["a first shape for messages", socket({}), socket({ receives: S }), "not_compared: received message: not compared, since the clients' document has no shape for it."],
  ["events that lost their shapes", events({ a: S }), events(undefined), 'not_compared: event "a": not compared, since the mux declares no shape for it.'],
  ["a longer string in a response", field(string({ max: 5 })), field(S), "limit_widened: 200 body.x: no longer has the maximum length 5."],
  ["a larger number in a response", field(integer({ max: 5 })), field(integer({ max: 9 })), "limit_widened: 200 body.x: the maximum is now 9, and was 5."],
  ["a longer name in a response", field(string({ max: 3 })), field(Status), 'limit_widened: 200 body.x: can now be "open", which is past its earlier limit.'],
  ["a new field where none was allowed", gives(z.object({})), field(S), "field_added: 200 body.x: is new, and the clients' document allows no other fields."],
];

const Named = object({ x: S, tags: [S] }, { name: "Named" });

// biome-ignore format: one change to a line
const SAFE = [
  ["a new optional field", body(S), { body: { x: S, y: I.optional(), z: I.default(1) } }],
  ["a new optional field under zod", { body: z.looseObject({}) }, { body: z.looseObject({ y: z.int().optional() }) }],
  ["a new optional parameter and header", {}, { query: { x: S.optional() }, headers: { "X-Y": I.optional() } }],
  ["a first body that may be left out", {}, body(S.optional())],
  ["a first file that may be left out", body(S), { body: { x: S, photo: file().optional() } }],
  ["a field made optional and nullable", body(S), body(S.nullable().optional())],
  ["a wider limit", body(string({ min: 2, max: 5 })), body(string({ min: 1 }))],
  ["a longer list", query(I.list({ max: 5 })), query(I.list())],
  ["no more format or pattern", body(string({ format: "email", pattern: /a/ })), body(S)],
  ["a limit that the format implies", body(string({ format: "uuid" })), body(string({ format: "uuid", max: 36 }))],
  ["an integer that became a number", body(I), body(number())],
  ["an integer that became a bigint", body(I), body(bigint())],
  ["an enum that became a string", body(Status), body(string({ max: 4 }))],
  ["a string that became an enum with a fallback", body(S), body(Status.fallback("open"))],
  ["a number that became a string, in text", query(I), query(S)],
  ["a value that became a list, in text", query(I), query(I.list())],
  ["no more null, in text", query(I.nullable()), query(I)],
  ["a path that states what a path always is", { path: "/{id}" }, { path: "/{key}", params: { key: string({ min: 1 }) } }],
  ["a list of names that became flags", body(Status.list()), body(defineFlags("Status", ["open", "done"]))],
  ["a strict body that is no longer", { body: object({ x: S }, { strict: true }) }, body(S)],
  ["a query made strict", query(S), { query: object({ x: S }, { strict: true }) }],
  ["an object that became variants", { body: { by: Kind } }, { body: payment({ pin: S.optional() }) }],
  ["more types of file", body(file({ types: ["image/png"] })), body(file({ types: ["image/*"] }))],
  ["fields that moved to zod", { body: { x: string({ max: 5 }), n: I } }, { body: z.object({ x: z.string().max(5), n: z.int() }) }],
  ["an enum that moved inside zod, and was renamed", body(Status), { body: z.object({ x: zodEnum(Merged) }) }],
  ["a shape that got a name", { body: Named.shape, ...gives(Named.shape) }, { body: Named, ...gives(Named) }],
  ["a shape that lost its name", { body: Named, ...gives(Named) }, { body: Named.shape, ...gives(Named.shape) }],
  ["a guard that is optional", {}, guard({ optional: true })],
  ["no more guard", guard(), {}],
  ["a scheme under another name", { security: [{ key: [] }] }, { security: [{ sameKey: [] }] }],
  ["a new field in a response", field(S), gives({ x: S, y: I })],
  ["a new field in a zod response", gives(z.object({})), gives(z.object({ y: z.int() }))],
  ["a new field in a tree", gives(tree({})), gives(tree({ x: S }))],
  ["a response that promises more", field(S.nullable().optional()), field(string({ max: 5, format: "email" }))],
  ["a response whose number became an integer", field(number()), field(I)],
  ["a response that became variants", gives({ by: Kind, pin: S.optional() }), gives(payment({ pin: S }))],
  ["a first shape for a response", {}, field(S)],
  ["a new error status", gives(S), { responses: { 200: S, 404: null, 409: { why: S } } }],
  ["an error status that is gone", { responses: { 200: S, 404: null } }, gives(S)],
  ["a guard that shares an error status", { responses: { 401: { why: S } } }, { responses: { 401: { why: S } }, use: [bearer(() => ({}), { optional: true })] }],
  ["a new success under 2XX", { responses: { "2XX": S } }, { responses: { 200: S, 201: S } }],
  ["a new success under default", { responses: { 200: S, default: null } }, { responses: { 200: S, 204: null, default: null } }],
  ["a new event", events({ a: S }), events({ a: S, b: I })],
  ["a new field in each message", socket({ receives: {}, sends: {} }), socket({ receives: { x: S.optional() }, sends: { x: S } })],
];

describe.each([
  ["a request breaks by", REQUESTS],
  ["a response breaks by", RESPONSES],
  ["the check warns of", WARNINGS],
  ["the check passes in silence over", SAFE],
])("%s", (_, rows) => {
  test.each(rows.map(([what, before, after, ...lines]) => [what, before, after, lines]))(
    "%s",
    (_, before, after, lines) => {
      expect(linesFor(before, after, SCHEMES)).toEqual(lines);
    },
  );
});

test("each of those routes passes against its own document, with or without forms in it", () => {
  const routes = [...REQUESTS, ...RESPONSES, ...SAFE].flatMap(([, before, after]) => [before, after]);
  for (const forms of [false, true]) {
    expect(routes.flatMap((route) => linesFor(route, route, { ...SCHEMES, forms }))).toEqual([]);
  }
});

test("a new route passes in silence", () => {
  const mux = serviceOf(body(S));
  const document = openapi(mux, INFO);
  mux.with(validate(body(I))).post("/b", () => {});
  expect(check(document, mux)).toEqual([]);
});

test("a form is still accepted when the document no longer lists it, but only for an object", () => {
  const document = openapi(serviceOf(body(I)), { ...INFO, forms: true });
  expect(check(document, serviceOf(body(I)))).toEqual([]);
  expect(check(document, serviceOf({ body: [I] }))).toEqual([
    "value_narrowed: POST /a, body: no longer takes an object.",
    'media_type_changed: POST /a, body: no longer takes the media type "application/x-www-form-urlencoded".',
  ]);
});

test("security for the whole document counts for each operation that states none", () => {
  const mux = serviceOf({ security: [] });
  expect(check(openapi(mux, INFO), mux, { ...SCHEMES, security: [{ key: [] }] })).toEqual([
    'credentials_required: GET /health: now needs the credentials "key" (header x-key), and the clients may send none.',
  ]);
});

test("another validationStatus warns", () => {
  const at = (validationStatus) => {
    const mux = new ServeMux({ validationStatus });
    mux.with(validate(body(S))).post("/a", () => {});
    return mux;
  };
  expect(check(openapi(at(400), INFO), at(422))).toEqual([
    "status_moved: POST /a, status 400: validation errors now have the status 422.",
  ]);
});

describe("recursive shapes end", () => {
  /** Types that each hold all the others, in unions that no tag tells apart. */
  function tangle(count, leaf) {
    const all = Array.from({ length: count }, (_, i) =>
      z
        .object({ next: z.lazy(() => z.union(all)).optional(), [`own${i}`]: z.string(), leaf })
        .meta({ id: `${leaf.type}${i}` }),
    );
    const mux = new ServeMux();
    mux.with(validate({ body: all[0] }), responds({ 200: all[0] })).post("/a", () => {});
    return mux;
  }

  test("with no finding if nothing changed", () => {
    const mux = tangle(12, z.string());
    expect(check(openapi(mux, INFO), mux)).toEqual([]);
  });

  test("and a match that relied on a dropped branch does not count", () => {
    const ref = (name) => ({ $ref: `#/schemas/${name}` });
    const holding = (properties, required = []) => ({ type: "object", properties, required });
    // The first field fits Loose. On the way, Link is compared while Strict is still taken to match.
    const schemas = {
      Strict: holding({ link: ref("Link"), missing: {} }, ["missing"]),
      Link: holding({ node: ref("Strict") }),
      Loose: holding({}),
    };
    const schema = holding({ first: { anyOf: [holding({ node: ref("Strict") }), ref("Loose")] }, second: ref("Link") });
    const paths = { "/a": { post: { responses: { 200: { content: { "application/json": { schema } } } } } } };
    const Link = object({ node: lazy(() => Node) }, { name: "Link" });
    const Node = object({ link: Link.optional() }, { name: "Node" });
    expect(
      check({ openapi: "3.1.0", paths, schemas }, serviceOf(gives({ first: { node: Node }, second: Link }))),
    ).toEqual(["field_removed: POST /a, 200 body.second.node.missing: is gone."]);
  });

  test("with the finding if something did", () => {
    const lines = check(openapi(tangle(12, z.number()), INFO), tangle(12, z.boolean()));
    expect(lines).toContain("value_narrowed: POST /a, body.leaf: no longer takes a number.");
    expect(lines).toContain("value_widened: POST /a, 200 body.leaf: can now be true or false.");
  });
});
