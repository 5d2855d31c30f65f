import { type } from "arktype";
import { defineEnum, ServeMux } from "enumux";
import { file, integer, lazy, object } from "enumux/fields";
import { validate } from "enumux/middleware";
import * as v from "valibot";
import { expect, onTestFinished, test, vi } from "vitest";
import { z } from "zod";
import { start, thrownBy } from "../support/http.ts";

const Status = defineEnum("Status", ["draft", "live"]);
const Inner = object({ b: z.array(Status) }, { name: "Inner" });

/** The warnings at the start of a service whose one route is mounted at `/{team}`. */
async function warningsOf(options) {
  const warn = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  await start(
    new ServeMux().mount(
      "/{team}",
      new ServeMux().use(validate(options)).post("/{id}", () => ""),
    ),
  );
  return warn.mock.calls.map(([message]) => message);
}

test.each([
  { idd: Status },
  { idd: integer() },
  { idd: z.string() },
  z.object({ idd: z.number() }),
  object({ idd: Status }),
])("a required param with no wildcard is named at start-up, case %#", async (params) => {
  expect(await warningsOf({ params })).toEqual([expect.stringMatching(/POST \/\{team\}\/\{id\}.*"idd".*\(team, id\)/)]);
});

test.each([
  ["body", "z.enum", { body: z.object({ s: Status }) }],
  ["query", "z.enum", { query: z.object({ n: integer() }).transform((value) => value) }],
  ["body.rows", "z.enum", { body: { rows: [z.array(z.object({ s: Status.optional() })).optional()] } }],
  ["body", "z.enum", { body: z.object({}).catchall(Status) }],
  ["body", "zodEnum", { body: z.record(z.string(), Status) }],
  ["body", "zodEnum", { body: z.tuple([z.string()], Status) }],
  ["body", "zodEnum", { body: z.object({ s: z.lazy(() => Status) }) }],
  ["body.a.b", "zodEnum", { body: { a: lazy(() => Inner) } }],
  ["body", "v.picklist", { body: v.record(Status, v.number()) }],
  ["body", "v.picklist", { body: v.object({ rows: v.optional(v.array(Status)) }) }],
])("one of our fields inside a schema at %s is named at start-up, with the fix", async (where, fix, options) => {
  expect(await warningsOf(options)).toEqual([expect.stringMatching(`validate\\(\\): ${where} is a .*${fix}`)]);
});

test("what works gets no warning", async () => {
  const tree = z.object({
    status: z.enum(Status.names),
    get children() {
      return z.array(tree);
    },
  });
  const params = {
    team: Status,
    id: z.number(),
    a: Status.optional(),
    b: integer().default(1),
    c: z.string().optional(),
  };
  expect(await warningsOf({ params, query: type({ s: Status }), body: { tree, s: Status } })).toEqual([]);
});

test.each([
  ["query.at takes a Date", { query: { at: z.date() } }],
  ["body takes a bigint", { body: z.object({ rows: z.array(z.object({ id: z.bigint() })) }) }],
  ["body.at takes a Date", { body: { at: v.optional(v.date()) } }],
  ["body takes a Date", { body: type({ at: "Date" }) }],
  ["query.f takes a file", { query: { f: z.file() } }],
  ["query does not take fields by name", { query: z.string() }],
  ["body does not take fields by name", { body: z.array(z.file()) }],
  ["headers takes a nested value", { headers: z.object({ a: z.object({ b: z.string() }) }) }],
])("a schema that no request can pass is named at start-up: %s", async (message, options) => {
  expect(await warningsOf(options)).toEqual([expect.stringContaining(message)]);
});

test("a schema that converts what it is given gets no such warning", async () => {
  const query = {
    a: z.coerce.date(),
    b: z.preprocess((text) => new Date(text), z.date()),
    c: z.string().transform(BigInt).pipe(z.bigint()),
    d: z.union([z.date(), z.string()]),
    e: v.pipe(v.string(), v.toDate(), v.date()),
    f: type("string.date.parse"),
  };
  expect(await warningsOf({ query, headers: { g: z.preprocess(JSON.parse, z.object({})), h: z.any() } })).toEqual([]);
});

test("set-up looks through lazy", async () => {
  const Upload = object({ f: file({ maxBytes: 2_000_000 }) }, { name: "Upload" });
  const s = lazy(() => Upload);
  expect(await warningsOf({ body: { s } })).toEqual([expect.stringContaining("bodyLimit")]);
  expect(thrownBy(() => validate({ query: { s } })).message).toContain("cannot hold a file()");
  expect(thrownBy(() => validate({ body: { s: lazy(() => integer()) } })).message).toContain("named object");
});
