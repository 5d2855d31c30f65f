import { type } from "arktype";
import { defineEnum } from "enumux";
import { integer, record, variants } from "enumux/fields";
import * as v from "valibot";
import { expect, test } from "vitest";
import { z } from "zod";
import { FORM, validating } from "../support/validation.ts";

const SECRET = "Hunter2";
const Word = defineEnum("Word", ["Hunter3"]);
const long = z.string().min(12);

test.each([
  ["zod", long],
  ["a zod message of one's own", z.string().refine(() => false, { error: ({ input }) => `${input} is too common` })],
  ["Valibot", v.pipe(v.string(), v.toLowerCase(), v.email())],
  ["ArkType", type("string.uuid")],
  ["ArkType with two issues", type("string.email >= 12")],
  ["an enum", Word],
  ["a list of an enum", Word.list()],
])("%s sends no credential back, from any place", async (_, field) => {
  const call = await validating(
    {
      params: { token: field },
      query: { apiKey: field },
      headers: { Authorization: field },
      body: { password: field },
    },
    "/{token}",
  );
  for (const request of [{ json: { password: SECRET } }, { body: `password=${SECRET}&password=2`, headers: FORM }]) {
    const response = await call(`/${SECRET}?apiKey=${SECRET}`, {
      ...request,
      headers: { ...request.headers, authorization: SECRET },
    });
    expect(new Set(response.json.errors.map((error) => error.in)).size).toBe(4);
    expect(response.text).not.toMatch(/Hunter2|received"|suggestion/i);
  }
});

const user = { password: SECRET };
test.each([
  ["deep in a shape", { users: [{ password: long }] }, { users: [user] }],
  ["deep in a schema", z.object({ users: z.array(z.object({ password: long })) }), { users: [user] }],
  ["below a credential", { credentials: [{ value: long }] }, { credentials: [{ value: SECRET }] }],
  ["under a key of the client's", z.record(z.string(), long), user],
  ["under an enum's name", record(defineEnum("Key", ["pin"]), integer({ max: 1 })), { pin: 20202 }],
  ["as a tag", variants("secret", Word, { Hunter3: {} }), { secret: SECRET }],
  [
    "that is a number",
    { pin: integer({ max: 1 }), otp: v.pipe(v.number(), v.maxValue(1)) },
    { pin: 20202, otp: 20202 },
  ],
  ["in a parent that ArkType prints", type({ password: "string" }).narrow(() => false), user],
  ["in a branch of ArkType's union", type({ password: "string.uuid" }).or({ code: "string" }), user],
  [
    "deep in such a branch",
    type({ tokens: type({ value: "string.email >= 12" }).array() }).or({ code: "string" }),
    { tokens: [{ value: SECRET }] },
  ],
  [
    "in what a transform made of it",
    {
      token: v.pipe(
        v.string(),
        v.transform((id) => ({ id })),
        v.object({ id: v.pipe(v.string(), v.uuid()) }),
      ),
    },
    { token: SECRET },
  ],
  ["in a URL", { database: z.url({ protocol: /^https$/ }) }, { database: `postgres://ann:${SECRET}@db/main` }],
  ["in a long URL", { database: z.email() }, { database: `postgres://ann:${SECRET.repeat(20)}@db/main` }],
  ["after a scheme", { header: type("string.uuid") }, { header: `Bearer ${SECRET}` }],
  ["that was joined to an enum's value by a second ?", { word: Word }, { word: `Hunter3?token=${SECRET}` }],
  ["in a parent that was sent as JSON text", v.object({ password: v.string() }), JSON.stringify(user)],
  [
    "in a parent that was sent as a form's text",
    { user: z.object({ password: long }) },
    { user: `password=${SECRET}` },
  ],
])("nor one %s", async (_, body, json) => {
  const response = await (await validating({ body }))("/", { json });
  expect(response.status).toBe(400);
  expect(response.text).not.toMatch(/Hunter2|20202/);
});

test("nor one in JSON that does not parse", async () => {
  const call = await validating({ body: { password: long } });
  const post = async (body) => (await call("/", { body, headers: { "content-type": "application/json" } })).json.detail;
  expect(await post(`{"password":${SECRET}}`)).toBe("The body is not valid JSON: Unexpected text outside quotes.");
  expect(await post(`{"password":'${SECRET}'}`)).toBe("The body is not valid JSON: Unexpected token '''.");
  expect(await post(`{"password":"${SECRET}",}`)).toContain("position 22");
});

test("the rule is still told, and other fields are still echoed", async () => {
  const call = await validating({ body: { password: long, secret: type("string >= 12"), author: long } });
  expect((await call("/", { json: { password: SECRET, secret: SECRET, author: "Ann" } })).json.errors).toMatchObject([
    { name: "password", detail: expect.stringContaining(">=12") },
    { name: "secret", detail: expect.stringContaining("at least") },
    { name: "author", received: "Ann" },
  ]);
});

test("a missing credential is still named, and an enum may have members named like one", async () => {
  const kind = defineEnum("Kind", ["token", "password"]);
  const call = await validating({ body: { kind, a: v.object({ password: v.string() }), b: type({ pin: "string" }) } });
  expect((await call("/", { json: { kind: "tokn", a: {}, b: {} } })).json.errors).toMatchObject([
    { received: "tokn", suggestion: "token" },
    { code: "required", detail: expect.stringContaining("password") },
    { code: "required", detail: expect.stringContaining("(was missing)") },
  ]);
});
