// The parts of a zod 4 schema, read from the definitions that zod publishes for libraries. Nothing here imports zod.

import { isRecord } from "../values.ts";
import type { OwnSpec } from "./spec.ts";

export interface ZodDefinition {
  readonly type: string;
  /** Set by `zodEnum`. Installed copies of enumux share this name. */
  readonly enumux?: OwnSpec;
  readonly shape?: Readonly<Record<string, ZodPart>>;
  readonly catchall?: ZodPart;
  readonly element?: ZodPart;
  readonly items?: readonly ZodPart[];
  readonly rest?: ZodPart | null;
  readonly keyType?: ZodPart;
  readonly valueType?: ZodPart;
  readonly options?: readonly ZodPart[];
  readonly left?: ZodPart;
  readonly right?: ZodPart;
  readonly innerType?: ZodPart;
  readonly in?: ZodPart;
  readonly out?: ZodPart;
  /** A codec is a pipe that has this. */
  readonly reverseTransform?: unknown;
  readonly checks?: readonly { readonly _zod: { readonly def: { readonly check: string } } }[];
}

export interface ZodPart {
  readonly _zod: {
    readonly def: ZodDefinition;
    /** What a `z.lazy` stands for. */
    readonly innerType?: ZodPart;
    /** The only values that it takes, if it lists them. */
    readonly values?: ReadonlySet<unknown>;
    /** "optional" if its output may be absent from an object. */
    readonly optout?: string;
  };
}

/** A `z.lazy` that calls a function may make new parts for ever. */
const MAX_PARTS = 10_000;

export const isZod = (schema: object): schema is ZodPart => "_zod" in schema && isRecord(schema._zod);

/** The parts that are given the same value as this one: what it wraps, and the branches of a union or an intersection. */
export function wrappedBy({ _zod: { def, innerType } }: ZodPart): ZodPart[] {
  const parts = [def.innerType ?? innerType, def.left, def.right, ...(def.options ?? [])];
  return parts.filter((part) => part !== undefined);
}

/** A schema and every part within it, each once. It is empty for a schema of another library. */
export function zodPartsOf(schema: object): ZodPart[] {
  const found = new Set(isZod(schema) ? [schema] : []);
  for (const part of found) {
    if (found.size > MAX_PARTS) break;
    const { shape = {}, items = [], catchall, element, rest, keyType, valueType, in: from, out } = part._zod.def;
    const held = [...Object.values(shape), ...items, catchall, element, rest, keyType, valueType, from, out];
    for (const inner of [...wrappedBy(part), ...held]) if (inner && isZod(inner)) found.add(inner);
  }
  return [...found];
}

/** The spec of each `zodEnum` within a schema. */
export const zodEnumsIn = (schema: object): OwnSpec[] =>
  zodPartsOf(schema).flatMap(({ _zod }) => _zod.def.enumux ?? []);
