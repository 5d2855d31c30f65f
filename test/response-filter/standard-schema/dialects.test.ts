// Libraries whose JSON Schema does not say exactly what they give.

import { toStandardJsonSchema as wrap } from "@valibot/to-json-schema";
import { type } from "arktype";
import * as S from "effect/Schema";
import { responds } from "enumux/middleware";
import * as v from "valibot";
import { expect, onTestFinished, test, vi } from "vitest";
import { z } from "zod";
import { thrownBy } from "../../support/http.ts";
import { responseOf, SECRET } from "../support.ts";
import { fromEffect } from "./effect.ts";

const LOG = { onMismatch: "log" };
const date = new Date(0);
const row = { id: 1, hash: SECRET };
const Id = S.Struct({ id: S.Number });
const Tree = S.Struct({ id: S.Number, kids: S.Array(S.suspend(() => Tree)) });
class User extends S.Class("User")({ id: S.Number }) {}

test.each([
  ["a struct", Id, row, { id: 1 }],
  [
    "a date",
    S.Struct({ at: S.Date, or: S.NullOr(S.Date) }),
    { at: date, or: date },
    { at: date.toJSON(), or: date.toJSON() },
  ],
  ["a decoded date", S.DateFromString, date.toJSON(), date.toJSON()],
  ["an optional field", S.Struct({ a: S.optional(Id), b: S.optionalKey(Id) }), { a: row }, { a: { id: 1 } }],
  ["a record of anything", S.Record(S.String, S.Unknown), { a: { b: 1 } }, { a: { b: 1 } }],
  ["a record of structs", S.Record(S.String, Id), { a: row }, { a: { id: 1 } }],
  ["JSON", S.Json, { a: [1] }, { a: [1] }],
  ["a class", S.Array(User), [row], [{ id: 1 }]],
  ["a tuple", S.TupleWithRest(S.Tuple([S.String]), [Id, S.Boolean]), ["a", row, true], ["a", { id: 1 }, true]],
  ["a union", S.Union([S.Struct({ hash: S.Int }), Id]), row, { id: 1 }],
  ["a tree", Tree, { ...row, kids: [{ ...row, kids: [] }] }, { id: 1, kids: [{ id: 1, kids: [] }] }],
  ["an empty struct", S.Struct({}), row, {}],
])("Effect: %s is sent whole, and nothing else", async (_, schema, value, sent) => {
  const { json, mismatches } = await responseOf({ a: fromEffect(schema) }, { a: value });
  expect([json, mismatches]).toEqual([{ a: sent }, []]);
});

const wrong = { id: "1", hash: SECRET };

test.each([
  ["a struct", Id, wrong, { id: "1" }],
  ["a nested struct", S.Struct({ a: S.Array(Id) }), { a: [wrong], hash: SECRET }, { a: [{ id: "1" }] }],
  ["a record of structs", S.Record(S.String, Id), { a: wrong }, { a: { id: "1" } }],
  ["a record of some keys", S.Record(S.String.check(S.isPattern(/^i/)), S.Number), wrong, undefined],
  ["what a transformation changes", S.Struct({ id: S.Number, hash: S.Trim }), wrong, { id: "1" }],
  ["a class", User, wrong, undefined],
])("Effect: %s that is rejected is filtered under log", async (_, schema, value, kept) => {
  const { json, mismatches } = await responseOf({ a: fromEffect(schema) }, { a: value }, LOG);
  expect([json, mismatches.length]).toEqual([{ a: kept }, 1]);
});

const Row = z.object({ id: z.number() });
const VRow = v.object({ id: v.number() });
const same = (value) => value;

test.each([
  ["Effect's bigint", fromEffect(S.BigInt), "Declare the fields"],
  ["Effect's secret", fromEffect(S.Struct({ a: S.Redacted(S.String) })), "effect/schema/Redacted"],
  ["Effect's option", fromEffect(S.Option(Id)), "effect/schema/Option"],
  ["Effect's, half wrapped", S.toStandardSchemaV1(S.Struct({})), "toStandardJSONSchemaV1"],
  ["a transform of a nullish list", z.array(Row).nullish().transform(same), ".pipe("],
  ["Valibot's transform of a nullish list", wrap(v.pipe(v.nullish(v.array(VRow)), v.transform(same))), "v.pipe("],
  ["ArkType's morph of a nullable list", type({ id: "number" }).array().or("null").pipe(same), ".to("],
])("%s throws at set-up, since its keys cannot be told", (_, schema, advice) => {
  expect(thrownBy(() => responds({ 200: schema }))).toMatchObject({
    code: "invalid_field",
    message: expect.stringContaining(advice),
  });
});

