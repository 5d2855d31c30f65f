import { type AnyEnum, wholeOf } from "../schema/index.ts";
import { fail, show } from "./error.ts";
import { ascending, quote } from "./text.ts";

const signature = ({ kind, members }: AnyEnum) =>
  `${kind} ${members.map(({ id, name, aliases }) => [id, ...[name, ...aliases].map(quote)])}`;

/** One enum for each type name, in their order. A `pick` or `omit` stands for the whole enum that it came from. */
export function distinctEnums(enums: Iterable<AnyEnum>): AnyEnum[] {
  const byName = new Map<string, AnyEnum>();
  const reject = () => fail("invalid_option", "Expected a registry or a list of enums: [Status].");
  if (!enums?.[Symbol.iterator]) reject();
  for (const given of enums) {
    // One enum is iterable too, over its names.
    if (!Array.isArray(given?.members)) reject();
    const entry = wholeOf(given);
    const known = byName.get(entry.typeName) ?? entry;
    if (known !== entry && signature(known) !== signature(entry)) {
      fail("invalid_module", `Two different enums are named ${show(entry.typeName)}. Rename one.`);
    }
    byName.set(entry.typeName, known);
  }
  return [...byName.values()].sort((a, b) => ascending(a.typeName, b.typeName));
}

/** The distinct enums that have members. A cache that is still empty is left out. */
export function filledEnums(enums: Iterable<AnyEnum>): AnyEnum[] {
  const filled = distinctEnums(enums).filter(({ names }) => names.length);
  return filled.length ? filled : fail("invalid_module", "There is no enum with members to write.");
}
