// Finds the branch of a union that a value is filtered by. A Standard Schema does not say which one it took.

import type { JsonSchema } from "../../schema/index.ts";
import { valuesOf } from "../../schema/index.ts";
import { PARTIAL } from "./dialects/marks.ts";
import { type Choice, type Form, sortOf, toRegExp } from "./forms.ts";

/**
 * What is known of the value. "stripped": the library took it, and has dropped the keys that its branch does not name.
 * "taken": the library took it as it is. "rejected": it is the handler's own value, which the library rejected.
 */
export type Standing = "stripped" | "taken" | "rejected";

interface Match {
  /** How many keys and items filtering would drop. */
  lost: number;
  /** False if the library may have rejected the branch for a reason that JSON Schema does not show. */
  sure: boolean;
}

const UNCHECKED = [
  PARTIAL,
  "format",
  "not",
  "multipleOf",
  "uniqueItems",
  "contains",
  "propertyNames",
  "dependentRequired",
];

const patterns = new WeakMap<JsonSchema, RegExp>();

function withinLimits(facet: JsonSchema, value: unknown): boolean {
  const limits = facet as Record<string, number | undefined>;
  const between = (size: number, min = -Infinity, max = Infinity) => size >= min && size <= max;
  if (typeof value === "number") {
    const { minimum, maximum, exclusiveMinimum = -Infinity, exclusiveMaximum = Infinity } = limits;
    if (facet.type === "integer" && !Number.isInteger(value)) return false;
    return between(value, minimum, maximum) && value > exclusiveMinimum && value < exclusiveMaximum;
  }
  if (typeof value === "string") {
    if (typeof facet.pattern === "string" && !patterns.has(facet)) patterns.set(facet, toRegExp(facet.pattern));
    return between(value.length, limits.minLength, limits.maxLength) && patterns.get(facet)?.test(value) !== false;
  }
  if (Array.isArray(value)) return between(value.length, limits.minItems, limits.maxItems);
  return (
    sortOf(value) !== "object" || between(Object.keys(Object(value)).length, limits.minProperties, limits.maxProperties)
  );
}

const isListed = ({ facets, source }: Form, value: unknown) =>
  (!source || !!source.table.find(value)) && facets.every((facet) => valuesOf(facet)?.includes(value) ?? true);

/** Whether an object has the constants that tell this form from others, such as `kind: "circle"`. */
function hasTags({ named }: Form, value: unknown): boolean {
  return [...named].every(([name, [only, second]]) => {
    const isTag = only && !second && (only.source || only.facets.some(valuesOf));
    return !isTag || Object(value)[name] === undefined || isListed(only, Object(value)[name]);
  });
}

/** The choosing of branches for one value. Each object is matched with each form once, however unions nest. */
export class Branches {
  readonly standing: Standing;
  #matches: Map<Form, Map<unknown, Match | undefined>> | undefined;

  constructor(standing: Standing) {
    this.standing = standing;
  }

  /** One of several forms, or `undefined` if it cannot be told. */
  pick(forms: Choice, value: unknown): Form | undefined {
    const matching = this.#matching(forms, value);
    const [best] = matching;
    if (best) return best.sure || matching.length === 1 ? best.form : undefined;
    const tagged = forms.filter((form) => hasTags(form, value));
    return tagged.length === 1 ? tagged[0] : undefined;
  }

  /** Whether a key that a form does not name may stand in it. A library that took the value has seen to that. */
  allowsKey({ otherNames }: Form, key: string): boolean {
    return this.standing !== "rejected" || this.#matching(otherNames, key).length > 0;
  }

  /** The best first: a sure match, and then the one that keeps most of what was taken, or least of what was rejected. */
  #matching(forms: Choice, value: unknown): (Match & { form: Form })[] {
    const order = this.standing === "rejected" ? -1 : 1;
    return forms
      .flatMap((form) => {
        const match = this.#remembered(form, value);
        return match ? { ...match, form } : [];
      })
      .sort((a, b) => Number(b.sure) - Number(a.sure) || order * (a.lost - b.lost));
  }

  #remembered(form: Form, value: unknown): Match | undefined {
    if (typeof value !== "object") return this.#match(form, value);
    this.#matches ??= new Map();
    const known = this.#matches.get(form) ?? new Map<unknown, Match | undefined>();
    this.#matches.set(form, known);
    if (!known.has(value)) known.set(value, this.#match(form, value));
    return known.get(value);
  }

  #match(form: Form, value: unknown): Match | undefined {
    const sort = sortOf(value);
    if (!(form.anything || (sort && form.sorts.has(sort) && isListed(form, value)))) return undefined;
    // A stripped value has no key to hide, and its keys tell its branch better than limits that a transform may break.
    const stripped = this.standing === "stripped";
    if (!stripped && !form.facets.every((facet) => withinLimits(facet, value))) return undefined;
    const sure = stripped || !form.facets.some((facet) => UNCHECKED.some((keyword) => keyword in facet));
    const match = { lost: 0, sure };
    if (form.anything) return match;
    if (sort === "object" && !this.#matchKeys(form, Object(value), match)) return undefined;
    if (Array.isArray(value) && !value.every((item, i) => this.#add(form.leading[i] ?? form.rest, item, match))) {
      return undefined;
    }
    return match;
  }

  #matchKeys({ facets, named, other }: Form, value: Record<string, unknown>, match: Match): boolean {
    const required = facets.flatMap((facet) => (facet.required ?? []) as string[]);
    if (!required.every((name) => name in value)) return false;
    for (const [name, choice] of named) {
      if (value[name] !== undefined || required.includes(name)) {
        if (!this.#add(choice, value[name], match)) return false;
      } else if (name in value && this.standing !== "stripped") {
        // Libraries differ on whether an optional key may hold `undefined`.
        match.sure = false;
      }
    }
    const closed = this.standing === "taken" && facets.some((facet) => facet.additionalProperties === false);
    return Object.keys(value).every((key) => {
      if (named.has(key)) return true;
      const choice = other?.(key);
      return choice || !closed ? this.#add(choice, value[key], match) : false;
    });
  }

  /** Adds the match of one part to that of the whole. A part with no choice is dropped. */
  #add(choice: Choice | undefined, part: unknown, whole: Match): boolean {
    const [best] = choice ? this.#matching(choice, part) : [{ lost: 1, sure: true }];
    if (!best) return false;
    whole.lost += best.lost;
    whole.sure &&= best.sure;
    return true;
  }
}
