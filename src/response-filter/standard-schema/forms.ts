// Brings a JSON Schema to one shape: a choice of forms, each free of references, unions and intersections.
// `{ allOf: [A, { anyOf: [B, C] }] }` is a choice of two forms, one with the facets A and B and one with A and C.

import {
  type AnyEnum,
  type Expansion,
  expand,
  type JsonSchema,
  takesNothing,
  targetOf,
  valuesOf,
} from "../../schema/index.ts";
import { isScalar } from "../values/result.ts";
import { CHANGED, DATE, type Described, KEYLESS, Uncertain } from "./dialects/marks.ts";

const SORTS = ["null", "boolean", "number", "string", "date", "array", "object"] as const;

type Sort = (typeof SORTS)[number];

export type Choice = readonly Form[];

export interface Form {
  /** The plain schemas that a value has to pass, all of them. */
  readonly facets: readonly JsonSchema[];
  readonly sorts: ReadonlySet<Sort>;
  /** Whether it says nothing of the value, which then passes whole. */
  readonly anything: boolean;
  /** Whether the schema changes the value that it is given. */
  readonly changed: boolean;
  /** The enum of a `zodEnum`. It knows aliases and a cache's present names, which the facets do not. */
  readonly source: AnyEnum | undefined;
  readonly named: ReadonlyMap<string, Choice>;
  /** For a key that is not named: `undefined` unless it is allowed. Absent if no key is. */
  readonly other: ((key: string) => Choice | undefined) | undefined;
  /** What those other keys have to be themselves. */
  readonly otherNames: Choice;
  readonly leading: readonly Choice[];
  /** For the items after the leading ones: `undefined` unless they are allowed. */
  readonly rest: Choice | undefined;
}

/** The number of forms that intersecting unions may multiply to. */
const MAX_FORMS = 1000;

/** Keywords by which a key's being declared depends on more than its place. */
const UNREAD = ["if", "dependentSchemas", "dependencies", "unevaluatedProperties", "unevaluatedItems", "$dynamicRef"];

const STRUCTURE = ["properties", "patternProperties", "additionalProperties", "items", "prefixItems", "required"];

/** `undefined` for a value that JSON cannot hold. */
export function sortOf(value: unknown): Sort | undefined {
  if (value === null) return "null";
  if (typeof value === "string") return "string";
  if (typeof value === "boolean") return "boolean";
  if (typeof value === "number") return Number.isFinite(value) ? "number" : undefined;
  if (typeof value !== "object") return undefined;
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? undefined : "date";
  return Array.isArray(value) ? "array" : "object";
}

/** A pattern of JSON Schema. It is meant for the `u` flag, but libraries copy the user's, which may not compile so. */
export function toRegExp(pattern: string): RegExp {
  try {
    return new RegExp(pattern, "u");
  } catch {
    return new RegExp(pattern);
  }
}

function admits(facet: JsonSchema, sort: Sort): boolean {
  if (takesNothing(facet)) return false;
  if (facet[DATE]) return sort === "date";
  if (valuesOf(facet)?.every((value) => sortOf(value) !== sort)) return false;
  if (facet.type === undefined) return !(facet[KEYLESS] && sort === "object");
  return [facet.type].flat().some((type) => (type === "integer" ? "number" : type) === sort);
}

/** Expands the parts of one JSON Schema, and throws `Uncertain` for any that cannot be filtered. */
const expansionOf = (root: JsonSchema): Expansion => ({
  target(ref) {
    const target = targetOf(root, ref);
    if (target === undefined) throw new Uncertain(`it refers to "${ref}", which is not in it. Put that schema inline`);
    return target;
  },
  includes(part) {
    const unread = UNREAD.find((keyword) => keyword in part);
    if (unread) throw new Uncertain(`its JSON Schema uses "${unread}". Write it as a union of objects`);
    if (valuesOf(part)?.some((value) => !isScalar(value))) {
      throw new Uncertain("it has an object or a list as a constant. Declare its fields");
    }
    return true;
  },
  checkProduct(left, right) {
    if (left.length > 1 && left.length * right.length > MAX_FORMS) {
      throw new Uncertain(`its unions intersect in more than ${MAX_FORMS} ways. Declare them as separate fields`);
    }
  },
});

const entriesOf = (schemas: unknown) => Object.entries(schemas ?? {});

