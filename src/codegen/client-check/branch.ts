// One branch of an expanded schema, with what a comparison asks of it.

import type { Contract } from "../../openapi/index.ts";
import { type AnyEnum, type Expansion, expand, isRecord, listOf, takesNothing, valuesOf } from "../../schema/index.ts";
import { fail } from "../error.ts";
import { entriesOf, type Schema } from "../openapi-json.ts";
import type { Document } from "./document.ts";

/** An intersection of unions grows as their product. */
const MAX_PARTS = 100_000;
const MAX_DEPTH = 500;

/** Rejects a schema before it can exhaust the stack. */
export function checkDepth(depth: number, most = MAX_DEPTH, unit = "levels"): void {
  if (depth > most) fail("too_large", `A schema is more than ${most} ${unit} deep, too deep to compare.`);
}

const sizeOf = (branches: readonly Schema[][]) => branches.reduce((sum, parts) => sum + parts.length, 0);

const JSON_TYPES = ["string", "number", "boolean", "null", "array", "object"] as const;

/** JSON's types, and the two that a document writes as strings. An integer is a number with a rule. */
export type Type = (typeof JSON_TYPES)[number] | "bigint" | "file";

type Role = NonNullable<ReturnType<Contract["roleOf"]>>;

export type Primitive = string | number | boolean | null;

const isPrimitive = (value: unknown): value is Primitive => value === null || typeof value !== "object";

/** One of the two documents that are compared. */
export class Side {
  readonly document: Document;
  /** What a schema stands for. Only the mux can say. */
  readonly roleOf: Contract["roleOf"];
  readonly #expansion: Expansion;
  readonly #expanded = new Map<unknown, Branch[]>();
  readonly #ids = new Map<Schema, number>();

  constructor(document: Document, roleOf: Contract["roleOf"] = () => undefined) {
    this.document = document;
    this.roleOf = roleOf;
    this.#expansion = {
      target: (ref) => document.target(ref),
      includes(part, depth) {
        checkDepth(depth);
        // What may be added later cannot be sent yet.
        return !roleOf(part)?.kind.startsWith("future");
      },
      checkProduct(left, right) {
        if (sizeOf(left) * right.length + sizeOf(right) * left.length > MAX_PARTS) {
          fail("too_large", `A schema multiplies out to more than ${MAX_PARTS} parts, too many to compare.`);
        }
      },
    };
  }

  /** The branches of what fits all of these schemas. With none, anything fits. */
  branchesOf(...schemas: readonly unknown[]): Branch[] {
    const make = () => expand(schemas, this.#expansion).map((parts) => new Branch(parts, this));
    if (schemas.length > 1) return make();
    const branches = this.#expanded.get(schemas[0]) ?? make();
    this.#expanded.set(schemas[0], branches);
    return branches;
  }

  idOf(part: Schema): number {
    const id = this.#ids.get(part) ?? this.#ids.size;
    this.#ids.set(part, id);
    return id;
  }
}

/** The clients' document, and that of the mux. */
export interface Sides {
  readonly before: Side;
  readonly after: Side;
}

/** An `enum` or a `const`. */
interface ValueList {
  readonly values: ReadonlySet<Primitive>;
  readonly source: AnyEnum | undefined;
  readonly hasFallback: boolean;
}

/** The only values that a schema allows, if it lists them and none is an object or a list. */
export function valuesIn(part: Schema): readonly Primitive[] | undefined {
  const values = takesNothing(part) ? [] : valuesOf(part);
  return values?.every(isPrimitive) ? values : undefined;
}

function listsIn(parts: readonly Schema[], side: Side): ValueList[] {
  const enums = parts.map(side.roleOf).map((role) => (role?.kind === "enum" ? role : undefined));
  return parts.flatMap((part, i) => {
    const values = valuesIn(part);
    // A component is shared, so its fallback is marked on the reference, which is the part before it.
    const hasFallback = !!(enums[i]?.fallback || (parts[i - 1]?.$ref && enums[i - 1]?.fallback));
    return values ? [{ values: new Set(values), source: enums[i]?.source, hasFallback }] : [];
  });
}

/** People leave `type` out beside `properties` and `items`, and client generators read it in. */
function impliedType({ properties, required, additionalProperties, items }: Schema): string | undefined {
  if ((properties ?? required ?? additionalProperties) !== undefined) return "object";
  return items === undefined ? undefined : "array";
}

function typesIn(parts: readonly Schema[]): Type[] {
  const isStated = parts.some(({ type }) => type !== undefined);
  const lists = parts.flatMap((part) => {
    const type = isStated ? part.type : impliedType(part);
    return type === undefined ? [] : [[type].flat().map((name) => (name === "integer" ? "number" : name))];
  });
  // OpenAPI 3.0 has `nullable`, which often stands beside an `allOf` that names the type.
  const isNullable = parts.some(({ nullable }) => nullable === true);
  const types = JSON_TYPES.filter(
    (type) => (type === "null" && isNullable) || lists.every((list) => list.includes(type)),
  );
  if (!isStated) return types;
  const isFile = parts.some(({ format }) => format === "binary");
  const isBigint = parts.some((part) => part.format === "int64" || "x-minimum" in part);
  return types.map((type) => (type !== "string" ? type : isFile ? "file" : isBigint ? "bigint" : type));
}

