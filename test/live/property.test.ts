// A model is a random shape, with the values that a handler may give for it and the JSON that each should become.

import { toStandardJsonSchema } from "@valibot/to-json-schema";
import { bigint, boolean, dateTime, integer, lazy, object, record, string, variants } from "enumux/fields";
import { validate } from "enumux/middleware";
import { sse } from "enumux/sse";
import { websocket } from "enumux/websocket";
import { zodEnum } from "enumux/zod";
import fc from "fast-check";
import * as v from "valibot";
import { expect, test } from "vitest";
import { z } from "zod";
import { Kind, SECRET, Status } from "../response-filter/support.ts";
import { loggedMux, start } from "../support/http.ts";
import { dial } from "./support.ts";

const pair = (given, sent = given) => ({ given, sent });
const model = (kind, shape, values) => ({ kinds: [kind], shape, values });
const leaf = (kind, shape, values, toSent = (value) => value) =>
  model(
    kind,
    shape,
    values.map((value) => pair(value, toSent(value))),
  );

const statuses = fc.constantFrom("open", "closed", "done");
const canonical = (name) => (name === "done" ? "closed" : name);
const hiding = (n) => ({ n, hidden: SECRET });

const LEAVES = [
  leaf("string", string(), fc.string({ unit: fc.constantFrom("a", "\n", "\r", '"', "😀", "data: ") })),
  leaf("zodEnum", z.object({ n: zodEnum(Status) }), statuses.map(hiding), ({ n }) => ({ n: canonical(n) })),
  leaf("email", string({ format: "email" }), fc.emailAddress()),
  leaf("url", string({ format: "url" }), fc.constantFrom("https://example.com/", "http://example.com/a?b=c")),
  leaf("integer", integer(), fc.integer()),
  leaf("boolean", boolean(), fc.boolean()),
  leaf("enum", Status, statuses, canonical),
  leaf(
    "dateTime",
    dateTime(),
    fc.nat().map((ms) => new Date(ms)),
    (date) => date.toISOString(),
  ),
  leaf("bigint", bigint(), fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), String),
  leaf("uuid", string({ format: "uuid" }), fc.uuid({ version: 4 })),
  leaf("date", string({ format: "date" }), fc.constantFrom("2024-02-29", "1999-12-31")),
  leaf(
    "async zod",
    z.object({ n: z.int() }).refine(async () => true),
    fc.integer().map(hiding),
    ({ n }) => ({ n }),
  ),
  leaf("valibot", toStandardJsonSchema(v.looseObject({ n: v.number() })), fc.integer().map(hiding), ({ n }) => ({ n })),
];

/** What fits nowhere, and holds the secret under no name that is ever declared. */
const WRONG = fc.constantFrom(Object.assign([[[[[[{ hidden: SECRET }]]]]]], { toJSON: () => SECRET }), 0.5);

/** Mostly a part's own values. A wrong one is marked by the `sent` that it leaves in the whole. */
const MISMATCH = "(mismatch)";
const valuesOf = ({ values }) =>
  fc.oneof(
    { arbitrary: values, weight: 12 },
    WRONG.map((given) => pair(given, MISMATCH)),
  );

const sideOf = (side, parts) => Object.fromEntries(Object.entries(parts).map(([key, part]) => [key, part[side]]));
const objects = (parts, tag = {}) =>
  fc
    .record(parts)
    .map((chosen) =>
      pair(
        { a: SECRET, b: SECRET, hidden: SECRET, toJSON: () => SECRET, ...sideOf("given", chosen), ...tag },
        { ...sideOf("sent", chosen), ...tag },
      ),
    );
const lists = (items) =>
  fc.array(items, { maxLength: 2 }).map((all) =>
    pair(
      all.map(({ given }) => given),
      all.map(({ sent }) => sent),
    ),
  );
const maps = (keys, items) =>
  fc.dictionary(keys, items, { maxKeys: 2 }).map((all) => pair(sideOf("given", all), sideOf("sent", all)));

/** Each makes the shape and the values of a holder from those of its parts. */
const HOLDERS = {
  object: (a, b) => [object({ a: a.shape, b: b.shape }), objects({ a: valuesOf(a), b: valuesOf(b) })],
  partial: (a, b) => [
    object({ a: a.shape, b: b.shape }).partial(),
    objects({ a: valuesOf(a), b: fc.constant(pair(undefined)) }),
  ],
  list: (a) => [[a.shape], lists(valuesOf(a))],
  record: (a) => [record(Status, a.shape), maps(fc.constantFrom(...Status.names), valuesOf(a))],
  map: (a) => [record(string(), a.shape), maps(fc.constantFrom("x", "constructor", "a/b"), valuesOf(a))],
  variants: (a, b) => [
    variants("kind", Kind, { note: { a: a.shape }, move: { b: b.shape } }),
    fc.oneof(objects({ a: valuesOf(a) }, { kind: "note" }), objects({ b: valuesOf(b) }, { kind: "move" })),
  ],
  lazy(a) {
    const Tree = object({ a: a.shape, b: lazy(() => Tree).list() }, { name: "Tree" });
    const trees = (depth) => objects({ a: valuesOf(a), b: depth ? lists(trees(depth - 1)) : fc.constant(pair([])) });
    return [Tree, trees(2)];
  },
};

