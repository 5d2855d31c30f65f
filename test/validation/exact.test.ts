import { defineEnum, defineFlags } from "enumux";
import { integer, object, string } from "enumux/fields";
import { validate } from "enumux/middleware";
import { zodEnum } from "enumux/zod";
import * as v from "valibot";
import { expect, test } from "vitest";
import { z } from "zod";
import * as mini from "zod/mini";
import { thrownBy } from "../support/http.ts";
import { FORM, validating } from "../support/validation.ts";
import { outcomesOf } from "./support.ts";

const Status = defineEnum("Status", ["open", "closed"]);
const Perm = defineFlags("Perm", ["read", "write"]);
const Word = defineEnum("Word", ["a,b", "c"]);
const ABSENT = undefined;

test.each([
  // The field, the text, what it gives by default, and what it gives under "exact".
  [string(), "s=open+sesame+", "open sesame", "open sesame "],
  [z.string(), "s=open+sesame+", "open sesame", "open sesame "],
  [string().optional(), "s=", ABSENT, ""],
  [string().optional(), "s", ABSENT, ""],
  [z.string().nullable().optional(), "s=", ABSENT, ""],
  [string().default("x"), "s=+", "x", " "],
  [string(), "s=&s=a", "a", "!repeated"],
  [integer(), "s=&s=1", 1, 1],
  [integer(), "s=+1", 1, 1],
  [z.number(), "s=1+", 1, 1],
  [Status, "s=+open+", "open", "open"],
  [z.enum(["a", "b"]), "s=a+", "a", "a"],
  [z.enum(["a ", "b"]), "s=a+", "!invalid_value", "a "],
  [z.email(), "s=a@b.co+", "a@b.co", "a@b.co"],
  [integer().nullable().optional(), "s=+", ABSENT, null],
  [integer().list().nullable().optional(), "s=+", ABSENT, null],
  [Status.list(), "s=open&s=+", ["open"], "!required"],
  [integer().default(2), "s=", 2, 2],
  [integer().nullable().optional(), "s=", ABSENT, null],
  [z.number().nullish(), "s=", ABSENT, null],
  [v.nullish(v.number()), "s=", ABSENT, null],
  [Status.nullable().optional(), "s=", ABSENT, null],
  [string({ format: "email" }).optional(), "s=", ABSENT, ABSENT],
  [string({ min: 1 }).nullable().optional(), "s=", ABSENT, null],
  [z.email().optional(), "s=", ABSENT, ABSENT],
  [z.coerce.date().optional(), "s=", ABSENT, ABSENT],
  [z.enum(["", "a"]).optional(), "s=", ABSENT, ""],
  [v.optional(v.pipe(v.string(), v.email())), "s=", ABSENT, ABSENT],
  [mini.optional(mini.string().check(mini.minLength(1))), "s=", ABSENT, ABSENT],
  [string().list(), "s=Doe,+Jane", ["Doe", "Jane"], ["Doe, Jane"]],
  [string().list(), "s=Doe,+Jane&s=Roe,+Al", ["Doe, Jane", "Roe, Al"], ["Doe, Jane", "Roe, Al"]],
  [z.array(z.string()), "s=Doe,+Jane&s=+Al", ["Doe, Jane", "Al"], ["Doe, Jane", " Al"]],
  [string().list(), "s[]=Doe,+Jane", ["Doe, Jane"], ["Doe, Jane"]],
  [string().list(), "s=&s=fragile", ["fragile"], ["", "fragile"]],
  [string().list().optional(), "s=", ABSENT, [""]],
  [integer().list(), "s=1,2&s=3", [1, 2, 3], "!invalid_type"],
  [integer().list(), "s=1&s=&s=3", [1, 3], "!required"],
  [integer().nullable().list(), "s=1&s=&s=3", [1, 3], [1, null, 3]],
  [Status.list(), "s=open,+closed&s=open", ["open", "closed", "open"], ["open", "closed", "open"]],
  [z.array(z.enum(["a", "b"])), "s=a,b&s=a", ["a", "b", "a"], ["a", "b", "a"]],
  [Status.list(), "s=open&s=", ["open"], "!required"],
  [Status.list().optional(), "s=", ABSENT, ABSENT],
  [zodEnum(Perm), "s=write|read", ["read", "write"], ["read", "write"]],
  [mini.optional(zodEnum(Perm)), "s=write|read", ["read", "write"], ["read", "write"]],
  [z.object({ w: zodEnum(Word).array() }), "s[w]=a,b&s[w]=c,+c", { w: ["a,b", "c", "c"] }, { w: ["a,b", "c", "c"] }],
  [zodEnum(Status).nullish(), "s=", ABSENT, null],
  [Perm, "s=write|read", ["read", "write"], ["read", "write"]],
  [[{ note: string().optional() }], "s[0][note]=&s[1][note]=a", [{ note: "a" }], [{ note: "" }, { note: "a" }]],
  [[{ n: integer().optional() }], "s[0][n]=&s[1][n]=1", [{ n: 1 }], [{}, { n: 1 }]],
  [object({ n: integer() }).nullable().optional(), "s=", ABSENT, null],
])("text is trimmed by default, and kept under exact, case %#", async (s, text, trimmed, exact) => {
  expect(await outcomesOf(s, text)).toEqual([trimmed, trimmed, trimmed]);
  expect(await outcomesOf(s, text, { text: "exact" })).toEqual([exact, exact, exact]);
});

const DAY = "2030-01-31";
const ID = "0193f6a2-7c3e-7000-8000-000000000000";

test.each([
  [string({ format: "uuid" }).list(), ID],
  [z.array(z.uuid()), ID],
  [z.array(z.email()), "a@b.co"],
  [mini.array(mini.iso.date()), DAY],
  [v.array(v.pipe(v.string(), v.uuid())), ID],
])("a format that holds no comma is not free text, so a repeated name is still split, case %#", async (s, item) => {
  const list = [item, item, item];
  expect(await outcomesOf(s, `s=${item},${item}&s=${item}`)).toEqual([list, list, list]);
});

test("a blank cell stays in its row", async () => {
  const call = await validating({
    body: z.object({ sku: z.array(z.string()), note: z.array(z.string()) }),
    text: "exact",
  });
  expect((await call("/", { body: "sku=a&note=&sku=b&note=fragile", headers: FORM })).json.body).toEqual({
    sku: ["a", "b"],
    note: ["", "fragile"],
  });
});

test("a path and a header can write a list only with commas, so they are read as ever", async () => {
  const s = string().list();
  const call = await validating({ params: { s }, headers: { s }, text: "exact" }, "/{s}");
  expect((await call("/a,b", { headers: { s: ["a, b", "c"] } })).json).toEqual({
    params: { s: ["a", "b"] },
    headers: { s: ["a", "b", "c"] },
  });
});

test("an optional section with only a blank is present if that blank is a value", async () => {
  const call = await validating({ query: object({ q: string(), n: integer().optional() }).optional(), text: "exact" });
  expect([(await call("/?q=")).json, (await call("/?n=")).json]).toEqual([{ query: { q: "" } }, {}]);
});

test("any other value of the option throws", () => {
  expect(thrownBy(() => validate({ text: "raw" })).message).toContain('"exact"');
});
