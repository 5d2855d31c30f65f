import {
  type Compiled,
  compile,
  FAILED,
  isRecord,
  isSimple,
  type LazySpec,
  type ListSpec,
  type ObjectSpec,
  type OwnSpec,
  type Rules,
  type Spec,
  type VariantsSpec,
} from "../schema/index.ts";
import { enumFilter, isSentAsRead, scalarFilter } from "./leaves.ts";
import { recordFilter } from "./record.ts";
import { recursive } from "./recursion.ts";
import { standardFilter } from "./standard-schema/filter.ts";
import { after, type Filter, gather, isScalar, Mismatch, WrappedResult, wrongSort } from "./values/result.ts";

/** Where a spec stands, and what all the filters of one shape share. */
interface Site {
  /** Names the spec in set-up errors: `responses.200.owner`. */
  readonly where: string;
  /** Each `lazy` that this shape is the first to reach. */
  readonly lazies: Map<LazySpec["target"], LazyFilter>;
  /** Whether zod schemas run backwards. */
  readonly encode: boolean;
}

/** The filter of a `lazy`. It is made once, however many shapes reach it. */
interface LazyFilter {
  readonly filter: Filter;
  /** Makes the filter of its target. That waits until the shape around it is done, to keep the stack shallow. */
  complete(): void;
}

const lazyFilters = { plain: new WeakMap<object, LazyFilter>(), encoded: new WeakMap<object, LazyFilter>() };

const completed = (encode: boolean) => (encode ? lazyFilters.encoded : lazyFilters.plain);

const within = (site: Site, step: string): Site => ({ ...site, where: site.where + step });

interface NamedFilter {
  readonly name: string;
  readonly filter: Filter;
}

function fieldFilters({ fields }: ObjectSpec, site: Site): NamedFilter[] {
  return fields.map(({ name, spec }) => {
    const filter = filterOf(spec, within(site, `.${name}`));
    if (!(name in Object.prototype)) return { name, filter };
    // Every object inherits a method of this name, which is no value of the field.
    return { name, filter: (value) => filter(typeof value === "function" ? undefined : value) };
  });
}

/** Neither a promise nor a `Map` has the fields, so each would pass as an empty object where all are optional. */
const hasFields = (value: unknown): value is Record<string, unknown> =>
  isRecord(value) && !(value instanceof Promise) && !(value instanceof Map);

function objectFilter(fields: readonly NamedFilter[]): Filter {
  return (value) => {
    if (!hasFields(value)) return wrongSort("an object", value);
    const sent: Record<string, unknown> = {};
    let plain = true;
    for (const { name, filter } of fields) {
      const part = filter(value[name]);
      if (part === undefined) continue;
      if (part instanceof WrappedResult) plain = false;
      sent[name] = part;
    }
    return plain ? sent : gather(sent);
  };
}

function rejectRepeats(result: unknown): unknown {
  if (!Array.isArray(result)) return result;
  const seen = new Set<string>();
  const repeat = result.findIndex((item) => seen.size === seen.add(JSON.stringify(item)).size);
  return repeat < 0 ? result : new Mismatch("the item is repeated", result, [repeat]);
}

/** A list's `min` and `max` guard a request, and do not hold for a response. */
function listFilter(spec: ListSpec, site: Site): Filter {
  const { unique, canonical } = spec;
  const filter = filterOf(spec.item, within(site, "[]"));
  const items: Filter = (value) => {
    if (!Array.isArray(value)) return wrongSort("a list", value);
    const sent: unknown[] = [];
    let plain = true;
    for (const item of value) {
      const part = filter(item);
      if (part === undefined || part instanceof WrappedResult) plain = false;
      sent.push(part);
    }
    return plain ? sent : gather(sent);
  };
  if (canonical) {
    return (value) => {
      const names = items(value);
      return Array.isArray(names) ? canonical(names) : names;
    };
  }
  return unique ? (value) => after(items(value), rejectRepeats) : items;
}

