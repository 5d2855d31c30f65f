// A plan is a random shape as data. From a plan come its declaration, the values at its edges, and edited plans.

import { defineEnum } from "enumux";
import { bigint, boolean, dateTime, integer, lazy, number, object, record, string, variants } from "enumux/fields";
import fc from "fast-check";
import { z } from "zod";

/** Few, so that edits often meet. */
const FIELDS = ["a", "b", "c"];
const NAMES = ["x", "yy", "zzz", "1"];
const SAMPLES = { uuid: "123e4567-e89b-42d3-a456-426614174000", date: "2030-01-31", email: "a@b.co" };

const maybe = (...values) => fc.constantFrom(undefined, ...values);
const is = (...kinds) => fc.constantFrom(...kinds);
const mapValues = (fields, change) =>
  Object.fromEntries(Object.entries(fields).map(([key, part]) => [key, change(part)]));

/** The settings of each kind of plan. An edit draws one of them again. */
const SETTINGS = {
  string: { min: maybe(1, 2), max: maybe(2, 10, 40), pattern: maybe(undefined, "^x+$") },
  format: { format: is(...Object.keys(SAMPLES)) },
  integer: { min: maybe(-1, 1), max: maybe(1, 5) },
  number: { min: maybe(-1, 0.5), max: maybe(1, 5) },
  bigint: { min: maybe(-1, 1), max: maybe(5, 2 ** 53 - 1) },
  boolean: {},
  dateTime: {},
  enum: { names: fc.subarray(NAMES, { minLength: 1 }), aliased: fc.boolean(), extensible: fc.boolean() },
  list: { min: maybe(1), max: maybe(1, 2), unique: fc.boolean() },
  record: { names: fc.subarray(NAMES, { minLength: 1 }), aliased: fc.boolean() },
  map: { max: maybe(1, 3) },
  object: { strict: fc.boolean(), recursive: is(false, false, true) },
  variants: { names: fc.subarray(["x", "yy"], { minLength: 1 }), aliased: fc.boolean(), extensible: fc.boolean() },
  union: {},
  field: { optional: fc.boolean(), nullable: is(false, false, true) },
};

const planOf = (kind, parts = {}) => fc.record({ is: is(kind), ...SETTINGS[kind], ...parts });
const scalars = fc.oneof(
  ...["string", "format", "integer", "number", "bigint", "boolean", "dateTime", "enum"].map((kind) => planOf(kind)),
);
const fieldsOf = (part) =>
  fc.dictionary(is(...FIELDS), planOf("field", { part }), { maxKeys: 2, noNullPrototype: true });

/** zod's objects, in a union with no tag. */
const zodFields = fieldsOf(fc.oneof(planOf("string"), planOf("integer"), planOf("boolean")));

function plans(depth) {
  if (depth === 0) return scalars;
  const part = plans(depth - 1);
  const fields = fieldsOf(part);
  return fc.oneof(
    scalars,
    planOf("object", { fields }),
    planOf("variants", { x: fields, yy: fields }),
    planOf("union", { x: zodFields, yy: zodFields }),
    ...["list", "record", "map"].map((kind) => planOf(kind, { part })),
  );
}

export const bodies = planOf("object", { fields: fieldsOf(plans(2)) });
export const queries = fc.record({
  is: is("object"),
  fields: fieldsOf(fc.oneof(scalars, planOf("list", { part: scalars }))),
});

const nodesIn = (plan) => [
  plan,
  ...Object.values(plan)
    .filter((part) => part && typeof part === "object" && !Array.isArray(part))
    .flatMap(nodesIn),
];

/** Draws a setting again, replaces a part by a scalar, or adds or removes a field. */
export function edited(plan, draw) {
  const copy = structuredClone(plan);
  const nodes = nodesIn(copy);
  const node = nodes[draw(fc.nat(nodes.length - 1))];
  const settings = Object.keys(SETTINGS[node.is] ?? {}).filter((name) => name in node);
  if (!node.is) {
    const name = draw(is(...FIELDS));
    if (name in node) delete node[name];
    else node[name] = draw(planOf("field", { part: scalars }));
  } else if (node.part && draw(fc.nat(2)) === 0) {
    node.part = draw(scalars);
  } else if (settings.length) {
    const name = draw(is(...settings));
    node[name] = draw(SETTINGS[node.is][name]);
  }
  return copy;
}

