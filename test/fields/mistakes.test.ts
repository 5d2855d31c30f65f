import { EnumCache } from "enumux/enum";
import { boolean, dateTime, file, integer, number, object, record, string, variants } from "enumux/fields";
import { expect, test } from "vitest";
import { z } from "zod";
import { errorOf, Perm, Status } from "./support.ts";

const all = { open: {}, in_progress: {}, closed: {} };

test.each([
  [
    () => string({ maxLength: 3 }),
    'string: "maxLength" is not an option. Allowed: min, max, pattern, format, trim, description.',
  ],
  [() => string(200), "string: 200 is not an object of options."],
  [() => string({ min: 3, max: 2 }), "string: min is 3 and max is 2, so no value could pass."],
  [() => string({ max: "3" }), 'string: max must be a whole number, 0 or more, not "3".'],
  [() => string({ pattern: "^a" }), "pattern must be a regular expression"],
  [() => string({ pattern: /a/g }), "Drop its g or y flag."],
  [() => string({ pattern: /a/y }), "Drop its g or y flag."],
  [() => integer({ min: 0.5 }), "integer: min must be an integer, not 0.5."],
  [() => integer({ min: 1, max: 0 }), "no value could pass"],
  [() => number({ max: Number.NaN }), "number: max must be a number, not NaN."],
  [() => boolean({ default: true }), '"default" is not an option'],
  [() => dateTime({ description: 5 }), "description must be a string"],
  [() => file({ maxBytes: "1mb" }), "maxBytes must be a whole number"],
  [() => file({ types: "image/*" }), "a list of media types"],
  [() => file({ types: [".png"] }), "a list of media types"],
  [() => file({ types: [] }), "a list of media types"],
  [() => file().list({ unique: true }), "files cannot be compared"],
  [() => object({ a: { b: string } }), "object.a.b is the function string, not an enum"],
  [() => object({ a: undefined }), "object.a is undefined"],
  [() => object({ a: [string(), integer()] }), "object.a is a list of 2"],
  [() => object({ ["__proto__"]: string() }), 'cannot have a field named "__proto__"'],
  [() => object([string()]), "object takes fields by name"],
  [() => object(z.object({})), "object takes fields by name"],
  [() => object(new Map()), "object is Map {...}"],
  [() => record(integer(), integer()), "is not an enum. Write record(Enum, shape)."],
  [() => record(Status), "record(Status) is undefined"],
  [() => variants("to", Status, { open: {} }), 'variants(Status) has no shape for "in_progress", "closed".'],
  [() => variants("to", Status, { ...all, clsoed: {} }), 'Did you mean "closed"?'],
  [() => variants("to", Status, { ...all, open: { to: string() } }), 'open declares "to", which is the tag'],
  [() => variants("to", Status, { ...all, open: string() }), "variants(Status).open takes fields by name"],
  [() => variants("to", Status, { ...all, open: object({}).optional() }), "takes fields by name"],
  [() => variants(Status, all), "is not a name for the tag"],
  [() => variants("to", Perm, {}), "an enum from defineEnum()"],
  [() => variants("to", new EnumCache("Team"), {}), "an enum from defineEnum()"],
])("%s throws at set-up", (declare, message) => {
  expect(errorOf(declare)).toMatchObject({ code: "invalid_definition", message: expect.stringContaining(message) });
});

test.each([
  [() => integer({ min: 1 }).default(0), "Expected an integer of at least 1."],
  [() => integer().default("5"), "Expected an integer."],
  [() => string().default(null), "Expected a string."],
  [() => string().list().default("a,b"), "Expected a list."],
  [() => object({ a: Status }).default({ a: "opne" }), 'a: "opne" is not a Status.'],
])("%s throws, as its default does not fit", (declare, message) => expect(errorOf(declare).message).toContain(message));

test("a file's type that is no media type is named", () => {
  expect(() => file({ types: ["image/png", ".png"] })).toThrow('but has ".png"');
});
