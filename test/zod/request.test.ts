// Each case compares an enum inside zod with the same enum outside it.

import { object, record, variants } from "enumux/fields";
import { zodEnum } from "enumux/zod";
import { expect, test } from "vitest";
import { z } from "zod";
import { Kind, Perm, post, read, Status } from "./support.ts";

const status = zodEnum(Status);
const tree = z.object({
  a: status,
  get kids() {
    return z.array(tree).optional();
  },
});
const branches = [
  z.object({ kind: zodEnum(Kind.pick("note")), a: status }),
  z.object({ kind: zodEnum(Kind.pick("move")), b: status }),
];
const event = variants("kind", Kind, { note: { a: Status }, move: { b: Status } });
const VALUES = ["open", "DONE", "opne", 7, null, undefined, ["open"]];

test.each([
  ["a field", z.object({ a: status }), { a: Status }, (a) => ({ a })],
  ["an item", z.array(status), [Status], (a) => ["open", a]],
  ["an optional field", z.object({ a: status.optional() }), { a: Status.optional() }, (a) => ({ a })],
  ["a default", z.object({ a: status.default("open") }), { a: Status.default("open") }, (a) => ({ a })],
  ["a nullable field", { a: status.nullable() }, { a: Status.nullable() }, (a) => ({ a })],
  ["a subset", { a: zodEnum(Status.omit("open")) }, { a: Status.omit("open") }, (a) => ({ a })],
  ["flags", z.object({ a: zodEnum(Perm) }), { a: Perm }, (a) => ({ a: a === "open" ? ["edit", "read"] : a })],
  ["a record's key", z.record(status, status), record(Status, Status), (a) => ({ [a]: "done" })],
  ["a record's value", z.record(status, status), record(Status, Status), (a) => ({ done: a })],
  ["a branch of a union", z.union(branches), event, (a) => ({ kind: "Memo", a })],
  ["a discriminated union", z.discriminatedUnion("kind", branches), event, (a) => ({ kind: "memo", a })],
  ["a tag", z.union(branches), event, (a) => ({ kind: a === "opne" ? "mvoe" : a, a: "open", b: "open" })],
  [
    "the tag of a discriminated union with a fallback",
    z.discriminatedUnion("kind", branches, { unionFallback: true }),
    event,
    (a) => ({ kind: { open: "MOVE", opne: "mvoe" }[a] ?? a, a: "open", b: "open" }),
  ],
  ["a recursive schema", tree, { a: Status, kids: [{ a: Status }] }, (a) => ({ a: "open", kids: [{ a }] })],
  ["an async schema", z.object({ a: status }).refine(async () => true), object({ a: Status }), (a) => ({ a })],
])("%s gives the value and the errors of the enum itself", async (_, inside, outside, body) => {
  for (const value of VALUES) {
    const request = post(body(value));
    expect(await read({ body: inside }, "/", request), `${value}`).toEqual(await read({ body: outside }, "/", request));
  }
});

test("a union with another type has the enum's error only for a string", async () => {
  const errorFor = async (a) => (await read({ body: { a: status.or(z.int()) } }, "/", post({ a }))).errors;
  expect(await errorFor("opne")).toMatchObject([{ pointer: "/a", suggestion: "open", allowed: Status.names }]);
  expect((await errorFor(true))[0]).not.toHaveProperty("allowed");
});

test("a union of two enums allows the names of both", async () => {
  const { errors } = await read({ body: { a: status.or(zodEnum(Kind)) } }, "/", post({ a: "mvoe" }));
  expect(errors).toMatchObject([{ suggestion: "move", allowed: [...Status.names, ...Kind.names] }]);
});

const inside = { s: status.optional(), l: z.array(status).optional(), p: zodEnum(Perm).optional() };
const outside = { s: Status.optional(), l: Status.list().optional(), p: Perm.optional() };

test.each([
  "s=DONE",
  "s=+open+",
  "s=",
  "s=opne",
  "l=open,done",
  "l=open&l=done,+open",
  "l=on,+hold",
  "l=open,opne",
  "p=edit",
  "p=edit|read",
  "p=read,raed",
])("the text %s is read as the enum reads it, in a query and in a form", async (text) => {
  const form = post(text, "application/x-www-form-urlencoded");
  for (const mode of [{}, { text: "exact" }]) {
    for (const shape of [inside, z.object(inside)]) {
      expect(await read({ ...mode, query: shape }, `/?${text}`)).toEqual(
        await read({ ...mode, query: outside }, `/?${text}`),
      );
      expect(await read({ ...mode, body: shape }, "/", form)).toEqual(
        await read({ ...mode, body: outside }, "/", form),
      );
    }
  }
});

test("a value under a credential's name is not sent back", async () => {
  const { errors } = await read({ body: z.object({ token: status }) }, "/", post({ token: "hunter2" }));
  expect([errors.length, JSON.stringify(errors).includes("hunter2")]).toEqual([1, false]);
});

const counts = z.record(status, z.int());
const twice = { closed: 1, open: 2, DONE: 3 };

test.each([
  ["a record", counts, record(Status, z.int()), twice],
  ["a partial record", z.partialRecord(status, z.int()), record(Status, z.int()), twice],
  ["an async record", counts.refine(async () => true), record(Status, z.int()), twice],
  [
    "a list of records",
    z.object({ a: counts.array().optional() }),
    { a: [record(Status, z.int())] },
    { a: [{}, twice] },
  ],
])("a name and its alias in %s are repeated", async (_, inside, outside, body) => {
  const { errors } = await read({ body: inside }, "/", post(body));
  expect(errors).toMatchObject([{ code: "repeated", received: "DONE" }]);
  expect(errors).toEqual((await read({ body: outside }, "/", post(body))).errors);
});

test("keys that another branch of a union takes are not repeated", async () => {
  const body = z.union([z.record(z.string(), z.int()), counts]);
  expect(await read({ body }, "/", post(twice))).toEqual({ body: twice });
});