/** Whether a part has no rule of its own, and only leads to other parts. */
const isOnlyLink = (part: Schema) =>
  Object.keys(part).every((keyword) => /^(\$ref|(all|any|one)Of|description|summary|default)$/.test(keyword));

export class Branch {
  readonly parts: readonly Schema[];
  readonly side: Side;
  readonly types: readonly Type[];
  /** The only values that fit, or `undefined` if it has no such list. */
  readonly values: readonly Primitive[] | undefined;
  readonly #lists: readonly ValueList[];
  readonly #fields = new Map<string, Branch[] | undefined>();

  constructor(parts: readonly Schema[], side: Side) {
    this.parts = parts;
    this.side = side;
    this.types = typesIn(parts);
    this.#lists = listsIn(parts, side);
    const [first] = this.#lists;
    const isInAll = (value: Primitive) => this.#lists.every(({ values }) => values.has(value));
    this.values = first && [...first.values].filter((value) => isInAll(value) && this.hasTypeOf(value));
  }

  /** Equal for two uses of one named schema. */
  get id(): string {
    return `${this.parts.filter((part) => !isOnlyLink(part)).map((part) => this.side.idOf(part))}`;
  }

  /** What its parts give for a keyword. */
  all(keyword: string): unknown[] {
    return this.parts.map((part) => part[keyword]).filter((value) => value !== undefined);
  }

  role<Kind extends Role["kind"]>(kind: Kind): Extract<Role, { kind: Kind }> | undefined {
    return this.parts.map(this.side.roleOf).find((role): role is Extract<Role, { kind: Kind }> => role?.kind === kind);
  }

  /** Whether it says nothing of the value's type, as `{}` does. */
  get isAnything(): boolean {
    return !this.values && this.types.length === JSON_TYPES.length && !this.all("type").length;
  }

  /** Whether it allows values of this type beyond those of a list. */
  isOpenTo(type: Type): boolean {
    const hasNoList = this.#lists.every(({ hasFallback }) => hasFallback);
    return hasNoList && this.types.includes(type);
  }

  hasTypeOf(value: Primitive): boolean {
    if (typeof value === "string" && this.types.includes("bigint")) return /^-?\d+$/.test(value);
    return this.types.some((type) => type === (value === null ? "null" : typeof value));
  }

  /** Whether each of its lists has a value. An enum of the mux also takes its aliases, and other cases under `ignoreCase`. */
  lists(value: Primitive): boolean {
    return this.#lists.every(
      ({ values, source, hasFallback }) => hasFallback || values.has(source?.table.find(value)?.name ?? value),
    );
  }

  /** The name that the mux reads this one as. */
  canonical(name: string): string {
    return this.#lists.map(({ source }) => source?.table.find(name)?.name).find(Boolean) ?? name;
  }

  /** The cache that its names come from, if that has not been filled. */
  get emptyCache(): AnyEnum | undefined {
    return this.#lists.find(({ source }) => source && !source.names.length)?.source;
  }

  /** The branches of what the parts say by `pick`, or `undefined` if none of them says anything. */
  #within(pick: (part: Schema) => unknown): Branch[] | undefined {
    const schemas = this.parts.map(pick).filter((schema) => schema !== undefined);
    return schemas.length ? this.side.branchesOf(...schemas) : undefined;
  }

  get fieldNames(): string[] {
    return [...new Set(this.all("properties").flatMap((properties) => entriesOf(properties).map(([name]) => name)))];
  }

  get required(): Set<string> {
    return new Set(this.all("required").flatMap(listOf).map(String));
  }

  /** A field that it names. In an intersection, zod closes each object, though each lets the other's fields by. */
  field(name: string): Branch[] | undefined {
    if (!this.#fields.has(name)) {
      const has = (properties: unknown): properties is Schema =>
        isRecord(properties) && Object.hasOwn(properties, name);
      const pick = ({ properties, additionalProperties }: Schema) =>
        has(properties) ? properties[name] : additionalProperties || undefined;
      this.#fields.set(name, this.all("properties").some(has) ? this.#within(pick) : undefined);
    }
    return this.#fields.get(name);
  }

  /** The keys of a record. */
  keys(): Branch[] | undefined {
    return this.#within(({ propertyNames }) => propertyNames);
  }

  /** The values of the fields that it does not name: none if it is strict, and `undefined` if it has no rule for them. */
  others(): Branch[] | undefined {
    const values = this.#within(({ additionalProperties }) => additionalProperties);
    if (this.keys()) return values ?? this.side.branchesOf();
    return values?.some(({ isAnything }) => isAnything) ? undefined : values;
  }

  /** The items of a list: those at one place in a tuple, or else the rest. */
  items(index = Infinity): Branch[] {
    return this.#within(({ prefixItems, items }) => listOf(prefixItems)[index] ?? items) ?? this.side.branchesOf();
  }

  get tupleLength(): number {
    return Math.max(0, ...this.all("prefixItems").map((items) => listOf(items).length));
  }
}

/** All the values of these branches, or `undefined` unless each lists its own. */
export function listedIn(branches: readonly Branch[] | undefined): Primitive[] | undefined {
  return branches?.every(({ values }) => values)
    ? [...new Set(branches.flatMap(({ values = [] }) => values))]
    : undefined;
}

/** The enum names among the values of these branches. */
export const namesIn = (branches: readonly Branch[]): string[] => [
  ...new Set(branches.flatMap(({ values = [] }) => values.filter((value) => typeof value === "string"))),
];
