import { type EnumIssue, excerpt, fail, fieldIssue, show, wrongType } from "../issue.ts";
import { MAX_ITEMS } from "../limits.ts";
import type { AnyEnum } from "../members/source.ts";
import { BOOLEAN, COUNT, checkOptions, checkRange, LIMIT, TEXT } from "../options.ts";
import type { JsonSchema } from "../standard.ts";
import { Identities } from "./identity.ts";
import type { ListSpec, Spec, Walker } from "./spec.ts";
import { partSchema } from "./to-json-schema.ts";

/** Limits on a list field. */
export interface ListOptions {
  readonly min?: number | undefined;
  /** 1,000 unless given. */
  readonly max?: number | undefined;
  /** Reject an item that is given twice. */
  readonly unique?: boolean | undefined;
  /** For API documents. */
  readonly description?: string | undefined;
}

function identityOf(item: unknown, walk: Walker): string {
  walk.identities ??= new Identities();
  return walk.identities.of(item);
}

/** Why a value is no list of the right length, if it is none. */
export function listIssue({ source, min, max }: ListSpec, value: unknown): EnumIssue | undefined {
  if (!Array.isArray(value)) {
    if (!source) return wrongType("a list", value);
    if (value === undefined) return source.table.issue(value);
    const message = `Expected a list of ${source.typeName}, got ${show(value)}.`;
    return { code: "invalid_type", received: excerpt(value), message };
  }
  if (value.length >= min && value.length <= max) return undefined;
  const few = value.length < min;
  const limit = few ? min : max;
  const noun = source?.typeName ?? (limit === 1 ? "item" : "items");
  const message = `Expected a list of at ${few ? "least" : "most"} ${limit} ${noun}, got ${value.length}.`;
  return fieldIssue(few ? "too_few" : "too_many", message, value);
}

function readList(spec: ListSpec, value: unknown, walk: Walker): unknown {
  const issue = listIssue(spec, value);
  if (issue) return walk.refuse(issue);
  const given = value as unknown[]; // `listIssue` saw to that.
  const items: unknown[] = [];
  const seen = spec.unique ? new Set() : undefined;
  const before = walk.refusals;
  for (let i = 0; i < given.length && !walk.full; i++) {
    const refusals = walk.refusals;
    // An absent item keeps its place.
    items.push(undefined);
    walk.put(spec.item, given[i], items, i);
    if (!seen || walk.refusals > refusals) continue;
    const identity = identityOf(items[i], walk);
    if (seen.has(identity)) {
      const repeat: EnumIssue = spec.source
        ? { code: "repeated", received: excerpt(given[i]), message: `${show(items[i])} is repeated.` }
        : fieldIssue("repeated", "The item is repeated.", given[i]);
      walk.refuse(repeat, i);
    }
    seen.add(identity);
  }
  if (walk.refusals > before || walk.full) return undefined;
  // The items of flags are names.
  return spec.canonical ? spec.canonical(items as string[]) : items;
}

/** The spec of a list. `source` is the enum whose own list it is, and `canonical` is for flags. */
export function listSpec(
  item: Spec,
  options: ListOptions = {},
  source?: AnyEnum,
  canonical?: ListSpec["canonical"],
): ListSpec {
  checkOptions("list", options, { min: COUNT, max: LIMIT, unique: BOOLEAN, description: TEXT });
  const { min = 0, max = Math.max(min, MAX_ITEMS), unique = false, description } = options;
  checkRange("list", min, max);
  if (unique && item.kind === "file") fail("list: files cannot be compared, so a list of them cannot be unique.");
  const spec: ListSpec = {
    kind: "list",
    item,
    min,
    max,
    unique,
    source,
    canonical,
    description,
    read: (value, walk) => readList(spec, value, walk),
    schema(context, root) {
      const schema: JsonSchema = { type: "array", items: partSchema(item, context, root) };
      if (min > 0) schema.minItems = min;
      if (max < Infinity) schema.maxItems = max;
      if (unique) schema.uniqueItems = true;
      return schema;
    },
  };
  return spec;
}
