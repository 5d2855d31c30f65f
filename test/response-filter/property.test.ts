// A plan is a random shape as data. From one plan come the declaration, in any of five libraries, and values for it,
// each with the response that it should give.

import { toStandardJsonSchema } from "@valibot/to-json-schema";
import { type } from "arktype";
import * as S from "effect/Schema";
import { bigint, boolean, dateTime, integer, lazy, object, record, string, variants } from "enumux/fields";
import { responds } from "enumux/middleware";
import { openapi } from "enumux/openapi";
import { zodEnum } from "enumux/zod";
import fc from "fast-check";
import * as v from "valibot";
import { expect, test } from "vitest";
import { z } from "zod";
import { acceptorOf, INFO } from "../openapi/support.ts";
import { loggedMux } from "../support/http.ts";
import { fromEffect } from "./standard-schema/effect.ts";
import { ask, Kind, SECRET, Status } from "./support.ts";

/** Few, so that a name which one object declares is a further key of the next. */
const NAMES = ["a", "b", "c", "d"];

const mapValues = (fields, change) =>
  Object.fromEntries(Object.entries(fields).map(([key, part]) => [key, change(part)]));

function plans(depth, library) {
  const scalar = fc.record({ is: fc.constantFrom(...Object.keys(LIBRARIES[library].scalars)) });
  if (depth === 0) return scalar;
  const part = plans(depth - 1, library);
  const field = fc.record({ plan: part, modifier: fc.constantFrom("plain", "plain", "optional", "nullable") });
  const fields = fc.dictionary(fc.constantFrom(...NAMES), field, { minKeys: 1, maxKeys: 3 });
  const holders = [
    fc.record({ is: fc.constant("object"), fields }),
    fc.record({ is: fc.constantFrom("list", "record"), part }),
    fc.record({ is: fc.constant("union"), note: fields, move: fields }),
  ];
  if (library !== "own") return fc.oneof(scalar, ...holders);
  const ours = [
    fc.record({ is: fc.constant("object"), fields, style: fc.constantFrom("named", "strict", "partial") }),
    fc.record({ is: fc.constant("map"), part }),
    fc.record({ is: fc.constant("tree"), fields }),
  ];
  const others = OTHERS.map((name) => fc.record({ is: fc.constant(name), part: plans(depth, name) }));
  return fc.oneof(scalar, ...holders, ...ours, ...others);
}

const OTHERS = ["zod", "valibot", "arktype", "effect"];

let named = 0;
const nextName = () => `Shape${named++}`;

const STYLES = {
  named: (shape) => object(shape, { name: nextName() }),
  strict: (shape) => object(shape, { strict: true }),
  partial: (shape) => object(shape).partial(),
};

function tree(shape) {
  const node = object({ ...shape, kids: [lazy(() => node)] }, { name: nextName() });
  return node;
}

const LIBRARIES = {
  own: {
    scalars: {
      string: string(),
      integer: integer(),
      boolean: boolean(),
      date: dateTime(),
      enum: Status,
      bigint: bigint(),
      ...Object.fromEntries(["uuid", "email", "url"].map((format) => [format, string({ format })])),
      day: string({ format: "date" }),
    },
    object,
    list: (part) => [part],
    record: (part) => record(Status, part),
    map: (part) => record(string(), part),
    union: (note, move) => variants("kind", Kind, { note, move }),
    optional: (part) => part.optional(),
    nullable: (part) => part.nullable(),
  },
  zod: {
    scalars: {
      string: z.string(),
      integer: z.int(),
      boolean: z.boolean(),
      date: z.date(),
      enum: z.enum(Status.names),
      zodEnum: zodEnum(Status),
    },
    object: z.object,
    list: z.array,
    record: (part) => z.record(z.string(), part),
    union: (note, move) =>
      z.object({ ...note, kind: z.literal("note") }).or(z.object({ ...move, kind: z.literal("move") })),
    optional: z.optional,
    nullable: z.nullable,
  },
  valibot: {
    scalars: {
      string: v.string(),
      integer: v.number(),
      boolean: v.boolean(),
      date: v.date(),
      enum: v.picklist(Status.names),
    },
    object: v.looseObject,
    list: v.array,
    record: (part) => v.record(v.string(), part),
    union: (note, move) =>
      v.variant("kind", [
        v.object({ ...note, kind: v.literal("note") }),
        v.looseObject({ ...move, kind: v.literal("move") }),
      ]),
    optional: v.optional,
    nullable: v.nullable,
    finish: toStandardJsonSchema,
  },
  arktype: {
    scalars: mapValues(
      { string: "string", integer: "number.integer", boolean: "boolean", date: "Date", enum: "'open' | 'closed'" },
      (text) => type(text),
    ),
    object: type,
    list: (part) => part.array(),
    record: (part) => type({ "[string]": part }),
    union: (note, move) => type({ ...note, kind: "'note'" }).or({ ...move, kind: "'move'" }),
    optional: (part) => part.optional(),
    nullable: (part) => part.or("null"),
  },
  effect: {
    scalars: { string: S.String, integer: S.Int, boolean: S.Boolean, date: S.Date, enum: S.Literals(Status.names) },
    object: S.Struct,
    list: S.Array,
    record: (part) => S.Record(S.String, part),
    union: (note, move) =>
      S.Union([S.Struct({ ...note, kind: S.Literal("note") }), S.Struct({ ...move, kind: S.Literal("move") })]),
    optional: S.optional,
    nullable: S.NullOr,
    finish: fromEffect,
  },
};