test.each([
  ["an optional object", (change) => Row.optional().transform(change)],
  ["a default", (change) => Row.default({ id: 1 }).readonly().transform(change)],
  ["a union", (change) => Row.or(z.string()).transform(change)],
  ["a lazy schema", (change) => z.lazy(() => Row).transform(change)],
  ["a pipe", (change) => z.unknown().pipe(Row).transform(change)],
  ["Valibot's nullable object", (change) => wrap(v.pipe(v.nullable(VRow), v.transform(change)))],
  ["Valibot's union", (change) => wrap(v.pipe(v.union([VRow, v.string()]), v.transform(change)))],
])("a transform of %s warns, and may give a scalar but no object", async (_, transformed) => {
  const warn = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  expect((await responseOf({ a: transformed(({ id }) => id) }, { a: row })).json).toEqual({ a: 1 });
  expect(warn.mock.calls).toEqual([
    [expect.stringContaining("responses.200.a transforms an object"), { code: "ENUMUX_UNDECLARED_TRANSFORM" }],
  ]);
  for (const [onMismatch, status] of Object.entries({ fail: 500, log: 200 })) {
    const response = await responseOf({ a: transformed(() => row) }, { a: row }, { onMismatch });
    expect([response.status, response.mismatches.length, response.text.includes(SECRET)]).toEqual([status, 1, false]);
  }
});

test("a transform that says what it gives, or that has no keys to give, is sent", async () => {
  const orEmpty = (schema) => schema.nullish().transform((rows) => rows ?? []);
  const shape = { a: orEmpty(z.array(Row)).pipe(z.array(Row)), b: orEmpty(z.array(z.string())) };
  expect((await responseOf(shape, { a: [row], b: null })).json).toEqual({ a: [{ id: 1 }], b: [] });
});

/** A library that keeps other keys, and allows them in its JSON Schema. */
const unknown = (properties, validate = (value) => ({ value })) => ({
  "~standard": {
    version: 1,
    vendor: "other",
    validate,
    jsonSchema: { output: () => ({ type: "object", properties, additionalProperties: true }) },
  },
});

test("an unknown library sends only named keys, and nothing of a value that it rejects", async () => {
  const properties = {
    id: { type: "number" },
    at: { type: "string" },
    map: { type: "object", additionalProperties: {} },
  };
  const value = { ...row, at: date, map: { a: 1 } };
  expect((await responseOf(unknown(properties), value)).json).toEqual({ id: 1, at: date.toJSON(), map: { a: 1 } });
  const rejecting = unknown(properties, () => ({ issues: [{ message: "No" }] }));
  expect((await responseOf({ a: rejecting }, { a: value }, LOG)).json).toEqual({});
});

test.each([
  [z.string().max(2), "the zod schema rejects it (too_big)"],
  [wrap(v.pipe(v.string(), v.maxLength(2))), "the valibot schema rejects it (max_length)"],
  [type("string <= 2"), "the arktype schema rejects it (maxLength)"],
  [fromEffect(S.Number), "the effect schema rejects it"],
  [z.string().superRefine((text, context) => context.addIssue({ code: text })), "the zod schema rejects it"],
])("the log names the library's issue code, and no value: %#", async (schema, reason) => {
  const { mismatches, log } = await responseOf({ a: schema }, { a: SECRET });
  expect([mismatches[0].msg.split(": ").at(-1), log.includes(SECRET)]).toEqual([reason, false]);
});

test("where an unknown library says nothing of a value, a scalar is sent and an object is a mismatch", async () => {
  const schema = unknown({ a: {} });
  expect((await responseOf(schema, { a: [1, "b"] })).json).toEqual({ a: [1, "b"] });
  for (const a of [row, [row]]) {
    const { text, mismatches } = await responseOf(schema, { a }, LOG);
    expect([text.includes(SECRET), mismatches.length]).toEqual([false, 1]);
  }
});
