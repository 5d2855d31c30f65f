// Turns a spec into its filter, once. A filter builds its result from the declared names alone and never asks a value
// for its keys or its `toJSON`, so what is not declared has no way into an answer.

import { SetupError } from "../http/index.ts";
import {
  classOf,
  type EnumSpec,
  isRecord,
  type ListSpec,
  type ObjectSpec,
  type OwnSpec,
  type RecordSpec,
  type Report,
  type ScalarSpec,
  type Spec,
  type VariantsSpec,
} from "../schema/index.ts";
import { standardFilter } from "./standard-schema/filter.ts";
import { toDateTime } from "./values/date.ts";
import {
  after,
  type Filter,
  gather,
  isScalar,
  Mismatch,
  WrappedResult,
  wrongScalar,
  wrongSort,
} from "./values/result.ts";

/** A field's own message is for a client's eyes, and may quote a number. */
const UNHEARD: Report = { refuse: () => undefined };

const SCALARS = {
  string: { noun: "a string", type: "string" },
  integer: { noun: "an integer", type: "number" },
  number: { noun: "a number", type: "number" },
  boolean: { noun: "a boolean", type: "boolean" },
  dateTime: { noun: "a Date or RFC 3339 text", type: "string" },
};

function scalarFilter(spec: ScalarSpec, where: string): Filter {
  if (spec.kind === "file") {
    const message = `${where} is a file(), which JSON cannot hold. Return its bytes or a stream, which need no shape.`;
    throw new SetupError("invalid_field", message);
  }
  const { noun, type } = SCALARS[spec.kind];
  function mismatch(value: unknown): Mismatch {
    if (typeof value !== type && !(value instanceof Date && spec.kind === "dateTime")) return wrongScalar(noun, value);
    return new Mismatch(`it is not ${noun} that the field takes`, isScalar(value) ? value : undefined);
  }
  if (spec.kind !== "dateTime") return (value) => spec.read(value, UNHEARD) ?? mismatch(value);
  return (value) => {
    const date = value instanceof Date ? value : spec.read(value, UNHEARD);
    return (date instanceof Date && toDateTime(date)) || mismatch(value);
  };
}

function enumFilter(spec: EnumSpec): Filter {
  return (value) =>
    spec.read(value, UNHEARD) ??
    new Mismatch(spec.source.table.issue(value).message, isScalar(value) ? value : undefined);
}

interface NamedFilter {
  readonly name: string;
  readonly filter: Filter;
}

function fieldFilters({ fields }: ObjectSpec, where: string): NamedFilter[] {
  return fields.map(({ name, spec }) => {
    const filter = toFilter(spec, `${where}.${name}`);
    if (!(name in Object.prototype)) return { name, filter };
    // Every object inherits a method of this name, which is no value of the field.
    return { name, filter: (value) => filter(typeof value === "function" ? undefined : value) };
  });
}

function objectFilter(fields: readonly NamedFilter[]): Filter {
  return (value) => {
    // Neither has the fields, so each would pass as an empty object where all are optional.
    if (!isRecord(value) || value instanceof Promise || value instanceof Map) return wrongSort("an object", value);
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

function refuseRepeats(result: unknown): unknown {
  if (!Array.isArray(result)) return result;
  const seen = new Set<string>();
  const repeat = result.findIndex((item) => seen.size === seen.add(JSON.stringify(item)).size);
  return repeat < 0 ? result : new Mismatch("the item is repeated", result, [repeat]);
}

/** A list's `min` and `max` guard a request, and do not hold for an answer. */
function listFilter(spec: ListSpec, where: string): Filter {
  const { unique, canonical } = spec;
  const filter = toFilter(spec.item, `${where}[]`);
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
  return unique ? (value) => after(items(value), refuseRepeats) : items;
}

function variantsFilter({ tag, source, variants }: VariantsSpec, where: string): Filter {
  const filters = new Map<string | undefined, Filter>();
  for (const [name, variant] of variants) {
    filters.set(name, objectFilter([{ name: tag, filter: () => name }, ...fieldFilters(variant, `${where}.${name}`)]));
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

function recordFilter({ source, value: spec }: RecordSpec, where: string): Filter {
  const filter = toFilter(spec, `${where}.*`);
  return (value) => {
    // A `Map` has no properties, and would pass as an empty record.
    if (!isRecord(value) || classOf(value) !== "Object") return wrongSort("an object with properties", value);
    const sent: Record<string, unknown> = {};
    // An instance may have getters, which are not among its keys.
    const isInstance = Object.getPrototypeOf(Object.getPrototypeOf(value) ?? Object.prototype) !== null;
    for (const key of isInstance ? [...Object.keys(value), ...source.names] : Object.keys(value)) {
      const name = source.table.find(key)?.name;
      const given = name === undefined || name === "__proto__" ? undefined : value[key];
      if (name === undefined || given === undefined || typeof given === "function") continue;
      // A name outranks its aliases.
      if (key === name || !Object.hasOwn(sent, name)) sent[name] = filter(given);
    }
    return gather(sent);
  };
}

function bareFilter(spec: OwnSpec, where: string): Filter {
  switch (spec.kind) {
    case "enum":
      return enumFilter(spec);
    case "list":
      return listFilter(spec, where);
    case "object":
      return objectFilter(fieldFilters(spec, where));
    case "variants":
      return variantsFilter(spec, where);
    case "record":
      return recordFilter(spec, where);
    default:
      return scalarFilter(spec, where);
  }
}

/** `where` names the spec in set-up errors: `responses.200.owner`. */
export function toFilter(spec: Spec, where: string): Filter {
  if (spec.kind === "foreign") return standardFilter(spec.foreign, where);
  const filter = bareFilter(spec, where);
  const { optional, nullable, default: standIn } = spec;
  if (!optional && !nullable && standIn === undefined) return filter;
  return (value) => {
    if (value === null && nullable) return null;
    if (value !== null && value !== undefined) return filter(value);
    if (standIn === undefined) return optional ? undefined : filter(value);
    return standIn === null ? null : filter(standIn);
  };
}
