// Whenever the check passes with no warning, the clients and the server still understand each other.

import { Ajv2020 } from "ajv/dist/2020.js";
import { openapi } from "enumux/openapi";
import fc from "fast-check";
import { expect, test } from "vitest";
import { bodies, edgeOf, edited, next, queries, ROUTES } from "../fixtures/clients/plans.js";
import { serviceOf } from "../fixtures/clients/routes.js";
import { checker, INFO, linesAt, linesOf } from "./support.ts";

const SEED = 20;
const EDITS = 300;
const VALUES = 6;

const run = checker("plans.js");
const formats = { uuid: /^[\da-f-]{36}$/, date: /^\d{4}-\d\d-\d\d$/, email: /@/, "date-time": /T.*Z$/, int64: true };
const ajv = new Ajv2020({ strict: false, formats, code: { optimize: false } });
const acceptorOf = ({ components }, schema) => ajv.compile({ allOf: [schema], components });

const asJson = (value) => JSON.parse(JSON.stringify(value));

/** Edits random plans, and calls `verify` for each edit that passes in silence. It gives the number of values that it tried. */
async function forSilentEdits(plans, place, verify) {
  let seed = SEED * 1e6;
  const draw = (arbitrary) => fc.sample(fc.noBias(arbitrary), { seed: seed++, numRuns: 1 })[0];
  const edits = fc
    .sample(plans, { seed: SEED, numRuns: EDITS })
    .map((before, i) => ({ before, after: edited(i % 2 ? before : edited(before, draw), draw) }))
    .filter(({ before, after }) => JSON.stringify(before) !== JSON.stringify(after));
  const [befores, afters] = [edits.map(({ before }) => before), edits.map(({ after }) => after)];
  const earlier = openapi(serviceOf(befores.map(ROUTES[place])), INFO);
  const check = async (all) =>
    linesOf(await run(earlier, `serviceOf(${JSON.stringify(all)}.map(fixture.ROUTES.${place}))`));
  expect(await check(befores), "against its own document").toEqual([]);

  const lines = await check(afters);
  const silent = edits.filter((_, i) => !linesAt(lines, i).length);
  let values = 0;
  for (const { before, after } of silent) {
    const [old, mux] = [before, after].map((plan) => serviceOf([ROUTES[place](plan)]));
    const document = openapi(old, INFO);
    const about = `from ${JSON.stringify(before)} to ${JSON.stringify(after)}`;
    values += await verify({ document, operation: document.paths["/0"].post, old, mux, before, after, draw, about });
  }
  // A check that reported every edit would be sound too.
  expect(Math.min(silent.length, edits.length - silent.length, values / 2)).toBeGreaterThan(EDITS / 10);
}

async function post(mux, path, init) {
  const response = await mux.fetch(path, { method: "POST", ...init });
  return { status: response.status, text: await response.text() };
}

const ACCEPTED = { status: 204, text: "" };

test("a body that the old document allows is accepted", () =>
  forSilentEdits(bodies, "body", async ({ document, operation, old, mux, before, draw, about }) => {
    const allows = acceptorOf(document, operation.requestBody.content["application/json"].schema);
    const values = Array.from({ length: VALUES }, () => asJson(edgeOf(before, draw))).filter((value) => allows(value));
    let tried = 0;
    for (const value of values) {
      const init = { headers: { "content-type": "application/json" }, body: JSON.stringify(value) };
      // Items that differ only in an undeclared field are unique to Ajv, and were never so to the server.
      if ((await post(old, "/0", init)).text.includes('"repeated"')) continue;
      expect(await post(mux, "/0", init), `${init.body} ${about}`).toEqual(ACCEPTED);
      tried++;
    }
    return tried;
  }));

test("a query that the old document allows is accepted", () =>
  forSilentEdits(queries, "query", async ({ document, operation: { parameters = [] }, mux, before, draw, about }) => {
    const allows = acceptorOf(document, {
      properties: Object.fromEntries(parameters.map(({ name, schema }) => [name, schema])),
      required: parameters.filter(({ required }) => required).map(({ name }) => name),
    });
    const pairsOf = (value) =>
      Object.entries(value).flatMap(([name, all]) => [all].flat().map((one) => [name, `${one}`]));
    const values = Array.from({ length: VALUES }, () => asJson(edgeOf(before, draw)))
      // Blank text is absent, to the old server too.
      .filter((value) => allows(value) && pairsOf(value).every(([, text]) => text));
    for (const value of values) {
      const path = `/0?${new URLSearchParams(pairsOf(value))}`;
      expect(await post(mux, path), `${path} ${about}`).toEqual(ACCEPTED);
    }
    return values.length;
  }));

test("a response that is now sent fits the old document", () =>
  forSilentEdits(bodies, "response", async ({ document, operation, mux, after, draw, about }) => {
    const fits = acceptorOf(document, operation.responses[200].content["application/json"].schema);
    let tried = 0;
    for (let i = 0; i < VALUES; i++) {
      next.value = edgeOf(after, draw, { unions: false });
      const { status, text } = await post(mux, "/0");
      // Items that were unique before they were filtered may not be so after, and then the value is not sent.
      if (status === 500) continue;
      expect(fits(JSON.parse(text)) || fits.errors, `${text} ${about}`).toBe(true);
      tried++;
    }
    return tried;
  }));