function zodOf({ is: kind, part, optional, nullable, min, max }) {
  if (kind === "field") {
    const schema = nullable ? zodOf(part).nullable() : zodOf(part);
    return optional ? schema.optional() : schema;
  }
  if (kind !== "string" && kind !== "integer") return z.boolean();
  const schema = kind === "string" ? z.string() : z.int();
  const floored = min === undefined ? schema : schema.min(min);
  return max === undefined ? floored : floored.max(max);
}

/** In a response a union is left out: zod closes its objects, and a new field there is let through on purpose. */
export function shapeOf(root, { unions = true } = {}) {
  let count = 0;
  function enumOf({ names, aliased, extensible }) {
    const aliases = aliased ? NAMES.filter((name) => !names.includes(name)) : [];
    const members = names.map((name, i) => [`m${i}`, { id: i + 1, name, aliases: i ? [] : aliases }]);
    return defineEnum(`E${count++}`, Object.fromEntries(members), { extensible });
  }
  function build(plan) {
    const { min, max } = plan;
    switch (plan.is) {
      case "string":
        return string({ min, max, pattern: plan.pattern && new RegExp(plan.pattern) });
      case "format":
        return string({ format: plan.format });
      case "enum":
        return enumOf(plan);
      case "list":
        return build(plan.part).list({ min, max, unique: plan.unique });
      case "record":
        return record(enumOf(plan), build(plan.part));
      case "map":
        return record(string({ max }), build(plan.part));
      case "object": {
        const more = plan.recursive && { self: lazy(() => shape).optional() };
        const shape = object(
          { ...mapValues(plan.fields, build), ...more },
          { strict: plan.strict, name: more ? `O${count++}` : undefined },
        );
        return shape;
      }
      case "variants":
        return variants(
          "kind",
          enumOf(plan),
          Object.fromEntries(plan.names.map((name) => [name, mapValues(plan[name], build)])),
        );
      case "union":
        return unions
          ? object({ u: z.union([plan.x, plan.yy].map((fields) => z.object(mapValues(fields, zodOf)))) })
          : boolean();
      case "field": {
        const shape = plan.nullable ? build(plan.part).nullable() : build(plan.part);
        return plan.optional ? shape.optional() : shape;
      }
      case "boolean":
        return boolean();
      case "dateTime":
        return dateTime();
      default:
        return { integer, number, bigint }[plan.is]({ min, max });
    }
  }
  return build(root);
}

/** A value at the edges of a plan. zod's scalars are built from only a part of their plan, so check it with Ajv. */
export function edgeOf(plan, draw, { unions = true } = {}, depth = 0) {
  const pick = (...values) => values[draw(fc.nat(values.length - 1))];
  const inner = (part) => edgeOf(part, draw, { unions }, depth);
  const entries = (keys) =>
    Object.fromEntries(keys.filter(() => pick(true, true, false)).map((key) => [key, inner(plan.part)]));
  const { min, max } = plan;
  switch (plan.is) {
    case "string":
      return (plan.pattern ? "x" : pick("x", "q")).repeat(pick(min ?? (plan.pattern ? 1 : 0), max ?? 50));
    case "format":
      return SAMPLES[plan.format];
    case "integer":
      return pick(min ?? -1e15, max ?? 1e15);
    case "number":
      return pick(min ?? -1e300, max ?? 1e300, 0.75);
    case "bigint":
      return `${pick(min ?? -(2n ** 63n), max ?? 2n ** 63n - 1n)}`;
    case "boolean":
      return pick(true, false);
    case "dateTime":
      return "2030-01-31T09:30:00.000Z";
    case "enum":
      return pick(...plan.names);
    case "list": {
      const items = Array.from({ length: pick(min ?? 0, max ?? 3) }, () => inner(plan.part));
      return plan.unique ? [...new Map(items.map((item) => [JSON.stringify(item), item])).values()] : items;
    }
    case "record":
      return entries(plan.names);
    case "map":
      return entries(["k", "k".repeat(max ?? 9)]);
    case "object":
      return {
        ...mapValues(plan.fields, inner),
        ...(plan.strict === false && pick({}, { undeclared: [] })),
        ...(plan.recursive && depth < 1 && pick({}, { self: edgeOf(plan, draw, { unions }, depth + 1) })),
      };
    case "variants": {
      const kind = pick(...plan.names);
      return { kind, ...mapValues(plan[kind], inner) };
    }
    case "union":
      return unions ? { u: mapValues(pick(plan.x, plan.yy), inner) } : true;
    default:
      return pick(inner(plan.part), ...(plan.optional ? [undefined] : []), ...(plan.nullable ? [null] : []));
  }
}