function declare(plan, library) {
  const inner = LIBRARIES[plan.is];
  if (inner) return (inner.finish ?? ((schema) => schema))(declare(plan.part, inner));
  const field = ({ plan, modifier }) => {
    const part = declare(plan, library);
    return takesModifier(plan, library) && modifier !== "plain" ? library[modifier](part) : part;
  };
  if (plan.is === "object") return (STYLES[plan.style] ?? library.object)(mapValues(plan.fields, field));
  if (plan.is === "tree") return tree(mapValues(plan.fields, field));
  if (plan.is === "union") return library.union(mapValues(plan.note, field), mapValues(plan.move, field));
  return plan.part ? library[plan.is](declare(plan.part, library)) : library.scalars[plan.is];
}

/** `[shape]` and another library's schema have no `optional()` of ours. */
const takesModifier = (plan, library) => library !== LIBRARIES.own || !(plan.is === "list" || plan.is in LIBRARIES);

/** The ways in which an object may hold its fields beside a secret. */
const DISGUISES = [
  (fields) => fields,
  (fields) => ({ ...fields, toJSON: () => SECRET }),
  (fields) => ({ ...JSON.parse(`{"__proto__":{"a":"${SECRET}","b":"${SECRET}"}}`), ...fields }),
  (fields) => Object.assign(Object.create(null), fields),
  (fields) => {
    class Entity {
      hidden = SECRET;
      toJSON() {
        return SECRET;
      }
    }
    Object.defineProperties(
      Entity.prototype,
      mapValues(fields, (value) => ({ get: () => value })),
    );
    return new Entity();
  },
];

const same = (arbitrary) => arbitrary.map((value) => ({ given: value, sent: value }));
const split = (parts) => ({
  given: mapValues(parts, ({ given }) => given),
  sent: mapValues(parts, ({ sent }) => sent),
});

const SCALARS = {
  string: same(fc.string({ maxLength: 4 })),
  integer: same(fc.integer()),
  boolean: same(fc.boolean()),
  enum: same(fc.constantFrom(...Status.names)),
  zodEnum: fc.constantFrom({ given: "open", sent: "open" }, { given: "done", sent: "closed" }),
  bigint: fc
    .bigInt(-(2n ** 63n), 2n ** 63n - 1n)
    .chain((n) => fc.constantFrom(n, `${n}`).map((given) => ({ given, sent: `${n}` }))),
  uuid: same(fc.uuid()),
  email: same(fc.constantFrom("a@example.com", "b.c+d@x.example")),
  url: same(fc.constantFrom("https://example.com/", "http://example.com/a?b=c")),
  day: same(fc.constantFrom("2030-01-31", "2028-02-29")),
  date: fc.nat().map((time) => ({ given: new Date(time), sent: new Date(time).toISOString() })),
};

/** What fits nowhere, and holds the secret under no name that is ever declared. */
const WRONG = same(
  fc.constantFrom({ hidden: SECRET }, [{ hidden: SECRET }], { toJSON: () => SECRET }, null, undefined, 0.5),
);

/** To a map, and to another library's record, `hidden` is a declared key. */
function takesAnyKey({ is, part }, library) {
  if (is === "list" || is in LIBRARIES) return takesAnyKey(part, LIBRARIES[is] ?? library);
  return is === "map" || (is === "record" && library !== LIBRARIES.own);
}

