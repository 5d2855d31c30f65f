import { toStandardJsonSchema as wrap } from "@valibot/to-json-schema";
import { type } from "arktype";
import * as v from "valibot";
import { expect, test } from "vitest";
import { z } from "zod";
import { responseOf, SECRET } from "../support.ts";

const LOG = { onMismatch: "log" };
const row = { id: 1, secret: SECRET };
const id = { id: 1 };
const payment = type({ kind: "'card'", last4: "string" }).or({ kind: "'invoice'", number: "string" });
const card = { kind: "card", last4: "1", number: SECRET };

const mask = () => "***";
const masked = { n: "wrong", card: SECRET };

test.each([
  ["zod's wrong field", z.object({ id: z.string(), n: z.number() }), { ...row, n: 2 }, { id: 1, n: 2 }],
  ["Valibot's wrong field", wrap(v.object({ id: v.string() })), row, id],
  ["ArkType's wrong field", type({ id: "string" }), row, id],
  ["a strict object's further key", z.strictObject({ id: z.number() }), row, id],
  ["a date that RFC 3339 cannot hold", z.date(), new Date(8e15), undefined],
  ["a key outside a record's names", z.partialRecord(z.enum(["id"]), z.any()), row, id],
  ["a key outside a record's pattern", z.record(z.string().regex(/^i/), z.any()), row, id],
  ["a key outside Valibot's record", wrap(v.record(v.picklist(["id"]), v.any())), row, id],
  [
    "a wrong field beside a branch that a refinement rules out",
    z.object({
      n: z.number(),
      u: z
        .object({ secret: z.string() })
        .refine(() => false)
        .or(z.object({ id: z.number() })),
    }),
    { u: row },
    { u: id },
  ],
  ["an object for a scalar", z.object({ a: z.string() }), { a: row }, {}],
  ["JSON text for an object", z.object({ id: z.number() }), JSON.stringify(row), undefined],
  ["JSON text for a nullable object", wrap(v.nullable(v.object({ id: v.number() }))), JSON.stringify(row), undefined],
  ["a wrong field of a tagged branch", payment, { ...card, last4: 1 }, { kind: "card", last4: 1 }],
  ["an unknown tag", payment, { ...card, kind: "cash" }, undefined],
  [
    "a branch that only a predicate tells",
    type({ a: "string", id: "number" })
      .narrow(() => true)
      .or(type({ a: "string", secret: "string" }).narrow(() => false)),
    { a: "", ...row },
    undefined,
  ],
  ["an object that a transform made", z.string().transform(() => row), "a", undefined],
  [
    "objects that a transform made",
    wrap(
      v.pipe(
        v.string(),
        v.transform(() => [row]),
      ),
    ),
    "a",
    [],
  ],
  ["an object that a morph made", type("string").pipe(() => row), "a", undefined],
  ["what zod's transform masks", z.object({ n: z.number(), card: z.string().transform(mask) }), masked, { n: "wrong" }],
  [
    "what zod's pipe masks",
    z.object({ n: z.number(), card: z.string().transform(mask).pipe(z.string()).optional() }),
    masked,
    { n: "wrong" },
  ],
  [
    "what zod's overwrite masks",
    z.object({ n: z.number(), card: z.string().overwrite(mask).nullable() }),
    masked,
    { n: "wrong" },
  ],
  ["what zod strips before a pipe", z.object({ n: z.number() }).pipe(z.unknown()), masked, undefined],
  [
    "what Valibot's transform masks",
    wrap(v.object({ n: v.number(), card: v.pipe(v.string(), v.transform(mask)) })),
    masked,
    { n: "wrong" },
  ],
  [
    "what Valibot's pipe masks",
    wrap(v.object({ n: v.number(), card: v.pipe(v.string(), v.transform(mask), v.string()) })),
    masked,
    { n: "wrong" },
  ],
  [
    "what Valibot's filterItems hides",
    wrap(
      v.object({
        n: v.number(),
        a: v.pipe(
          v.array(v.string()),
          v.filterItems(() => false),
        ),
      }),
    ),
    { n: "wrong", a: [SECRET] },
    { n: "wrong" },
  ],
  [
    "what ArkType's morph masks",
    type({ n: "number", card: type("string").pipe(mask).to("string") }),
    masked,
    undefined,
  ],
])("%s is a mismatch, and nothing of it leaves under log", async (_, schema, value, kept) => {
  const failed = await responseOf({ a: schema }, { a: value });
  const logged = await responseOf({ a: schema }, { a: value }, LOG);
  expect([failed.status, failed.mismatches.length]).toEqual([500, 1]);
  expect([logged.status, logged.json]).toEqual([200, { a: kept }]);
  expect(failed.text + failed.log + logged.log).not.toContain(SECRET);
});

test("a library's message, which may quote the value, stays out of the log", async () => {
  for (const schema of [z.string().refine(() => false, SECRET), wrap(v.number()), type("'a'")]) {
    const { mismatches, log } = await responseOf([schema], [SECRET]);
    expect([mismatches[0].mismatch.pointer, log.includes(SECRET)]).toEqual(["/0", false]);
  }
});

test("a pointer through a record's key is bounded", async () => {
  const { mismatches } = await responseOf(z.record(z.string(), z.number()), { ["k".repeat(9000)]: "" });
  expect(mismatches[0].mismatch.pointer).toHaveLength(300);
});
