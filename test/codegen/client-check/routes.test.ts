import { openapi } from "enumux/openapi";
import { beforeAll, describe, expect, test } from "vitest";
import { muxOf, prefixOf, ROWS, SINCE, searchWith } from "../fixtures/clients/route-changes.js";
import { checker, INFO, linesOf } from "./support.ts";

const run = checker("route-changes.js");

describe("a change to the routes", () => {
  let lines;
  beforeAll(async () => {
    lines = linesOf(await run(openapi(muxOf(1), INFO), "fixture.muxOf(2)"));
  });

  test.each(ROWS.map(([what, , , ...expected], i) => [what, prefixOf(i), expected]))("%s", (_, prefix, expected) => {
    expect(lines.filter((line) => line.includes(prefix)).map((line) => line.replaceAll(prefix, "~"))).toEqual(expected);
  });
});

test("a variant's required parameter warns if the document, as one from 0.2, does not say what it was", async () => {
  const document = openapi(searchWith(SINCE.optional), INFO);
  for (const parameter of document.paths["/search"].get["x-parameter-variants"].flat()) delete parameter.required;
  expect(linesOf(await run(document, "fixture.searchWith(fixture.SINCE.optional)"))).toEqual([]);
  expect(linesOf(await run(document, "fixture.searchWith(fixture.SINCE.required)"))).toEqual([
    `not_compared: GET /search, query "since": not compared, since it is required, and the clients' document does not say whether it was (where status is "open").`,
  ]);
});
