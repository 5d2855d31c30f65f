import { type AnyEnum, classOf, isRecord, QUIET, type RecordSpec, type ScalarSpec } from "../schema/index.ts";
import { brokenRule } from "./leaves.ts";
import { type Filter, gather, Mismatch, wrongSort } from "./values/result.ts";

function namedEntries(source: AnyEnum, filter: Filter, value: Record<string, unknown>): unknown {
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
}

function freeEntries(keySpec: ScalarSpec, filter: Filter, value: Record<string, unknown>): unknown {
  const sent: Record<string, unknown> = {};
  for (const [key, given] of Object.entries(value)) {
    if (key === "__proto__" || given === undefined || typeof given === "function") continue;
    const fits = keySpec.read(key, QUIET) !== undefined;
    sent[key] = fits ? filter(given) : new Mismatch(`the key does not fit: ${brokenRule(keySpec, key)}`);
  }
  return gather(sent);
}

/** `filter` is that of each value. */
export function recordFilter({ source, key }: RecordSpec, filter: Filter): Filter {
  return (value) => {
    // A `Map` has no properties, and would pass as an empty record.
    if (!isRecord(value) || classOf(value) !== "Object") return wrongSort("an object with properties", value);
    return source ? namedEntries(source, filter, value) : key && freeEntries(key, filter, value);
  };
}
