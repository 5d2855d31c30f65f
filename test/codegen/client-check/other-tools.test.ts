import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { giving, json, operationOf, ROWS, taking } from "../fixtures/clients/other-tools.js";
import { checker, linesAt, linesOf } from "./support.ts";

const run = checker("other-tools.js");
const documentOf = (operations, more = {}) => ({
  openapi: "3.0.3",
  paths: Object.fromEntries(operations.map((post, i) => [`/${i}`, { post }])),
  ...more,
});

describe("a document in OpenAPI 3.0, from another tool, with", () => {
  let lines;
  beforeAll(async () => {
    lines = linesOf(await run(documentOf(ROWS.map((row) => row[1])), "serviceOf(fixture.ROWS.map((row) => row[2]))"));
  });

  test.each(ROWS.map(([what, , , ...expected], i) => [what, i, expected]))("%s", (_, i, expected) => {
    expect(linesAt(lines, i)).toEqual(expected);
  });
});

test("HEAD is served by the GET route, and a path with a line break stays on its line", async () => {
  const get = operationOf({});
  const document = { openapi: "3.0.0", paths: { "/0": { get, head: get }, "/x\ny": { get } } };
  expect(linesOf(await run(document, 'serviceOf([{ method: "get" }])'))).toEqual([
    "operation_removed: GET /x%0Ay: is gone, or is hidden.",
  ]);
});

const link = (i) => ({ properties: { next: { $ref: `#/schemas/${i + 1}` } } });
const schemas = Array.from({ length: 2000 }, (_, i) => link(i));

test.each([
  ["Swagger 2", { swagger: "2.0", paths: {} }, /old\.json: This is not an OpenAPI 3 document/],
  ["a deep chain of objects", documentOf([{ requestBody: json(link(-1)) }], { schemas }), /more than 200 objects deep/],
])("%s gets a clear error", async (_, document, message) => {
  expect(await run(document, "serviceOf([fixture.CHAINED])")).toEqual({
    status: 1,
    stdout: "",
    stderr: expect.stringMatching(message),
  });
});

test("an operation with a value of the wrong type anywhere is still compared", async () => {
  const x = { type: ["string", "integer", "array", "object"], items: {}, properties: { y: { enum: ["a"] } } };
  const text = JSON.stringify({
    ...taking(x),
    ...giving(x),
    parameters: [{ in: "query", name: "x", schema: x }],
    security: [{ key: [] }],
  });
  const holdersIn = (value) =>
    value && typeof value === "object" ? [value, ...Object.values(value).flatMap(holdersIn)] : [];
  const keywords =
    `type enum const not allOf oneOf items prefixItems properties required additionalProperties propertyNames
    pattern format minimum exclusiveMinimum multipleOf x-minimum maxItems content schema name in style security responses
    x-events x-messages x-parameter-variants`.split(/\s+/);
  const wrong = fc.constantFrom(null, true, 0, "", "(", [], [null], ["a"], {}, [{}], { a: null });
  const edits = fc.sample(fc.tuple(fc.nat(), fc.constantFrom(...keywords), wrong), { seed: 20, numRuns: 400 });
  const operations = edits.map(([at, keyword, value]) => {
    const operation = JSON.parse(text);
    const holders = holdersIn(operation);
    holders[at % holders.length][keyword] = value;
    return operation;
  });
  const lines = linesOf(await run(documentOf(operations), `serviceOf(Array(${edits.length}).fill(fixture.MIXED))`));
  // Each lacks the required parameter `y`, whatever else is wrong with it.
  expect(edits.filter((_, i) => !linesAt(lines, i).some((line) => line.includes('query "y"')))).toEqual([]);
});
