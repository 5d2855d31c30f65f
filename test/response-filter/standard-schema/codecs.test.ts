import { ServeMux } from "enumux";
import { integer, object } from "enumux/fields";
import { responds, validate } from "enumux/middleware";
import { zodEnum } from "enumux/zod";
import { expect, onTestFinished, test, vi } from "vitest";
import { z } from "zod";
import { acceptorOf, documentOf, ref, setupError } from "../../openapi/support.ts";
import { start, thrownBy } from "../../support/http.ts";
import { responseOf, SECRET, Status } from "../support.ts";

const ENCODE = { encode: true };
const euros = z.codec(z.number(), z.int(), { decode: (n) => Math.round(n * 100), encode: (cents) => cents / 100 });
const digits = z.codec(z.string(), z.bigint(), { decode: BigInt, encode: String });

test("one codec serves a request and its response", async () => {
  const mux = new ServeMux();
  const price = z.object({ price: euros });
  const seen = [];
  mux.with(validate({ body: price }), responds({ 200: price }, ENCODE)).post("/", (c) => {
    seen.push(c.input.body.price);
    return c.input.body;
  });
  const { json } = await (await start(mux))("/", { json: { price: 12.5 } });
  expect([seen, json]).toEqual([[1250], { price: 12.5 }]);
});

const row = z.codec(z.object({ id: z.int() }), z.map(z.string(), z.int()), {
  decode: ({ id }) => new Map([["id", id]]),
  encode: (map) => ({ id: map.get("id"), hash: SECRET }),
});

test.each([
  ["within our own shapes", object({ a: [digits], n: integer() }), { a: [1n], n: 1 }, { a: ["1"], n: 1 }],
  ["an object that a codec makes", row, new Map([["id", 1]]), { id: 1 }],
  ["an asynchronous codec", z.codec(z.string(), z.int(), { decode: Number, encode: async (n) => `${n}` }), 1, "1"],
  [
    "a date and an enum",
    z.object({ d: z.date(), s: zodEnum(Status) }),
    { d: new Date(0), s: "done", hash: SECRET },
    { d: new Date(0).toJSON(), s: "closed" },
  ],
  ["null for an optional codec", { a: digits.optional() }, { a: null }, {}],
])("%s is encoded and filtered, as the document says", async (_, shape, value, sent) => {
  expect(await responseOf(shape, value, ENCODE)).toEqual(expect.objectContaining({ json: sent, mismatches: [] }));
  const mux = new ServeMux();
  mux.with(responds({ 200: shape }, ENCODE)).get("/", () => value);
  const document = await documentOf(mux);
  const accepts = acceptorOf(document, document.paths["/"].get.responses[200].content["application/json"].schema);
  expect([accepts(sent), accepts(true)]).toEqual([true, false]);
});

test("the document has the wire's side of each codec, and requires a field that has a default", async () => {
  const mux = new ServeMux();
  const shape = z.object({ n: digits, s: zodEnum(Status).default("open"), o: z.string().optional() });
  mux.with(responds({ 200: shape }, ENCODE)).get("/", () => ({ n: 1n, s: "open" }));
  expect((await documentOf(mux)).paths["/"].get.responses[200].content["application/json"].schema).toEqual({
    type: "object",
    properties: { n: { type: "string" }, s: { ...ref("Status"), default: "open" }, o: { type: "string" } },
    required: ["n", "s"],
  });
});

test("a value that was not encoded is left out of a mismatch", async () => {
  const response = await responseOf(
    z.object({ a: euros, n: z.int() }),
    { a: 1250, n: "x" },
    { ...ENCODE, onMismatch: "log" },
  );
  expect([response.json, response.mismatches.length]).toEqual([{ n: "x" }, 1]);
});

test.each([z.string().transform(Number), z.preprocess(Number, z.int())])("a transform throws at set-up: %#", (a) => {
  expect(thrownBy(() => responds({ 200: z.object({ a }) }, ENCODE))).toEqual(
    setupError("invalid_field", /z\.codec\(\)/),
  );
});

test.each([
  ["is not stated", { a: [z.object({ b: euros.optional() })] }, {}, 1],
  ["is true", euros, ENCODE, 0],
  ["is false", euros, { encode: false }, 0],
  ["has no codec to run", z.object({ a: z.string().pipe(z.string()), s: zodEnum(Status) }), {}, 0],
])("the warning for a codec, if encode %s", async (_, shape, options, count) => {
  const warn = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const mux = new ServeMux();
  mux.with(responds({ 201: shape }, options)).get("/", () => 1);
  await start(mux);
  expect(warn.mock.calls.filter(([text]) => /responses\.201 .* encode: true/.test(text))).toHaveLength(count);
});
