import { Ajv2020 } from "ajv/dist/2020.js";
import { ServeMux } from "enumux";
import { file, lazy, object, record, string, variants } from "enumux/fields";
import { responds, validate } from "enumux/middleware";
import { describe, expect, test } from "vitest";
import { loggedMux, start } from "../support/http.ts";
import { check, errorOf, faults, Status, schemaOf } from "./support.ts";

const Comment = object(
  { text: string(), replies: lazy(() => Comment.list()).default([]), parent: lazy(() => Comment).optional() },
  { name: "Comment" },
);

/** A comment whose parents nest `levels` objects deep. */
function chain(levels, innermost = { text: "a" }) {
  let comment = innermost;
  for (let i = 1; i < levels; i++) comment = { text: "a", parent: comment };
  return comment;
}

async function respondWith(value, options) {
  const { mux, lines } = loggedMux();
  mux.with(responds({ 200: Comment }, options)).get("/", () => value);
  const response = await mux.fetch("/");
  return { status: response.status, text: await response.text(), log: lines.find((line) => line.mismatch)?.msg };
}

describe("in a request", () => {
  const mux = new ServeMux();
  mux.with(validate({ body: Comment })).post("/", (c) => c.input.body);
  const post = async (json) => (await start(mux))("/", { method: "POST", json });

  test("each level is checked, and loses its undeclared keys", async () => {
    expect((await post({ text: "a", replies: [{ text: "b", x: 1 }] })).json).toEqual({
      text: "a",
      replies: [{ text: "b", replies: [] }],
    });
    expect((await post({ text: "a", replies: [{ text: "b", replies: [{}] }] })).json.errors).toMatchObject([
      { pointer: "/replies/0/replies/0/text", code: "required" },
    ]);
  });

  test("a tree at the nesting limit is read to its last level, and a deeper one is rejected", async () => {
    expect((await post(chain(128))).status).toBe(200);
    expect((await post(chain(128, {}))).json.errors).toMatchObject([{ pointer: `${"/parent".repeat(127)}/text` }]);
    expect((await post(chain(129))).json).toMatchObject({ status: 400, detail: expect.stringContaining("128 levels") });
  });

  test("parse() rejects a value that holds itself", () => {
    const looped = { text: "a", replies: [] };
    looped.parent = looped;
    looped.replies.push(looped, looped);
    expect(errorOf(() => Comment.parse(looped)).message).toContain("or holds itself");
  });
});

describe("in a response", () => {
  test("each level is filtered, and a value may stand twice beside itself", async () => {
    const reply = { text: "b", secret: 1 };
    expect((await respondWith({ text: "a", replies: [reply, reply], parent: reply })).text).toBe(
      '{"text":"a","replies":[{"text":"b","replies":[]},{"text":"b","replies":[]}],"parent":{"text":"b","replies":[]}}',
    );
  });

  test("a value that holds itself is a mismatch, however many ways it does", async () => {
    const all = Array.from({ length: 30 }, () => ({ text: "a", secret: 1 }));
    for (const one of all) one.replies = all.filter((other) => other !== one);
    expect(await respondWith(all[0])).toMatchObject({ status: 500, log: expect.stringContaining("holds itself") });
    expect(await respondWith(all[0], { onMismatch: "log" })).toMatchObject({
      status: 200,
      text: expect.not.stringContaining("secret"),
    });
    expect((await respondWith(chain(3))).status).toBe(200);
  });

  test("500 levels are sent, and far more are a mismatch and no stack overflow", async () => {
    expect((await respondWith(chain(500))).status).toBe(200);
    expect((await respondWith(chain(100_000))).log).toContain("more than 500 levels");
  });
});

test("shapes may refer to each other, through variants and maps", () => {
  const Folder = object(
    {
      entries: record(
        string(),
        lazy(() => Entry),
      ),
    },
    { name: "Folder" },
  );
  const Entry = variants(
    "is",
    Status.pick("open", "closed"),
    { open: { folder: Folder }, closed: {} },
    { name: "Entry" },
  );
  const value = (is) => ({ entries: { a: { is: "open", folder: { entries: { b: { is } } } } } });
  expect(Folder.parse(value("closed"))).toEqual(value("closed"));
  expect(faults(check(Folder, value("no")))).toEqual(["entries/a/folder/entries/b/is invalid_value"]);
  const accepts = new Ajv2020({ strict: false }).compile(schemaOf(Folder));
  expect([accepts(value("closed")), accepts(value("no"))]).toEqual([true, false]);
});

describe.each([
  ["validate", (shape) => validate({ body: shape })],
  ["responds", (shape) => responds({ 200: shape })],
])("a mistake throws from %s()", (_, use) => {
  const anew = () => object({ next: lazy(anew).optional() }, { name: "Anew" });
  const unnamed = object({ next: lazy(() => unnamed).optional() });
  const looped = { replies: [] };
  looped.replies.push(looped);
  const withGetter = {
    get next() {
      return object(withGetter).optional();
    },
  };

  test.each([
    ["no name", unnamed, "must give a named object"],
    ["a new shape at each level", anew(), "Declare the shape once"],
    ["a shape that holds itself", looped, /replies\[\] holds itself.*lazy\(\(\) => shape\)/],
    [
      "a wrong default",
      { a: lazy(() => Comment).default({ text: 1 }) },
      "default is not valid. text: Expected a string.",
    ],
    ["a getter", withGetter, /holds itself.*lazy\(\(\) => shape\)/],
  ])("%s", (_, shape, message) => {
    expect(() => use(shape)).toThrow(message);
  });

  test("a shape that is declared too late", () => {
    expect(() => use({ a: lazy(() => Late) })).toThrow("lazy: its shape is not declared yet");
    const Late = object({}, { name: "Late" });
  });
});

test("other mistakes are named", () => {
  expect(() => lazy(Comment)).toThrow("Write lazy(() => shape)");
  expect(() => {
    const Tree = object({
      get children() {
        return Tree.list();
      },
    });
  }).toThrow(/object\.children is not declared yet.*lazy\(\(\) => shape\)/);
  const Upload = object({ file: file() }, { name: "Upload" });
  expect(() => responds({ 200: { a: lazy(() => Upload) } })).toThrow("responses.200.a.file is a file()");
});

test("a long ring of shapes is filtered", async () => {
  const ring = Array.from({ length: 700 }, (_, i) =>
    object({ next: lazy(() => ring[(i + 1) % 700]).optional() }, { name: `N${i}` }),
  );
  const mux = new ServeMux();
  for (const i of [0, 1]) mux.with(responds({ 200: ring[i] })).get(`/${i}`, () => ({ next: { next: {}, secret: 1 } }));
  expect(await (await mux.fetch("/1")).json()).toEqual({ next: { next: {} } });
});

test("unique lists in a tree compare whole subtrees, and read each value once", () => {
  let reads = 0;
  const counted = {
    "~standard": { version: 1, vendor: "test", validate: (n) => ({ value: { toJSON: () => ++reads && n } }) },
  };
  const Node = object({ n: counted, kids: lazy(() => Node).list({ unique: true }) }, { name: "Node" });
  const tree = (depth, n) => ({ n, kids: depth ? [tree(depth - 1, n)] : [] });
  expect(faults(check(Node, { n: 0, kids: [tree(20, 1), tree(20, 2), tree(20, 1)] }))).toEqual(["kids/2 repeated"]);
  expect(reads).toBe(63);
});
