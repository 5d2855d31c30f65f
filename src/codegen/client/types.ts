// Turns a JSON Schema of the document into a TypeScript type. It names no global type, such as `Record` or `Array`,
// since an enum may have that name.

import type { Contract } from "../../openapi/index.ts";
import { componentOf, isRecord, listOf, takesNothing, valuesOf } from "../../schema/index.ts";
import { entriesOf, type Schema } from "../openapi-json.ts";
import { quote } from "../text.ts";
import { block, grouped, intersection, property, spell, UNKNOWN, type Union, union } from "./syntax.ts";

/** The variable of a mapped type, which would hide a type of the same name. */
export const KEY = "$key";

/** Any string. Beside a plain `string`, the compiler would forget the known names, and an editor would not offer them. */
const FUTURE_NAME = "(string & {})";

/** Stands for the tag of a variant that is yet to be added. As `string`, it would stop the others from narrowing. */
const FUTURE_TAG = '"%future"';

const isPrimitive = (value: unknown) => value === null || typeof value !== "object";

const literal = (value: unknown) => (typeof value === "string" ? quote(value) : `${value}`);

export class Types {
  readonly #contract: Contract;
  readonly #names: ReadonlyMap<string, string>;
  readonly #upload: () => string;
  readonly #nonEmptyLists: boolean;

  /** `names` has the type of each component, and `upload` gives that of a file. With `nonEmptyLists`, `minItems` rules out `[]`. */
  constructor(
    contract: Contract,
    names: ReadonlyMap<string, string>,
    upload: () => string,
    { nonEmptyLists = false } = {},
  ) {
    this.#contract = contract;
    this.#names = names;
    this.#upload = upload;
    this.#nonEmptyLists = nonEmptyLists;
  }

  /** A schema with what it refers to written in. */
  resolve(schema: unknown): Schema {
    if (!isRecord(schema)) return {};
    return { ...this.#contract.document.components.schemas[componentOf(schema) ?? ""], ...schema };
  }

  /** The type of a component. TypeScript rejects one that holds itself outside any object or list. */
  ofComponent(name: string): Union {
    const { schemas } = this.#contract.document.components;
    const reached = new Set<string>();
    const visit = (schema: unknown): void => {
      if (!isRecord(schema)) return;
      const target = componentOf(schema);
      if (target !== undefined && !reached.has(target)) {
        reached.add(target);
        visit(schemas[target]);
      }
      for (const part of [schema.anyOf, schema.oneOf, schema.allOf].flatMap(listOf)) visit(part);
    };
    visit(schemas[name]);
    return reached.has(name) ? UNKNOWN : this.of(schemas[name]);
  }

  of(schema: unknown): Union {
    if (!isRecord(schema)) return schema === false ? [] : UNKNOWN;
    if (takesNothing(schema)) return [];
    const named = this.#names.get(componentOf(schema) ?? "");
    return intersection([
      // Each of the variants has their tag, so the union need not say it again.
      named ? [named] : schema.discriminator && schema.oneOf ? UNKNOWN : this.#own(schema),
      ...listOf(schema.allOf).map((part) => this.of(part)),
      ...[schema.anyOf, schema.oneOf]
        .filter(Array.isArray)
        .map((options) => union(options.map((option) => this.of(option)))),
    ]);
  }

  /** What a schema says by itself, apart from the schemas that it combines. */
  #own(schema: Schema): Union {
    const role = this.#contract.roleOf(schema)?.kind;
    if (role === "future name") return [FUTURE_NAME];
    if (role === "future tag") return [FUTURE_TAG];
    const values = valuesOf(schema);
    if (values?.every(isPrimitive)) return union([values.map(literal)]);
    const type = schema.type ?? (schema.properties ? "object" : undefined);
    return type === undefined ? UNKNOWN : union([type].flat().map((name) => this.#ofType(name, schema)));
  }

  #ofType(type: unknown, schema: Schema): Union {
    switch (type) {
      case "string":
        return [schema.format === "binary" ? this.#upload() : "string"];
      case "integer":
      case "number":
        return ["number"];
      case "boolean":
      case "null":
        return [type];
      case "array":
        return [this.#list(schema)];
      case "object":
        return [this.#object(schema)];
      default:
        return UNKNOWN;
    }
  }

  #list({ items, prefixItems, minItems }: Schema): string {
    const rest = `${grouped(this.of(items))}[]`;
    if (!Array.isArray(prefixItems))
      return this.#nonEmptyLists && minItems ? `[${spell(this.of(items))}, ...${rest}]` : rest;
    const first = prefixItems.map((item, i) =>
      i < Number(minItems ?? Infinity) ? spell(this.of(item)) : `${grouped(this.of(item))}?`,
    );
    return `[${[...first, ...(items ? [`...${rest}`] : [])].join(", ")}]`;
  }

  #object(schema: Schema): string {
    const { additionalProperties, patternProperties, propertyNames } = schema;
    const required = listOf(schema.required);
    const patterned = entriesOf(patternProperties).map(([, value]) => value);
    const others = patterned.length ? { anyOf: [...patterned, additionalProperties ?? false] } : additionalProperties;

    const fields = new Map(entriesOf(schema.properties));
    for (const name of required) if (!fields.has(`${name}`)) fields.set(`${name}`, others || true);
    const members = Array.from(fields, ([name, field]) =>
      property(name, spell(this.of(field)), { required: required.includes(name), about: isRecord(field) ? field : {} }),
    );
    const keys = this.#keys(propertyNames);
    if (members.length) {
      // An index signature has to admit the named properties too.
      return block(others && !keys ? [...members, "[key: string]: unknown;"] : members);
    }
    const value = spell(this.of(others));
    return block([keys ? `[${KEY} in ${spell(keys)}]?: ${value};` : `[key: string]: ${value};`]);
  }

  /** The type of an object's keys, if they are drawn from a list of names. */
  #keys(propertyNames: unknown): Union | undefined {
    const options = listOf(this.resolve(propertyNames).anyOf);
    const isNames = (schema: unknown) => listOf(this.resolve(schema).enum).some((name) => typeof name === "string");
    return isNames(propertyNames) || options.some(isNames) ? this.of(propertyNames) : undefined;
  }
}