/** What one facet says of a key: nothing if it neither names nor allows it. */
function keyReader(facet: JsonSchema): (key: string) => unknown[] {
  const named = new Map(entriesOf(facet.properties));
  const patterns = entriesOf(facet.patternProperties).map(([source, schema]) => ({ regExp: toRegExp(source), schema }));
  const others = facet.additionalProperties ? [facet.additionalProperties] : [];
  return (key) => {
    const schemas = patterns.filter(({ regExp }) => regExp.test(key)).map(({ schema }) => schema);
    if (named.has(key)) schemas.push(named.get(key));
    return schemas.length > 0 ? schemas : others;
  };
}

const withoutNames = ({ enum: _, not: _empty, ...facet }: JsonSchema): JsonSchema => facet;

const leadingOf = (facet: JsonSchema) => (facet.prefixItems ?? []) as unknown[];

const restOf = (facet: JsonSchema) => facet.items ?? (facet[KEYLESS] ? facet : undefined);

/** Reads a whole JSON Schema, and throws `Uncertain` for any part of it that cannot be filtered. */
export function choiceOf({ root, enums, vague }: Described): Choice {
  const expansion = expansionOf(root);
  const ids = new Map<unknown, number>();
  const choices = new Map<string, Form[]>();

  /** The choice for a value that has to pass all these schemas. One that refers to itself finds itself in `choices`. */
  function choose(schemas: readonly unknown[]): Choice {
    for (const schema of schemas) if (!ids.has(schema)) ids.set(schema, ids.size);
    const distinct = [...new Set(schemas)];
    const key = distinct.map((schema) => ids.get(schema)).join();
    let forms = choices.get(key);
    if (!forms) {
      forms = [];
      choices.set(key, forms);
      for (const facets of expand(distinct, expansion)) {
        forms.push(toForm(facets));
      }
    }
    return forms;
  }

  function otherOf(facets: readonly JsonSchema[], schemasOf: (key: string) => unknown[]): Form["other"] {
    const patterned = facets.flatMap((facet) => entriesOf(facet.patternProperties).map(([, schema]) => schema));
    const additional = facets.flatMap((facet) => facet.additionalProperties || []);
    // Each is read here, so that a mistake in it shows at set-up and not with the first such key.
    for (const schema of patterned) choose([schema]);
    const forAnyKey = additional.length > 0 ? choose(additional) : undefined;
    if (patterned.length === 0) return forAnyKey && (() => forAnyKey);
    return (key) => {
      const schemas = schemasOf(key);
      return schemas.length > 0 ? choose(schemas) : undefined;
    };
  }

  function sourceOf(facet: JsonSchema): AnyEnum | undefined {
    const spec = enums?.specOf(facet);
    return spec?.kind === "enum" ? spec.source : undefined;
  }

  function toForm(parts: readonly JsonSchema[]): Form {
    const facets = parts.map((part) => (sourceOf(part) ? withoutNames(part) : part));
    const sorts = new Set(SORTS.filter((sort) => facets.every((facet) => admits(facet, sort))));
    const isOpen =
      sorts.size === SORTS.length && !facets.some((facet) => STRUCTURE.some((keyword) => keyword in facet));
    if (isOpen && vague) sorts.delete("object");
    const readers = facets.map(keyReader);
    const schemasOf = (key: string) => readers.flatMap((read) => read(key));
    const names = facets.flatMap((facet) => Object.keys(facet.properties ?? {}));
    const length = Math.max(0, ...facets.map((facet) => leadingOf(facet).length));
    const rest = facets.flatMap((facet) => restOf(facet) ?? []);
    return {
      facets,
      sorts,
      anything: isOpen && !vague,
      changed: facets.some((facet) => CHANGED in facet),
      source: parts.map(sourceOf).find(Boolean),
      named: new Map(names.map((name) => [name, choose(schemasOf(name))])),
      other: otherOf(facets, schemasOf),
      otherNames: choose(facets.flatMap((facet) => facet.propertyNames ?? [])),
      leading: Array.from({ length }, (_, i) =>
        choose(facets.flatMap((facet) => leadingOf(facet)[i] ?? restOf(facet) ?? [])),
      ),
      // A list that says nothing of its items takes any, but a tuple has only those that it names.
      rest: rest.length > 0 || length === 0 ? choose(rest) : undefined,
    };
  }

  return choose([root]);
}
