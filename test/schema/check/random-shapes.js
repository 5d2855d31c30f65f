// Prints, a line each, what enumux makes of seeded random values under seeded random shapes. compile.test.ts runs it with
// code generation and without.

import { inspect } from "node:util";
import { defineEnum, defineFlags, EnumCache, ServeMux } from "enumux";
import {
  bigint,
  boolean,
  dateTime,
  file,
  integer,
  lazy,
  number,
  object,
  record,
  string,
  variants,
} from "enumux/fields";
import { logging, responds } from "enumux/middleware";
import fc from "fast-check";
import { pino } from "pino";
import { z } from "zod";

const AWKWARD = [
  '"]; throw 1; //',
  "\\",
  "`$" + "{a}`",
  "a\nb\u2028",
  "*/",
  "\ud83d",
  "",
  "0",
  "7",
  "constructor",
  "value",
];
const names = fc.oneof(fc.constantFrom("a", "b", "c", "d"), fc.constantFrom(...AWKWARD));

const Status = defineEnum(
  "Status",
  { open: 1, 'say "hi"': { id: 2, aliases: ["hi"] } },
  { ignoreCase: true, acceptIds: true },
);
const Perm = defineFlags("Perm", ["read", "write"]);
const Team = new EnumCache("Team").set(1, "sales");
const Tree = object({ leaf: object({ n: integer() }), kids: lazy(() => Tree).list() }, { name: "Tree" });

/** Each is a field, and values that it takes. */
const LEAVES = [
  [string({ max: 3 }), ["", "abc"]],
  [string({ format: "date" }), ["2030-01-31"]],
  [integer({ min: 0 }), [0, 7]],
  [number(), [-0, 1.5]],
  [boolean(), [true, false]],
  [bigint(), ["12", 3, 4n]],
  [dateTime(), ["2030-01-31T09:30:00+01:00", new Date(0)]],
  [Status, ["open", "HI", 2]],
  [Status.fallback("open"), ["open", "newer"]],
  [Status.list({ unique: true }), [[], ["open", "hi"]]],
  [Perm, [[], ["write", "read"]]],
  [Team, ["sales"]],
  [Tree, [{ leaf: { n: 1, more: 2 }, kids: [{ leaf: { n: 2 }, kids: [] }] }]],
  [object({ text: z.string().trim() }), [{ text: " a " }]],
];
const FILE = [file(), [new File(["a"], "a.txt", { lastModified: 0 })]];

const WRONG = fc.constantFrom(undefined, null, "wrong", -1, Number.NaN, [], [undefined], {}, new Map(), () => 1);

/** A case is a field and the makers of its values: `values(true)` gives some with a wrong part. */
const caseOf = (field, make) => ({
  field,
  values: (faulty) => (faulty ? fc.oneof({ arbitrary: make(true), weight: 6 }, WRONG) : make(false)),
});

const HOLDERS = [
  (fields) => fields,
  (fields) => ({ undeclared: 1, ...fields }),
  (fields) => Object.assign(Object.create(null), fields),
  (fields) => Object.create(fields),
];

function objects(parts, faulty, tag) {
  const fields = fc.record(
    Object.fromEntries(Object.entries(parts).map(([name, part]) => [name, part.values(faulty)])),
  );
  return fc
    .tuple(fields, fc.constantFrom(...HOLDERS.slice(0, faulty ? 4 : 3)))
    .map(([given, hold]) => hold({ ...given, ...tag }));
}

const shapeOf = (parts) => Object.fromEntries(Object.entries(parts).map(([name, part]) => [name, part.field]));

function modified({ field, values }, modifier) {
  const or = (value) => (faulty) => fc.oneof(values(faulty), fc.constant(value));
  const [sample] = fc.sample(values(false), { seed: 1, numRuns: 1 });
  if (modifier === "optional") return caseOf(field.optional(), or(undefined));
  if (modifier === "nullable") return caseOf(field.nullable(), or(null));
  const takesSample = !field["~standard"].validate(sample).issues;
  return modifier === "default" && takesSample ? caseOf(field.default(sample), or(undefined)) : { field, values };
}

function cases(depth, leaves) {
  const leaf = fc.constantFrom(...leaves).map(([field, good]) => caseOf(field, () => fc.constantFrom(...good)));
  if (depth === 0) return leaf;
  const modifiers = fc.constantFrom("none", "none", "optional", "nullable", "default");
  const part = fc.tuple(fc.oneof(leaf, cases(depth - 1, leaves)), modifiers).map((pair) => modified(...pair));
  const parts = fc.dictionary(names, part, { maxKeys: 4 });
  const anObject = fc.tuple(parts, fc.constantFrom("plain", "plain", "strict", "partial")).map(([fields, sort]) => {
    const field = object(shapeOf(fields), { strict: sort === "strict" });
    return caseOf(sort === "partial" ? field.partial() : field, (faulty) => objects(fields, faulty));
  });
  const aList = fc
    .tuple(part, fc.constantFrom({}, { min: 1, max: 2 }))
    .map(([item, limits]) =>
      caseOf(item.field.list(limits), (faulty) => fc.array(item.values(faulty), { maxLength: 3 })),
    );
  const aRecord = fc
    .tuple(part, fc.constantFrom(Status, string({ max: 4 })))
    .map(([value, keys]) =>
      caseOf(record(keys, value.field), (faulty) => fc.dictionary(fc.constantFrom("open", "hi"), value.values(faulty))),
    );
  const aUnion = fc
    .tuple(parts, parts)
    .map(([open, hi]) =>
      caseOf(variants("the 'tag'", Status, { open: shapeOf(open), 'say "hi"': shapeOf(hi) }), (faulty) =>
        fc.oneof(objects(open, faulty, { "the 'tag'": "open" }), objects(hi, faulty, { "the 'tag'": "hi" })),
      ),
    );
  return fc.oneof({ arbitrary: anObject, weight: 3 }, aList, aRecord, aUnion);
}

function* samples(leaves, count) {
  for (const [seed, { field, values }] of fc.sample(cases(3, leaves), { seed: 21, numRuns: count }).entries()) {
    yield [field, [false, true].flatMap((faulty) => fc.sample(values(faulty), { seed, numRuns: 3 }))];
  }
}

let compiled = 0;
globalThis.Function = new Proxy(Function, {
  construct(target, args) {
    const made = new target(...args);
    compiled++;
    return made;
  },
});

const lines = [];
const print = (kind, value) =>
  lines.push(`${kind} ${inspect(value, { depth: null, compact: true, breakLength: Infinity })}`);

for (const [field, values] of samples([...LEAVES, FILE], 300)) {
  for (const value of values) {
    const result = field["~standard"].validate(value);
    print(result.issues ? "rejected" : "accepted", result);
  }
}

let logged;
const logger = pino({ level: "error" }, { write: (line) => logged.push(JSON.parse(line).msg) });
for (const [field, values] of samples(LEAVES, 150)) {
  const mux = new ServeMux().use(logging({ logger }), responds({ 200: field }, { onMismatch: "log" }));
  mux.get("/{i}", (c) => values[c.params.i]);
  for (const i of values.keys()) {
    logged = [];
    const text = await (await mux.fetch(`/${i}`)).text();
    print(logged.length ? "mismatched" : "sent", [text, logged]);
  }
}

console.log(JSON.stringify({ compiled, lines }));
