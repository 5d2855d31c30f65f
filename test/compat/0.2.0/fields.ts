// Fields away from any route: settings from text, nested objects, and helpers that are generic over a field.

import assert from "node:assert/strict";
import { defineEnum, EnumError } from "enumux/enum";
import {
  boolean,
  dateTime,
  type Field,
  type FieldOptions,
  type FileOptions,
  file,
  type Infer,
  integer,
  type NumberOptions,
  number,
  object,
  record,
  type StringOptions,
  string,
  variants,
} from "enumux/fields";
import { z } from "zod";

const ports: NumberOptions = { min: 0, max: 65535 };
const port = integer(ports).default(3000);
assert.deepEqual(["8080", "", undefined].map(port.parse), [8080, 3000, 3000]);
assert.equal(port.tryParse("80a"), undefined);
assert.equal(number().parse("1.5"), 1.5);
assert.equal(boolean().parse("OFF"), false);
assert.deepEqual(dateTime().parse("2030-01-31T09:30:00+01:00"), new Date("2030-01-31T08:30:00Z"));
assert.deepEqual(string().list().parse("a, b"), ["a", "b"]);

const images: FileOptions = { maxBytes: 10, types: ["image/*"] };
assert.equal(file(images).parse(new File(["png"], "a.png", { type: "image/png" })).name, "a.png");
assert.equal(file(images).tryParse(new File(["text"], "a.txt", { type: "text/plain" })), undefined);

const Channel = defineEnum("Channel", { email: { aliases: ["mail"] }, sms: {}, none: {} });
const phone: StringOptions = { max: 20, pattern: /^\+\d+$/ };
const described: FieldOptions = { description: "How to reach someone" };
const Contact = variants(
  "channel",
  Channel,
  { email: { address: z.email() }, sms: object({ phone: string(phone) }), none: {} },
  described,
);
const Customer = object(
  {
    contacts: Contact.list({ min: 1 }),
    sent: record(Channel, integer({ min: 0 }), described).default({}),
    company: object({ name: string() }).nullable(),
  },
  described,
);

const customer: Infer<typeof Customer> = Customer.parse({
  contacts: [{ channel: "mail", address: "a@example.com", phone: "+1" }],
  sent: { mail: 2 },
  company: null,
  other: true,
});
assert.deepEqual(customer, {
  contacts: [{ channel: "email", address: "a@example.com" }],
  sent: { email: 2 },
  company: null,
});
const [contact] = customer.contacts;
const sent: number | undefined = customer.sent.email;
assert.deepEqual([contact?.channel === "email" && contact.address, sent], ["a@example.com", 2]);

assert.throws(() => Customer.parse({ contacts: [{ channel: "smss" }], company: null }), {
  code: "invalid_value",
  path: ["contacts", 0, "channel"],
});
assert.throws(
  () => integer({ min: 2, max: 1 }),
  (error) => error instanceof EnumError && error.code === "invalid_definition",
);

const pageOf = <Value, Input, Sent>(item: Field<Value, Input, Sent>) =>
  object({ items: item.list(), total: integer() });
const Tile = object({ name: string(), shape: string(), strict: boolean().default(false), format: string().optional() });
const page = pageOf(Tile).parse({ items: [{ name: "a", shape: "round" }], total: 1 });
assert.deepEqual(page.items, [{ name: "a", shape: "round", strict: false }]);

const Note = object({ id: integer(), note: string().optional() });
const note: Field<{ id: number; note?: string | undefined }> = Note;
const { validate, jsonSchema } = note["~standard"];
assert.deepEqual(validate({ id: "1" }).issues?.[0]?.path, ["id"]);
assert.deepEqual(jsonSchema.input({ target: "draft-2020-12" }), {
  type: "object",
  properties: { id: { type: "integer" }, note: { type: "string" } },
  required: ["id"],
});
