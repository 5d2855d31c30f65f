import { openapi } from "enumux/openapi";
import { beforeAll, describe, expect, test } from "vitest";
import { COMPARABLE, PLAIN, ROWS, SCHEMES, tangle } from "../fixtures/clients/contract-changes.js";
import { serviceOf } from "../fixtures/clients/routes.js";
import { checker, INFO, linesAt, linesOf } from "./support.ts";

const run = checker("contract-changes.js");
const check = async (...args) => linesOf(await run(...args));
const documentOf = (routes, options = {}) => openapi(serviceOf(routes), { ...INFO, ...options });

describe("a change to one route", () => {
  let lines;
  beforeAll(async () => {
    const document = documentOf(
      ROWS.map(({ before }) => before),
      SCHEMES,
    );
    lines = await check(document, "serviceOf(fixture.ROWS.map(({ after }) => after))", SCHEMES);
  });

  test.each(ROWS.map((row, i) => [row.what, i, row.lines]))("%s", (_, i, expected) => {
    expect(linesAt(lines, i)).toEqual(expected);
  });
});

test.each([false, true])("each of those routes passes against its own document, with forms: %s", async (forms) => {
  expect(await check(documentOf(COMPARABLE, { ...SCHEMES, forms }), "serviceOf(fixture.COMPARABLE)", SCHEMES)).toEqual(
    [],
  );
});

test("a new route passes, and a form is still accepted when it is no longer listed, but only for an object", async () => {
  const document = documentOf([PLAIN, PLAIN], { forms: true });
  expect(await check(document, "serviceOf([fixture.PLAIN, fixture.LIST, fixture.LIST])")).toEqual([
    "value_narrowed: POST /1, body: no longer takes an object.",
    'media_type_changed: POST /1, body: no longer takes the media type "application/x-www-form-urlencoded".',
  ]);
});

test("security for the whole document counts for each operation that states none", async () => {
  const options = { ...SCHEMES, security: [{ key: [] }] };
  expect(await check(documentOf([{}, {}]), "serviceOf([{}, { security: [] }])", options)).toEqual([
    'credentials_required: POST /0: now needs the credentials "key" (header x-key), and the clients may send none.',
  ]);
});

test("another validationStatus warns", async () => {
  expect(await check(documentOf([PLAIN]), "serviceOf([fixture.PLAIN], { validationStatus: 422 })")).toEqual([
    "status_moved: POST /0, status 400: validation errors now have the status 422.",
  ]);
});

test("unions within recursive unions end, with a finding only if something changed", async () => {
  const document = documentOf([tangle("string"), tangle("number")]);
  const lines = await check(document, 'serviceOf(["string", "boolean"].map(fixture.tangle))');
  expect(linesAt(lines, 0)).toEqual([]);
  expect(linesAt(lines, 1)).toContain("value_narrowed: body.leaf: no longer takes a number.");
  expect(linesAt(lines, 1)).toContain("value_widened: 200 body.leaf: can now be true or false.");
});

test("in a recursive shape, a match that relied on a union's dropped branch does not count", async () => {
  const ref = (name) => ({ $ref: `#/schemas/${name}` });
  const holding = (properties, required = []) => ({ type: "object", properties, required });
  // The first field fits its second branch. In the first, Link is compared while Node is still taken to match.
  const schemas = {
    Node: holding({ link: ref("Link"), missing: {} }, ["missing"]),
    Link: holding({ node: ref("Node") }),
  };
  const schema = holding({ first: { anyOf: [holding({ node: ref("Node") }), holding({})] }, second: ref("Link") });
  const paths = { "/0": { post: { responses: { 200: { content: { "application/json": { schema } } } } } } };
  expect(await check({ openapi: "3.1.0", paths, schemas }, "serviceOf([fixture.LINKED])")).toEqual([
    "field_removed: POST /0, 200 body.second.node.missing: is gone.",
  ]);
});