function models(depth) {
  if (depth === 0) return fc.constantFrom(...LEAVES);
  const part = fc.oneof(models(0), models(depth - 1));
  return fc.tuple(fc.constantFrom(...Object.keys(HOLDERS)), part, part).map(([kind, a, b]) => {
    const [shape, values] = HOLDERS[kind](a, b);
    return { kinds: [kind, ...a.kinds], shape, values };
  });
}

const cases = fc.sample(
  models(3).chain((chosen) =>
    fc.array(chosen.values, { minLength: 4, maxLength: 4 }).map((values) => ({ ...chosen, values })),
  ),
  { seed: 19, numRuns: 150 },
);

/** The JSON values that should leave: those before the first mismatch. */
function expectedOf(values) {
  const texts = values.map(({ sent }) => JSON.stringify(sent));
  const bad = texts.findIndex((text) => text.includes(MISMATCH));
  return { fails: bad >= 0, sent: texts.slice(0, bad < 0 ? undefined : bad).map((text) => JSON.parse(text)) };
}

test("the cases hold each kind of field, and both outcomes", () => {
  const kinds = [...LEAVES.flatMap(({ kinds }) => kinds), ...Object.keys(HOLDERS)];
  expect(new Set(cases.flatMap(({ kinds }) => kinds))).toEqual(new Set(kinds));
  const failing = cases.filter(({ values }) => expectedOf(values).fails).length;
  expect(Math.min(failing, cases.length - failing)).toBeGreaterThan(30);
});

/** Each serves all the values of a case at a path, and gives the way to read what arrives there. */
const CHANNELS = {
  "an event": {
    handler: (shape, given) => sse(() => given.map((data) => ({ data })), { events: { message: shape } }),
    async read(call, path) {
      const client = call.open();
      client.write(`GET ${path} HTTP/1.1\r\nHost: x\r\nConnection: close\r\n\r\n`);
      const wire = Buffer.from(await client.closed, "latin1").toString();
      return { texts: wire.match(/(?<=^data: ).*/gm) ?? [], failed: !wire.endsWith("\r\n0\r\n\r\n") };
    },
  },
  "a message": {
    handler: (shape, given) =>
      websocket((socket, _c, messages) => Promise.all(given.map(messages.send)).then(() => socket.close(1000)), {
        sends: shape,
      }),
    async read(call, path) {
      const client = await dial(call.port, path);
      return { failed: (await client.closed) === 1011, texts: await client.received(0) };
    },
  },
};

test.each(Object.entries(CHANNELS))("nothing undeclared leaves in %s, or is logged", async (_name, channel) => {
  const { mux, lines } = loggedMux();
  const call = await start(mux);
  for (const [n, { shape, values, kinds }] of cases.entries()) {
    mux.get(
      `/${n}`,
      channel.handler(
        shape,
        values.map(({ given }) => given),
      ),
    );
    const { texts, failed } = await channel.read(call, `/${n}`);
    const logged = lines.some(({ mismatch }) => mismatch?.route === `GET /${n}`);
    const { fails, sent } = expectedOf(values);
    expect([texts.map((text) => JSON.parse(text)), failed, logged], `${n}: ${kinds}`).toEqual([sent, fails, fails]);
  }
  expect(JSON.stringify(lines)).not.toContain(SECRET);
});

test("a message gives the value or the errors that the same JSON gives as a body", async () => {
  const toJson = (value) => JSON.stringify(value, (_key, part) => (typeof part === "bigint" ? `${part}n` : part));
  const { mux } = loggedMux();
  const { port } = await start(mux);
  const seen = { valid: 0, invalid: 0 };
  for (const [n, { shape, values }] of cases.entries()) {
    const echo = (socket, _c, messages) => messages.on((value) => socket.send(toJson({ value })));
    mux.get(`/${n}`, websocket(echo, { receives: shape, onInvalid: (errors, { send }) => send({ errors }) }));
    mux.with(validate({ body: shape })).post(`/${n}`, (c) => toJson({ value: c.input.body }));
    const client = await dial(port, `/${n}`);
    const expected = [];
    for (const { sent } of values) {
      const body = JSON.stringify(sent).replaceAll('{"a":', '{"__proto__":{"b":1},"further":1,"a":');
      client.socket.send(body);
      const headers = { "content-type": "application/json" };
      const { value, errors } = await (await mux.fetch(`/${n}`, { method: "POST", headers, body })).json();
      expected.push({ value, errors });
      seen[errors ? "invalid" : "valid"]++;
    }
    expect((await client.received(values.length)).map((text) => JSON.parse(text))).toEqual(expected);
    client.socket.close();
  }
  expect(Math.min(seen.valid, seen.invalid)).toBeGreaterThan(30);
});
