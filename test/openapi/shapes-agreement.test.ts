// The document and the validator have to give one verdict on named and recursive shapes, and on each field in them.
// What the server accepts it sends back, and that has to fit the response's schema.

import { Ajv2020 } from "ajv/dist/2020.js";
import addFormats from "ajv-formats";
import { defineEnum, ServeMux } from "enumux";
import { bigint, integer, lazy, object, record, string, variants } from "enumux/fields";
import { responds, validate } from "enumux/middleware";
import { openapi } from "enumux/openapi";
import { zodEnum } from "enumux/zod";
import fc from "fast-check";
import { expect, test } from "vitest";
import { z } from "zod";
import { INFO, jsonBodyOf, Permission, Status } from "./support.ts";

const SEED = 20_261_224;
const Open = defineEnum("Open", ["a", "b"], { extensible: true });
const WRONG = fc.constantFrom(null, 1.5, true, "junk", [], {}, [null]);

const mostly = (usual, rare) => fc.oneof({ arbitrary: usual, weight: 14 }, { arbitrary: rare, weight: 1 });
const among = (good, bad = ["junk"]) => mostly(fc.constantFrom(...good), fc.oneof(fc.constantFrom(...bad), WRONG));
const listOf = (values) => mostly(fc.array(values, { maxLength: 2 }), WRONG);
const UUID = "123e4567-e89b-12d3-a456-426614174000";

// No value here is one that only the server knows about, such as an alias, a number for a bigint or an ftp URL.
const LEAVES = [
  [string({ format: "uuid" }), among([UUID, UUID.toUpperCase()], [UUID.slice(1), `${UUID} `])],
  [string({ format: "email" }), among(["a@b.co", "a.b+c@d-e.org"], ["a@", "a b@c.de", "a@-b.co"])],
  [string({ format: "url" }), among(["https://a.co/b?c#d", "http://[::1]:80"], ["/path", "https://a.co/b c"])],
  [string({ format: "date" }), among(["2028-02-29", "2030-12-31"], ["2030-02-29", "2030-1-1", "2030-01-01T00:00:00Z"])],
  [bigint(), among(["0", "-5", "9223372036854775807"], ["1.0", "1e3", "", "+1", "9".repeat(20)])],
  [bigint({ min: 0, max: 999 }), among(["0", "999"], ["-1", "1000"])],
  [Open, among(Open.names)],
  [integer().default(1), among([0, 7])],
  [zodEnum(Open), among(Open.names)],
  [zodEnum(Status.omit("closed")).nullable(), among(["open", null], ["closed"])],
  [zodEnum(Permission), listOf(among(Permission.names))],
  [z.object({ s: zodEnum(Status).default("open") }), fc.record({ s: among(Status.names) }, { requiredKeys: [] })],
];

const WRAPPERS = [
  (shape, values) => [shape, values],
  (shape, values) => [[shape], listOf(values)],
  (shape, values) => [object({ v: shape }).list({ min: 1, max: 1 }), listOf(fc.record({ v: values }))],
  (shape, values) => [
    record(string({ max: 2 }), shape),
    fc.dictionary(mostly(fc.constantFrom("k", "ü"), fc.constant("long")), values, { maxKeys: 2 }),
  ],
];

const NAMES = ["A", "B", "C"];
const wrapper = fc.constantFrom(...WRAPPERS);

/** One named shape: two fields, and an optional link to any of the named shapes. */
const plan = fc.record({
  fields: fc.array(fc.tuple(fc.constantFrom(...LEAVES), wrapper), { minLength: 2, maxLength: 2 }),
  link: fc.tuple(fc.nat(NAMES.length - 1), wrapper),
  strict: fc.boolean(),
  partial: fc.boolean(),
  tagged: fc.boolean(),
});

function declare(plans) {
  const shapes = plans.map(({ fields, link: [to, wrap], strict, partial, tagged }, i) => {
    const [x, y] = fields.map(([leaf, around]) => around(...leaf)[0]);
    const [next] = wrap(
      lazy(() => shapes[to]),
      WRONG,
    );
    const whole = object({ x, y }, { strict }).extend(object({ next }).partial());
    const own = partial ? whole.partial() : whole;
    return tagged ? variants("kind", Open, { a: own, b: {} }, { name: NAMES[i] }) : object(own, { name: NAMES[i] });
  });
  return shapes[0];
}

function valuesOf(plans, i, depth) {
  const { fields, link, tagged } = plans[i];
  const [to, wrap] = link;
  const absent = fc.constant(undefined);
  const [x, y] = fields.map(([leaf, around]) => mostly(around(...leaf)[1], absent));
  const next = depth ? fc.oneof(absent, wrap(string(), valuesOf(plans, to, depth - 1))[1]) : absent;
  return fc.record({ kind: tagged ? among(["a", "a", "b"]) : absent, x, y, next, extra: mostly(absent, WRONG) });
}

test("named shapes accept what their schema does, and send what theirs allows", async () => {
  const ajv = addFormats(new Ajv2020({ strict: false, code: { optimize: false } }));
  const verdicts = { true: 0, false: 0 };
  const headers = { "content-type": "application/json" };
  const property = fc.asyncProperty(fc.tuple(plan, plan, plan), fc.integer(), async (plans, seed) => {
    const shape = declare(plans);
    const mux = new ServeMux().use(validate({ body: shape }), responds({ 200: shape })).post("/", (c) => c.input.body);
    const document = openapi(mux, INFO);
    const [accepts, allows] = [
      jsonBodyOf(document),
      document.paths["/"].post.responses[200].content["application/json"].schema,
    ].map((schema) => ajv.compile({ allOf: [schema], components: document.components }));

    for (const drawn of fc.sample(valuesOf(plans, 0, 2), { seed, numRuns: 12 })) {
      const body = JSON.stringify(drawn);
      const accepted = accepts(JSON.parse(body));
      const response = await mux.fetch("/", { method: "POST", headers, body });
      const text = await response.text();
      expect(response.status, `${body} got ${text}`).toBe(accepted ? 200 : 400);
      if (accepted) expect(allows(JSON.parse(text)), `${body} got ${text}`).toBe(true);
      if (accepted) expect(text).not.toContain("extra");
      verdicts[`${accepted}`]++;
    }
  });
  await fc.assert(property, { seed: SEED, numRuns: 60 });
  expect(Math.min(verdicts.true, verdicts.false), "both verdicts are well tried").toBeGreaterThan(150);
});
