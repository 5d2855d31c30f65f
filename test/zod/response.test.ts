import { defineEnum, EnumCache, ServeMux } from "enumux";
import { responds, validate } from "enumux/middleware";
import { zodEnum } from "enumux/zod";
import { expect, test } from "vitest";
import { z } from "zod";
import { documentOf, jsonBodyOf, ref, setupError } from "../openapi/support.ts";
import { ask, responseOf, SECRET } from "../response-filter/support.ts";
import { loggedMux } from "../support/http.ts";
import { Kind, Perm, Status } from "./support.ts";

const status = zodEnum(Status);
const LOG = { onMismatch: "log" };

test("a response has canonical names, also beside a mismatch", async () => {
  const shape = z.object({ a: status.nullable(), b: zodEnum(Perm), n: z.int() });
  const row = { a: "done", b: ["edit"], hash: SECRET };
  expect((await responseOf(shape, { ...row, n: 1 })).json).toEqual({ a: "closed", b: ["write"], n: 1 });
  expect((await responseOf(shape, { ...row, n: "x" }, LOG)).json).toEqual({ a: "closed", b: ["write"], n: "x" });
});

test("a mismatch is logged as the enum's own is", async () => {
  const [inside] = (await responseOf(z.object({ a: status }), { a: "opne" })).mismatches;
  const [outside] = (await responseOf({ a: Status }, { a: "opne" })).mismatches;
  expect(inside.msg).toBe(outside.msg);
});

test("a rejected value is filtered by the branch that its tag's alias names", async () => {
  const shape = z.union([
    z.object({ kind: zodEnum(Kind.pick("move")), secret: z.string() }),
    z.object({ kind: zodEnum(Kind.pick("note")), n: z.int() }),
  ]);
  expect((await responseOf(shape, { kind: "memo", n: "x", secret: SECRET }, LOG)).json).toEqual({
    kind: "note",
    n: "x",
  });
});

test("a cache that is filled after set-up is followed, as a value and as a key", async () => {
  const Team = new EnumCache("Team");
  const app = loggedMux();
  let value = { ops: "ops" };
  app.mux.with(responds({ 200: z.record(zodEnum(Team), zodEnum(Team)) }, LOG)).get("/", () => value);
  Team.set(1, "ops");
  expect(await ask(app)).toMatchObject({ json: value, mismatches: [] });
  value = { ops: "ops", hash: SECRET };
  expect((await ask(app)).json).toEqual({ ops: "ops" });
});

function documentFor(shape) {
  const mux = new ServeMux();
  mux.with(validate({ body: shape }), responds({ 200: shape })).post("/", (c) => c.input.body);
  return documentOf(mux);
}
const sentBy = (document) => document.paths["/"].post.responses[200].content["application/json"].schema;

test("the document says what it says of the enum itself", async () => {
  const Growing = defineEnum("Growing", ["a", "b"], { extensible: true });
  const enums = { a: Status, b: Status.pick("open"), c: Perm, d: Growing, e: new EnumCache("Team") };
  const fields = Object.fromEntries(Object.entries(enums).map(([name, source]) => [name, zodEnum(source)]));
  const outside = await documentFor({ ...enums, f: Status.default("open"), g: [Status], h: Status.nullable() });
  const inside = await documentFor(
    z.object({ ...fields, f: status.default("open"), g: z.array(status), h: status.nullable() }),
  );
  expect(jsonBodyOf(inside).properties).toEqual(jsonBodyOf(outside).properties);
  expect(sentBy(inside).properties).toEqual(sentBy(outside).properties);
  expect(inside.components).toEqual(outside.components);
});

test("the component is found in a named schema, in recursion, in a key and beside a date", async () => {
  const tree = z
    .object({
      at: z.date().optional(),
      counts: z.record(status, z.int()),
      own: status.describe("Its own"),
      get kids() {
        return z.array(tree);
      },
    })
    .meta({ id: "Tree" });
  const document = await documentFor({ tree });
  const trees = Object.entries(document.components.schemas).filter(([name]) => name.startsWith("Tree"));
  expect(trees).toHaveLength(2);
  for (const [, { properties }] of trees) {
    expect(properties.own).toEqual({ ...ref("Status"), description: "Its own" });
    expect(properties.counts.propertyNames).toEqual(ref("Status"));
  }
  expect(JSON.stringify(document)).not.toContain("x-enumux");
});

test("two enums of one name are found inside zod too", async () => {
  const twin = zodEnum(defineEnum("Status", ["x"]));
  await expect(documentFor({ a: Status, b: z.array(twin) })).rejects.toEqual(setupError("duplicate_name", /"Status"/));
});
