import { ServeMux } from "enumux";
import { record, string } from "enumux/fields";
import { telemetryTag, tracing, validate } from "enumux/middleware";
import { zodEnum } from "enumux/zod";
import { expect, test } from "vitest";
import { z } from "zod";
import { waitFor } from "../support/http.ts";
import { startSdk } from "../support/telemetry.ts";
import { Kind, Perm, post, Status } from "./support.ts";

const { exporter, points } = startSdk();
const status = zodEnum(Status);

/** The enum attributes and counts that one request leaves. */
async function telemetryOf(declaration, path, init) {
  exporter.reset();
  const mux = new ServeMux().use(tracing(), telemetryTag({ enums: true }));
  mux.with(validate(declaration)).all("/", () => "ok");
  await (await mux.fetch(path, init)).text();
  const { attributes } = await waitFor(() => exporter.getFinishedSpans()[0]);
  const ours = (record) => Object.entries(record).filter(([name]) => name.startsWith("enumux."));
  const counts = ours(await points()).map(([name, all]) => [name, all.map((it) => [it.attributes, it.value])]);
  return Object.fromEntries([...ours(attributes), ...counts]);
}

const tree = z.lazy(() => z.object({ a: status, kids: z.array(tree).optional() }));
const late = status.refine(async () => true);

test.each([
  ["a field", z.object({ a: status }), { a: Status }, (a) => ({ a })],
  ["a list", z.object({ a: z.array(status) }), { a: [Status] }, (a) => ({ a: ["open", a] })],
  ["flags", z.object({ a: zodEnum(Perm) }), { a: Perm }, (a) => ({ a: ["read", a === "done" ? "edit" : a] })],
  [
    "a default",
    z.object({ a: status.default("open") }),
    { a: Status.default("open") },
    (a) => ({ a: a === "done" ? undefined : a }),
  ],
  ["a record", z.record(status, status), record(Status, Status), (a) => ({ closed: a })],
  ["a map", z.record(z.string(), status), record(string(), Status), (a) => ({ "client's text": a })],
  ["an async value of a map", record(string(), late), record(string(), Status), (a) => ({ "client's text": a })],
  ["a tree", tree, { a: Status, kids: [{ a: Status }] }, (a) => ({ a: "open", kids: [{ a }] })],
  ["a transform", z.object({ a: status.transform(() => 1) }), { a: Status }, (a) => ({ a })],
  [
    "a union",
    z.union([
      z.object({ kind: zodEnum(Kind.pick("note")), a: z.string(), b: status }),
      z.object({ kind: zodEnum(Kind.pick("move")), a: status }),
    ]),
    { kind: Kind, a: string(), b: Status },
    (b) => ({ kind: "memo", a: "open", b }),
  ],
])("%s is told of as the enum itself is", async (_, inside, outside, body) => {
  for (const value of ["done", "on, hold", "opne"]) {
    const expected = await telemetryOf({ body: outside }, "/", post(body(value)));
    expect(expected).not.toEqual({});
    expect(await telemetryOf({ body: inside }, "/", post(body(value))), value).toEqual(expected);
  }
});

test("a query is told of once, though a number in it makes zod run twice", async () => {
  expect(await telemetryOf({ query: z.object({ s: status, n: z.int() }) }, "/?s=done&n=1")).toEqual({
    "enumux.query.s": "closed",
    "enumux.enum.aliases": [[{ "enumux.enum": "Status", "enumux.name": "done", "http.route": "/" }, 1]],
  });
});

test("an enum after a preprocess is told of by its result, and another branch's string is not", async () => {
  const body = z.object({ a: z.preprocess(() => "open", status), b: status.or(z.string()) });
  expect(await telemetryOf({ body }, "/", post({ a: 1, b: "other" }))).toEqual({ "enumux.body.a": "open" });
});

test("a record's key is told of by its canonical name, not as the client spelt it", async () => {
  expect(await telemetryOf({ body: z.record(status, status) }, "/", post({ DoNe: "open" }))).toEqual({
    "enumux.body.closed": "open",
  });
});

test.each([
  ["an enum's key, as its name", record(Status, Status), "DONE", "enumux.body.closed"],
  ["a free key, as *", record(string(), Status), "anything", "enumux.body.*"],
])("an attribute's name has %s, and never the client's own text", async (_, body, key, name) => {
  const telemetry = await telemetryOf({ body }, "/", post({ [key]: "open" }));
  expect(telemetry).toHaveProperty([name]);
  expect(JSON.stringify(telemetry)).not.toContain(key);
});
