// A schema, with its references followed and its unions multiplied out, is a list of branches. A value fits the schema
// if it fits one branch, and it fits a branch if it fits each of its parts. `{ allOf: [A, { anyOf: [B, C] }] }` has two
// branches: one with the parts A and B, and one with A and C. The schemas on the way to those are parts too.

import type { JsonSchema } from "../standard.ts";
import { isRecord } from "../values.ts";
import { listOf } from "./keywords.ts";

type Branches = JsonSchema[][];

/** What the reader of a schema decides. Each of these may throw that reader's own error. */
export interface Expansion {
  /** What a `$ref` points at. */
  target(ref: string): unknown;
  /** False leaves out each branch that has this part. `depth` counts the references and unions that led to it. */
  includes?(part: JsonSchema, depth: number): boolean;
  /** Called before two lists of branches are multiplied, since an intersection of unions grows as their product. */
  checkProduct(left: Branches, right: Branches): void;
}

/** The branches of what fits all of these schemas. */
export function expand(schemas: readonly unknown[], expansion: Expansion): Branches {
  function product(left: Branches, right: Branches): Branches {
    expansion.checkProduct(left, right);
    return left.flatMap((first) => right.map((second) => [...first, ...second]));
  }

  /** `within` holds the schemas that led here with no step into the value. To meet one again adds nothing. */
  function branchesOf(schema: unknown, within: readonly unknown[]): Branches {
    if (schema === true || schema === undefined) return [[]];
    if (!isRecord(schema) || within.includes(schema)) return [];
    if (expansion.includes?.(schema, within.length) === false) return [];
    const inner = (part: unknown) => branchesOf(part, [...within, schema]);
    return [
      ...(typeof schema.$ref === "string" ? [inner(expansion.target(schema.$ref))] : []),
      ...listOf(schema.allOf).map(inner),
      ...[schema.anyOf, schema.oneOf].filter(Array.isArray).map((options) => options.flatMap(inner)),
    ].reduce(product, [[schema]]);
  }

  return schemas.map((schema) => branchesOf(schema, [])).reduce(product, [[]]);
}