function objects({ fields, style }, library, invalid, tag) {
  const parts = mapValues(fields, ({ plan, modifier }) => {
    const present = values(plan, library, invalid);
    if (style === "partial" && modifier !== "nullable") return fc.oneof(present, present, same(fc.constant(undefined)));
    if (modifier === "plain" || !takesModifier(plan, library)) return present;
    return fc.oneof(present, present, same(fc.constant(modifier === "nullable" ? null : undefined)));
  });
  return fc.tuple(fc.record(parts), fc.constantFrom(...DISGUISES)).map(([chosen, disguise]) => {
    const { given, sent } = split(chosen);
    const further = [...NAMES.filter((name) => !(name in fields)), "hidden"].map((name) => [name, SECRET]);
    const present = Object.entries(given).filter(([, value]) => value !== undefined);
    return { given: disguise({ ...Object.fromEntries([...further, ...present]), ...tag }), sent: { ...sent, ...tag } };
  });
}

function trees(plan, library, invalid, depth) {
  const kids = depth > 0 ? fc.array(trees(plan, library, invalid, depth - 1), { maxLength: 2 }) : fc.constant([]);
  return fc.tuple(objects(plan, library, invalid), kids).map(([{ given, sent }, below]) => ({
    given: Object.assign(given, { kids: below.map((kid) => kid.given) }),
    sent: { ...sent, kids: below.map((kid) => kid.sent) },
  }));
}

/** Pairs of what a handler gives and what is to be sent. If `invalid`, some parts do not fit, and `sent` means nothing. */
function values(plan, library, invalid) {
  if (plan.is in LIBRARIES) return values(plan.part, LIBRARIES[plan.is], invalid);
  const part = plan.part && values(plan.part, library, invalid);
  const makers = {
    object: () => objects(plan, library, invalid),
    tree: () => trees(plan, library, invalid, 2),
    map: () => fc.dictionary(fc.constantFrom("x", "y/z", "é"), part, { maxKeys: 2 }).map(split),
    union: () => fc.oneof(...Kind.names.map((kind) => objects({ fields: plan[kind] }, library, invalid, { kind }))),
    list: () => fc.array(part, { maxLength: 3 }).map((items) => mapValues(split(items), Object.values)),
    record: () => fc.dictionary(fc.constantFrom(...Status.names), part, { maxKeys: 2 }).map(split),
  };
  const fitting = SCALARS[plan.is] ?? makers[plan.is]();
  return invalid && !takesAnyKey(plan, library) ? fc.oneof({ arbitrary: fitting, weight: 5 }, WRONG) : fitting;
}

const cases = plans(3, "own")
  .filter((plan) => !(plan.is in SCALARS))
  .chain((plan) =>
    fc.record({
      plan: fc.constant(plan),
      fitting: fc.array(values(plan, LIBRARIES.own, false), { minLength: 4, maxLength: 4 }),
      invalid: fc.array(values(plan, LIBRARIES.own, true), { minLength: 4, maxLength: 4 }),
    }),
  );

test("nothing undeclared is sent or logged, and what is sent passes the route's own OpenAPI schema", async () => {
  const kinds = [...OTHERS, ...Object.keys({ ...STYLES, ...SCALARS }), "map", "tree"];
  const seen = { failed: 0, ...Object.fromEntries(kinds.map((kind) => [kind, 0])) };
  const property = fc.asyncProperty(cases, async ({ plan, fitting, invalid }) => {
    const app = loggedMux();
    const responses = { 200: declare(plan, LIBRARIES.own) };
    const handler = (c) => [...fitting, ...invalid][c.params.n].given;
    app.mux.with(responds(responses)).get("/fail/{n}", handler);
    app.mux.with(responds(responses, { onMismatch: "log" })).get("/log/{n}", handler);
    const document = openapi(app.mux, INFO);
    const accepts = acceptorOf(
      document,
      document.paths["/fail/{n}"].get.responses[200].content["application/json"].schema,
    );
    for (const name in seen) if (JSON.stringify(plan).includes(`"${name}"`)) seen[name]++;

    for (const [n, { sent }] of fitting.entries()) {
      const { json, mismatches } = await ask(app, `/fail/${n}`);
      expect([json, mismatches]).toEqual([sent, []]);
      expect(accepts(json), JSON.stringify(accepts.errors)).toBe(true);
    }
    for (const n of invalid.keys()) {
      const failed = await ask(app, `/fail/${fitting.length + n}`);
      const logged = await ask(app, `/log/${fitting.length + n}`);
      expect(failed.text + failed.log + logged.text + logged.log).not.toContain(SECRET);
      expect([logged.status, logged.mismatches.length]).toEqual([200, failed.status === 500 ? 1 : 0]);
      if (failed.status === 500) seen.failed++;
      else expect(accepts(failed.json), JSON.stringify(accepts.errors)).toBe(true);
    }
  });
  await fc.assert(property, {
    seed: 11,
    numRuns: 200,
    endOnFailure: true,
  });
  expect(Object.entries(seen).filter(([, count]) => count <= 10)).toEqual([]);
});
