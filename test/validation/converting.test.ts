import { type } from "arktype";
import * as v from "valibot";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import * as mini from "zod/mini";
import { FORM, outcome, validating } from "../support/validation.ts";

describe.each([
  ["zod", z.number().int().max(5), z.boolean(), (item) => z.array(item), z.object],
  ["zod Mini", mini.int().check(mini.maximum(5)), mini.boolean(), mini.array, mini.object],
  ["Valibot", v.pipe(v.number(), v.integer(), v.maxValue(5)), v.boolean(), v.array, v.object],
  ["ArkType", type("number.integer <= 5"), type("boolean"), (item) => item.array(), type],
])("%s", (_, n, flag, listOf, objectOf) => {
  const fields = { n, flag, ns: listOf(n) };

  test.each([
    ["field by field", fields],
    ["as one schema", objectOf(fields)],
  ])("gets numbers and booleans from a path, a query and headers, %s", async (_, shape) => {
    const call = await validating({ params: shape, query: shape, headers: shape }, "/{n}/{flag}/{ns}");
    const headers = { n: "0", flag: "off", ns: "1, 2" };
    const value = { n: 0, flag: false, ns: [1, 2] };
    expect((await call("/0/0/1,2?n=0&flag=FALSE&ns=1&ns=2", { headers })).json).toEqual({
      params: value,
      query: value,
      headers: value,
    });
    const { errors } = (await call("/0/0/1?n=9&flag=2&ns=1,0x1", { headers })).json;
    expect(errors.map(({ name, received }) => `${name} ${received}`).sort()).toEqual(["flag 2", "n 9", "ns 0x1"]);
    expect(errors.find(({ name }) => name === "n")).toMatchObject({
      code: "invalid_value",
      detail: expect.stringContaining("5"),
    });
  });

  test("gets JSON as it came, and a number from a form", async () => {
    const call = await validating({ body: { s: n } });
    expect(outcome(await call("/", { json: { s: "1" } }))).toBe("!invalid_type");
    expect(outcome(await call("/", { body: "s=1", headers: FORM }), "body")).toBe(1);
  });
});

const cents = (text) => (typeof text === "string" ? Number(text) * 100 : text);

test.each([
  [z.number().nullable().default(3), "", 3],
  [z.literal([1, 2]), "2", 2],
  [z.union([z.number(), z.boolean()]), "on", true],
  [z.union([z.number(), z.string().min(3)]), "1", "!invalid_value"],
  [z.number().refine(async (n) => n === 1), "1", 1],
  [z.number().refine(async (n) => n === 1), "2", "!invalid_value"],
  [z.number().catch(7), "3", 7],
  [z.coerce.boolean(), "false", true],
  [z.preprocess(cents, z.number().max(500)), "2", 200],
  [z.preprocess(cents, z.number().max(500)), "9", "!invalid_value"],
  [z.preprocess((text) => Number(text.trim()), z.int()), "1.5", "!invalid_type"],
  [z.preprocess((text) => text, z.number()), "1", 1],
])("the text comes first, case %#", async (s, text, expected) => {
  for (const query of [{ s }, z.object({ s })]) {
    expect(outcome(await (await validating({ query }))(`/?s=${text}`), "query")).toEqual(expected);
  }
});

test.each([
  [type("1 | 2")],
  [v.picklist([1, 2])],
  [v.optional(v.literal(2))],
  [v.union([v.number(), v.boolean()])],
  [mini.literal([1, 2])],
  [mini.union([mini.literal(2), mini.boolean()])],
])("a schema that only lists its values or its alternatives is read by them, case %#", async (s) => {
  expect(outcome(await (await validating({ query: { s } }))("/?s=2"), "query")).toBe(2);
});

test("in one schema, a field that took its text keeps it", async () => {
  const call = await validating({ query: z.object({ price: z.preprocess(cents, z.number()), page: z.number() }) });
  expect((await call("/?price=2&page=3")).json.query).toEqual({ price: 200, page: 3 });
});

test("an async check that fails on the second try is still a server error", async () => {
  const failing = v.checkAsync(() => Promise.reject(new Error("No database")));
  const call = await validating({ query: { s: v.pipeAsync(v.number(), failing) } });
  expect((await call("/?s=1")).status).toBe(500);
});
