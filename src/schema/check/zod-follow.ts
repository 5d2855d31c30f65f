// zod gives a part no path while it parses. So once it has finished, this follows the schema and the value side by side.
// It runs none of the user's checks.

import { isRecord, ownValue } from "../values.ts";
import { type OwnSpec, sourceOf } from "./spec.ts";
import { Walk } from "./walk.ts";
import { wrappedBy, type ZodPart } from "./zod-parts.ts";

/** The last step of a path. Steps are linked, since a copy of the path for each value would cost its depth. */
interface Step {
  readonly before: Step | undefined;
  /** The key as it was sent, which is how zod's issues have it. */
  readonly sent: PropertyKey;
  /** Its declared name, or "*" for a key that is the client's own text. */
  readonly declared: PropertyKey;
}

export interface Place {
  readonly given: unknown;
  /** What zod gave there, if it accepted the whole. */
  readonly output: unknown;
  readonly last: Step | undefined;
  /** False where zod may have taken another way: in one of several branches of a union, or under `catch`. */
  readonly certain: boolean;
}

/** The keys that lead to a place. */
export function pathTo({ last }: Place, spelling: "sent" | "declared"): PropertyKey[] {
  const keys: PropertyKey[] = [];
  for (let step = last; step; step = step.before) keys.push(step[spelling]);
  return keys.reverse();
}

const stepInto = (place: Place, key: PropertyKey, name = key): Place => ({
  given: ownValue(place.given, key),
  output: ownValue(place.output, name === "*" ? key : name),
  last: { before: place.last, sent: key, declared: name },
  certain: place.certain,
});

export const canonical = (spec: OwnSpec, given: unknown) => new Walk().read(spec, given);

/** Whether an object has the tags of this branch of a union. */
function hasTags({ _zod: { def } }: ZodPart, given: unknown): boolean {
  return Object.entries(def.shape ?? {}).every(([name, { _zod }]) => {
    const tag = ownValue(given, name);
    if (!_zod.values || tag === undefined) return true;
    return _zod.def.enumux ? canonical(_zod.def.enumux, tag) !== undefined : _zod.values.has(tag);
  });
}

/** The parts that are run on the items or the properties of a value, each with its place. */
function* heldBy({ _zod: { def } }: ZodPart, place: Place): Iterable<[ZodPart | null | undefined, Place]> {
  const { given } = place;
  if (Array.isArray(given) && (def.element || def.items)) {
    for (const i of given.keys()) yield [def.element ?? def.items?.[i] ?? def.rest, stepInto(place, i)];
  }
  if (!isRecord(given)) return;
  const { shape = {}, keyType, valueType = def.catchall } = def;
  for (const [name, field] of Object.entries(shape)) yield [field, stepInto(place, name)];
  const keys = keyType?._zod.def.enumux;
  for (const key of valueType ? Object.keys(given) : []) {
    const name = keys ? sourceOf(keys)?.table.find(key)?.name : keyType?._zod.values?.has(key) ? key : "*";
    if (name !== undefined && !Object.hasOwn(shape, key)) yield [valueType, stepInto(place, key, name)];
  }
}

/** Calls `onPart` with each part that zod may have run, and its place. `output` is the schema's value, if it gave one. */
export function followZod(
  schema: ZodPart,
  whole: Pick<Place, "given" | "output">,
  onPart: (part: ZodPart, place: Place) => void,
): void {
  // The branches of a union may lead to one part many times over.
  const visited = new Map<ZodPart, Set<unknown>>();

  function isNew(part: ZodPart, value: unknown): boolean {
    if (typeof value !== "object" || value === null) return true;
    const values = visited.get(part) ?? new Set();
    visited.set(part, values);
    return !values.has(value) && !!values.add(value);
  }

  function visit(part: ZodPart, place: Place): void {
    const { def } = part._zod;
    if (!def.enumux && !isNew(part, place.given)) return;
    onPart(part, place);
    if (def.in) visit(def.in, { ...place, output: undefined });
    // What the second half of a pipe was given shows only in what it gave.
    if (def.out) visit(def.out, { ...place, given: place.output });
    const tagged = def.options?.filter((option) => hasTags(option, place.given)) ?? [];
    const given = place.given === undefined ? place.output : place.given;
    const certain = place.certain && def.type !== "catch" && (!def.options || tagged.length === 1);
    for (const inner of tagged.length > 0 ? tagged : wrappedBy(part)) visit(inner, { ...place, given, certain });
    for (const [held, within] of heldBy(part, place)) if (held) visit(held, within);
  }

  visit(schema, { ...whole, last: undefined, certain: true });
}