function variantsFilter({ tag, source, variants }: VariantsSpec, site: Site): Filter {
  const filters = new Map<string | undefined, Filter>();
  for (const [name, variant] of variants) {
    filters.set(
      name,
      objectFilter([{ name: tag, filter: () => name }, ...fieldFilters(variant, within(site, `.${name}`))]),
    );
  }
  return (value) => {
    if (!isRecord(value)) return wrongSort("an object", value);
    const given = value[tag];
    const filter = filters.get(source.table.find(given)?.name);
    if (filter) return filter(value);
    // With no variant, only the tag is declared.
    return new Mismatch(source.table.issue(given).message, isScalar(given) ? { [tag]: given } : {}, [tag]);
  };
}

function lazyFilter({ target }: LazySpec, site: Site): Filter {
  const known = completed(site.encode).get(target) ?? site.lazies.get(target);
  if (known) return known.filter;
  let inner: Filter;
  const filter = recursive((value) => inner(value));
  function complete(): void {
    inner = filterOf(target(), site);
  }
  site.lazies.set(target, { filter, complete });
  return filter;
}

/** The same filter, but it gives `standIn` in place of a mismatch. */
function orOnMismatch(filter: Filter, standIn: unknown): Filter {
  return (value) => {
    const result = filter(value);
    return result instanceof Mismatch ? standIn : result;
  };
}

/** How a compiled function reads a response: by the same filters. */
const rulesAt = (site: Site): Rules => ({
  inherited: true,
  container: ({ kind }) => (kind === "list" ? Array.isArray : hasFields),
  leaf: (spec) => (isSentAsRead(spec) ? spec.read : orOnMismatch(bareFilter(spec, site), undefined)),
  absent: (spec) => orOnMismatch(filterOf(spec, site), FAILED),
});

/** The same filter, but it tries a compiled function first. It compiles on first use, so start-up does not pay. */
function withCompiled(filter: Filter, spec: ObjectSpec | VariantsSpec | ListSpec, site: Site): Filter {
  let compiled: Compiled | undefined;
  return (value) => {
    compiled ??= compile(spec, rulesAt(site));
    return compiled(value) ?? filter(value);
  };
}

function bareFilter(spec: OwnSpec, site: Site): Filter {
  switch (spec.kind) {
    case "enum":
      return enumFilter(spec);
    case "list":
      return withCompiled(listFilter(spec, site), spec, site);
    case "object":
      return withCompiled(objectFilter(fieldFilters(spec, site)), spec, site);
    case "variants":
      return withCompiled(variantsFilter(spec, site), spec, site);
    case "record":
      return recordFilter(spec, filterOf(spec.value, within(site, ".*")));
    case "lazy":
      return lazyFilter(spec, site);
    default:
      return scalarFilter(spec, site.where);
  }
}

/** Another library's schema that `partial()` has made optional. As for any optional field, `null` may count as absent. */
function omissible(filter: Filter): Filter {
  const absentIfRejected = (result: unknown) => (result instanceof Mismatch ? undefined : result);
  return (value) => {
    if (value === undefined) return undefined;
    return value === null ? after(filter(null), absentIfRejected) : filter(value);
  };
}

function filterOf(spec: Spec, site: Site): Filter {
  if (spec.kind === "foreign") {
    const filter = standardFilter(spec.foreign, site.where, site.encode);
    return spec.optional ? omissible(filter) : filter;
  }
  const filter = bareFilter(spec, site);
  const { optional, nullable, default: standIn } = spec;
  if (!optional && !nullable && standIn === undefined) return filter;
  return (value) => {
    if (value === null && nullable) return null;
    if (value !== null && value !== undefined) return filter(value);
    if (standIn === undefined) return optional ? undefined : filter(value);
    return standIn === null ? null : filter(standIn);
  };
}

/** `where` names the spec in set-up errors: `responses.200`. */
export function toFilter(spec: Spec, where: string, encode = false): Filter {
  const lazies: Site["lazies"] = new Map();
  const site = { where, lazies, encode };
  if (isSimple(spec)) {
    // Nothing in it can be a mistake, so start-up need not wait for it.
    let made: Filter | undefined;
    return (value) => {
      made ??= filterOf(spec, site);
      return made(value);
    };
  }
  const filter = filterOf(spec, site);
  // Completing one may add others, which this loop then reaches too. They are shared only once none has thrown.
  for (const lazy of lazies.values()) lazy.complete();
  for (const [target, lazy] of lazies) completed(encode).set(target, lazy);
  return filter;
}
