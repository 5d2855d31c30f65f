// Whenever the check passes with no warning, the clients and the server still understand each other.

import { Ajv2020 } from "ajv/dist/2020.js";
import { openapi } from "enumux/openapi";
import fc from "fast-check";
import { expect, test } from "vitest";
import { bodies, edgeOf, edited, queries, shapeOf } from "./plans.ts";
import { check, INFO, serviceOf } from "./support.ts";

const RUNS = 200;
const VALUES = 6;

const formats = { uuid: /^[\da-f-]{36}$/, date: /^\d{4}-\d\d-\d\d$/, email: /@/, "date-time": /T.*Z$/, int64: true };
const ajv = new Ajv2020({ strict: false, formats, code: { optimize: false } });
const acceptorOf = ({ components }, schema) => ajv.compile({ allOf: [schema], components });

const asJson = (value) => JSON.parse(JSON.stringify(value));

/**
 * Edits random plans, and calls `verify` for each edit that passes in silence. `routeOf` declares a plan, and `verify`
 * gives the number of values that it tried.
 */
async function forSilentEdits(plans, routeOf, verify) {
  const counts = { silent: 0, reported: 0, values: 0 };
  await fc.assert(
    fc.asyncProperty(plans, fc.gen(), async (before, gen) => {
      const draw = (arbitrary) => gen(() => arbitrary);
      const once = edited(before, draw);
      const after = draw(fc.boolean()) ? once : edited(once, draw);
      const old = serviceOf(routeOf(before));
      const document = openapi(old, INFO);
      expect(check(document, old), "against its own document").toEqual([]);
      if (JSON.stringify(before) === JSON.stringify(after)) return;
      const mux = serviceOf(routeOf(after));
      if (check(document, mux).length) {
        counts.reported++;
        return;
      }
      counts.silent++;
      counts.values += await verify({ document, operation: document.paths["/a"].post, old, mux, before, after, draw });
    }),
    { seed: 20, numRuns: RUNS, endOnFailure: true },
  );
  // A check that reported every edit would be sound too.
  expect(Math.min(counts.silent, counts.reported, counts.values / 2)).toBeGreaterThan(RUNS / 10);
}

async function expectAccepted(mux, path, init, value) {
  const response = await mux.fetch(path, { method: "POST", ...init });
  expect(response.status, `${JSON.stringify(value)} got ${await response.text()}`).toBe(204);
}

test("a body that the old document allows is accepted", () =>
  forSilentEdits(
    bodies,
    (plan) => ({ body: shapeOf(plan) }),
    async ({ document, operation, old, mux, before, draw }) => {
      const allows = acceptorOf(document, operation.requestBody.content["application/json"].schema);
      const values = Array.from({ length: VALUES }, () => asJson(edgeOf(before, draw))).filter((value) =>
        allows(value),
      );
      const headers = { "content-type": "application/json" };
      let tried = 0;
      for (const value of values) {
        const init = { headers, body: JSON.stringify(value) };
        // Items that differ only in an undeclared field are unique to Ajv, and were never so to the server.
        if ((await (await old.fetch("/a", { method: "POST", ...init })).text()).includes('"repeated"')) continue;
        await expectAccepted(mux, "/a", init, value);
        tried++;
      }
      return tried;
    },
  ));

test("a query that the old document allows is accepted", () =>
  forSilentEdits(
    queries,
    (plan) => ({ query: shapeOf(plan) }),
    async ({ document, operation: { parameters = [] }, mux, before, draw }) => {
      const allows = acceptorOf(document, {
        properties: Object.fromEntries(parameters.map(({ name, schema }) => [name, schema])),
        required: parameters.filter(({ required }) => required).map(({ name }) => name),
      });
      const pairsOf = (value) =>
        Object.entries(value).flatMap(([name, all]) => [all].flat().map((one) => [name, `${one}`]));
      const values = Array.from({ length: VALUES }, () => asJson(edgeOf(before, draw)))
        // Blank text is absent, to the old server too.
        .filter((value) => allows(value) && pairsOf(value).every(([, text]) => text));
      for (const value of values) await expectAccepted(mux, `/a?${new URLSearchParams(pairsOf(value))}`, {}, value);
      return values.length;
    },
  ));

test("a response that is now sent fits the old document", () => {
  let value;
  return forSilentEdits(
    bodies,
    (plan) => ({ responses: { 200: shapeOf(plan, { unions: false }) }, handler: () => value }),
    async ({ document, operation, mux, after, draw }) => {
      const fits = acceptorOf(document, operation.responses[200].content["application/json"].schema);
      for (let i = 0; i < VALUES; i++) {
        value = edgeOf(after, draw, { unions: false });
        const response = await mux.fetch("/a", { method: "POST" });
        const sent = await response.json();
        expect([response.status, fits(sent) || fits.errors], JSON.stringify(sent)).toEqual([200, true]);
      }
      return VALUES;
    },
  );
});
