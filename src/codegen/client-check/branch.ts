// One branch of an expanded schema, with what a comparison asks of it.

import type { Contract } from "../../openapi/index.ts";
import { type AnyEnum, type Expansion, expand, isRecord } from "../../schema/index.ts";
import { fail } from "../error.ts";
import { entriesOf, listOf, type Schema, takesNothing } from "../openapi-json.ts";
import type { Document } from "./document.ts";

/** An intersection of unions grows as their product. */
const MAX_PARTS = 100_000;
const MAX_DEPTH = 500;

/** Rejects a schema before it can exhaust the stack. */
export function checkDepth(depth: number): void {
  if (depth > MAX_DEPTH) fail("too_large", `A schema is more than ${MAX_DEPTH} levels deep, too deep to compare.`);
}

const sizeOf = (branches: readonly Schema[][]) => branches.reduce((sum, parts) => sum + parts.length, 0);

/** One of the two documents that are compared. */
export interface Side {
  readonly document: Document;
  /** What a schema stands for. Only the mux can say. */
  readonly roleOf?: Contract["roleOf"];
}

function namesIn(part: Schema): Set<string> | undefined {
  const values = takesNothing(part) ? [] : "const" in part ? [part.const] : part.enum;
  return Array.isArray(values) ? new Set(values.filter((value) => typeof value === "string")) : undefined;
}

const expansionOf = ({ document, roleOf }: Side): Expansion => ({
  target: (ref) => document.target(ref),
  includes(part, depth) {
    checkDepth(depth);
    // What may be added later cannot be sent yet.
    return !roleOf?.(part)?.kind.startsWith("future");
  },
  checkProduct(left, right) {
    if (sizeOf(left) * right.length + sizeOf(right) * left.length > MAX_PARTS) {
      fail("too_large", `A schema multiplies out to more than ${MAX_PARTS} parts, too many to compare.`);
    }
  },
});

export class Branch {
  readonly parts: readonly Schema[];
  /** The only strings that fit, or `undefined` if it has no such list. */
  readonly names: readonly string[] | undefined;
  readonly #side: Side;
  readonly #lists: readonly { names: Set<string>; source: AnyEnum | undefined; hasFallback: boolean }[];

  /** The branches of what fits all of these schemas. */
  static of(schemas: readonly unknown[], side: Side): Branch[] {
    return expand(schemas, expansionOf(side)).map((parts) => new Branch(parts, side));
  }

  constructor(parts: readonly Schema[], side: Side) {
    this.parts = parts;
    this.#side = side;
    const enums = parts.map((part) => side.roleOf?.(part)).map((role) => (role?.kind === "enum" ? role : undefined));
    this.#lists = parts.flatMap((part, i) => {
      const names = namesIn(part);
      // A component is shared, so its fallback is marked on the reference, which is the part before it.
      const hasFallback = !!(enums[i]?.fallback || (parts[i - 1]?.$ref && enums[i - 1]?.fallback));
      return names ? [{ names, source: enums[i]?.source, hasFallback }] : [];
    });
    const [first] = this.#lists;
    this.names = first && [...first.names].filter((name) => this.#lists.every(({ names }) => names.has(name)));
  }

  admits(type: "string" | "array" | "object"): boolean {
    if (this.names) return type === "string";
    return this.parts.every((part) => part.type === undefined || [part.type].flat().includes(type));
  }

  /** Whether it says that it is of this type, where a schema for anything only admits it. */
  is(type: "string" | "array" | "object"): boolean {
    return this.admits(type) && this.parts.some((part) => part.type !== undefined || part.properties !== undefined);
  }

  /** Whether a name fits. An enum of the mux also takes its aliases, and other cases under `ignoreCase`. */
  takes(name: string): boolean {
    if (!this.admits("string")) return false;
    return this.#lists.every(
      ({ names, source, hasFallback }) => hasFallback || names.has(source?.table.find(name)?.name ?? name),
    );
  }

  /** The cache that its names come from, if that has not been filled. */
  get emptyCache(): AnyEnum | undefined {
    return this.#lists.find(({ source }) => source && !source.names.length)?.source;
  }

  get propertyNames(): string[] {
    return [...new Set(this.parts.flatMap(({ properties }) => entriesOf(properties).map(([name]) => name)))];
  }

  /** The branches of what the parts say by `pick`, or `undefined` if none of them says anything. */
  #within(pick: (part: Schema) => unknown): Branch[] | undefined {
    const schemas = this.parts.map(pick).filter((schema) => schema !== undefined);
    return schemas.length ? Branch.of(schemas, this.#side) : undefined;
  }

  property(name: string): Branch[] | undefined {
    return this.#within(({ properties, additionalProperties }) =>
      isRecord(properties) && Object.hasOwn(properties, name) ? properties[name] : additionalProperties,
    );
  }

  /** The keys of a record. */
  keys(): Branch[] | undefined {
    return this.#within(({ propertyNames }) => propertyNames);
  }

  /** The values of a record. */
  values(): Branch[] | undefined {
    return this.#within(({ additionalProperties }) => additionalProperties || undefined);
  }

  /** The items of a list: those at one place in a tuple, or else the rest. */
  items(index = Infinity): Branch[] | undefined {
    return this.#within(({ prefixItems, items }) => listOf(prefixItems)[index] ?? items);
  }

  get tupleLength(): number {
    return Math.max(0, ...this.parts.map(({ prefixItems }) => listOf(prefixItems).length));
  }
}

/** The one name that these branches take, as those of a variant's tag do. */
export function onlyName([only, other]: readonly Branch[] = []): string | undefined {
  return !other && only?.names?.length === 1 ? only.names[0] : undefined;
}
