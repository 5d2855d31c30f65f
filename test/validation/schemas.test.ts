import { type } from "arktype";
import { defineEnum } from "enumux";
import * as v from "valibot";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import * as mini from "zod/mini";
import { FORM, outcome, validating } from "../support/validation.ts";

const Status = defineEnum("Status", ["draft", "live"]);

const libraries = {
  zod: {
    title: z.string().min(2),
    tags: z.array(z.string()).max(2).optional(),
    page: z.coerce.number(),
    section: z.object({ s: z.string(), tags: z.array(z.string()).optional() }),
    nested: z.object({ items: z.array(z.object({ n: z.number() })) }),
  },
  "zod Mini": {
    title: mini.string().check(mini.minLength(2)),
    tags: mini.optional(mini.array(mini.string()).check(mini.maxLength(2))),
    page: mini.coerce.number(),
    section: mini.object({ s: mini.string(), tags: mini.optional(mini.array(mini.string())) }),
    nested: mini.object({ items: mini.array(mini.object({ n: mini.number() })) }),
  },
  Valibot: {
    title: v.pipe(v.string(), v.minLength(2)),
    tags: v.optional(v.pipe(v.array(v.string()), v.maxLength(2))),
    page: v.pipe(v.string(), v.transform(Number)),
    section: v.object({ s: v.string(), tags: v.optional(v.array(v.string())) }),
    nested: v.object({ items: v.array(v.object({ n: v.number() })) }),
  },
  ArkType: {
    title: type("string >= 2"),
    tags: type("string[] <= 2").or("undefined"),
    page: type("string.numeric.parse"),
    section: type({ s: "string", "tags?": "string[]" }),
    nested: type({ items: type({ n: "number" }).array() }),
  },
};

describe.each(Object.entries(libraries))("%s", (_, { title, tags, page, section, nested }) => {
  test("fields stand beside enums, and their declaration decides one or many", async () => {
    const call = await validating({ query: { status: Status, title, tags, page } });
    const base = "/?status=live&title=a,b&page=2";
    expect((await call(`${base}&tags=x`)).json.query).toEqual({ status: "live", title: "a,b", page: 2, tags: ["x"] });
    expect(outcome(await call(`${base}&tags=x,y`), "query", "tags")).toEqual(["x", "y"]);
    expect(outcome(await call(base), "query", "tags")).toBeUndefined();
    expect(outcome(await call(`${base}&tags=x,y,z`))).toBe("!too_many");
    expect(outcome(await call(`${base}&title=again`))).toBe("!repeated");
  });

  test("errors join those of enums in one list", async () => {
    const call = await validating({ query: { title }, body: { status: Status, title, more: title, nested } });
    const { errors } = (
      await call("/?title=a", { json: { status: "lve", more: 5, nested: { items: [{ n: 1 }, { n: "2" }] } } })
    ).json;
    expect(errors).toMatchObject([
      { in: "query", name: "title", code: "invalid_value", received: "a", detail: expect.stringContaining("2") },
      { pointer: "/status", suggestion: "live" },
      { pointer: "/title", code: "required" },
      { pointer: "/more", code: "invalid_type", received: 5 },
      { pointer: "/nested/items/1/n", name: "n", code: "invalid_type", received: "2" },
    ]);
  });

  test("one schema may check a whole section", async () => {
    const call = await validating({ params: section, query: section, headers: section, body: section }, "/{s}");
    const value = { s: "1", tags: ["x"] };
    const response = await call("/1?s=1&tags=x&other=2", {
      body: "s=1&tags[]=x",
      headers: { ...FORM, S: "1", tags: "x" },
    });
    expect(response.json).toEqual({ params: { s: "1" }, query: value, headers: value, body: value });
    expect((await call("/1?s=1&s=2", { json: { s: 1 } })).json.errors).toMatchObject([
      { in: "query", name: "s", code: "repeated" },
      { in: "header", name: "s", code: "required" },
      { in: "body", pointer: "/s", code: "invalid_type" },
    ]);
  });

  test("a validation error has 20 errors at most", async () => {
    const { json } = await (await validating({ body: nested }))("/", { json: { items: Array(500).fill({}) } });
    expect([json.errors.length, json.detail]).toEqual([20, "At least 20 parameters are invalid"]);
  });
});

test("an async schema is awaited, and one that fails is a 500", async () => {
  const free = z.string().refine(async (name) => name !== "taken", "Taken");
  const broken = v.pipeAsync(
    v.optional(v.string()),
    v.checkAsync((text) => (text ? Promise.reject(new Error("x")) : true)),
  );
  const call = await validating({ query: { s: free, status: Status.optional(), broken } });
  expect((await call("/?s=new")).json.query).toEqual({ s: "new" });
  expect((await call("/?s=taken&status=x")).json.errors.map((error) => error.name).sort()).toEqual(["s", "status"]);
  expect((await call("/?s=new&broken=1")).status).toBe(500);
});

test("a section that speaks of other keys gets them", async () => {
  const record = await validating({ query: z.record(z.string(), z.unknown()) });
  expect((await record("/?a=1&b=2&b=3&c[]=4&__proto__=5")).text).toBe('{"query":{"a":"1","b":["2","3"],"c":["4"]}}');
  const strict = await validating({ query: z.strictObject({ a: z.string() }) });
  expect([(await strict("/?a=1")).status, (await strict("/?a=1&b=2")).status]).toEqual([200, 400]);
});

test("another library's list has the usual limit", async () => {
  const call = await validating({ query: { s: z.array(z.string()) } });
  expect(outcome(await call(`/?s=${"a,".repeat(1001)}`))).toBe("!too_many");
});

test("a schema of one's own works", async () => {
  const even = {
    "~standard": {
      version: 1,
      vendor: "own",
      validate: (n) => (n % 2 === 0 ? { value: Number(n) } : { issues: [{ message: "Odd" }] }),
    },
  };
  const call = await validating({ query: { s: even } });
  expect([outcome(await call("/?s=2"), "query"), outcome(await call("/?s=3"))]).toEqual([2, "!invalid_value"]);
});
