import {
  type AnyEnum,
  type EnumIssue,
  type EnumSpec,
  enumSpec,
  excerpt,
  Field,
  fieldIssue,
  type Input,
  isEnum,
  isKeyed,
  isSchema,
  type JsonSchema,
  MAX_ITEMS,
  type Output,
  partSchema,
  reject,
  type ScalarSpec,
  type Sendable,
  type Spec,
  show,
  toSpec,
  type Walker,
  wrongType,
} from "../schema/index.ts";
import type { FieldShape } from "./object.ts";
import { checkFieldOptions, type FieldOptions } from "./options.ts";

type Some<E extends AnyEnum, Value> = { [Name in E["names"][number]]?: Value };

function readNamed(source: AnyEnum, spec: Spec, value: Record<string, unknown>, walk: Walker): unknown {
  const values: Record<string, unknown> = {};
  const seen = new Set<string>();
  for (const key of Object.keys(value)) {
    if (walk.full) break;
    // JSON has no `undefined`. In code it is a key that is left out.
    if (value[key] === undefined) continue;
    const name = source.table.find(key)?.name;
    if (name === undefined) {
      walk.refuse(source.table.issue(key), `${excerpt(key)}`);
    } else if (seen.has(name)) {
      walk.refuse({ code: "repeated", received: excerpt(key), message: `${show(name)} is repeated.` }, key);
    } else {
      seen.add(name);
      // Assigning to this name would set the prototype, unless the object has such a property of its own.
      if (name === "__proto__")
        Object.defineProperty(values, name, { writable: true, enumerable: true, configurable: true });
      walk.declaredKeys?.set(walk.path.length, name);
      walk.put(spec, value[key], values, name, key);
    }
  }
  walk.declaredKeys?.delete(walk.path.length);
  return values;
}

function readFree(keySpec: ScalarSpec, spec: Spec, value: Record<string, unknown>, walk: Walker): unknown {
  const keys = Object.keys(value);
  if (keys.length > MAX_ITEMS) {
    return walk.refuse(fieldIssue("too_many", `Expected at most ${MAX_ITEMS} entries, got ${keys.length}.`, value));
  }
  const values: Record<string, unknown> = {};
  walk.declaredKeys?.set(walk.path.length, "*");
  for (const key of keys) {
    if (walk.full) break;
    // `__proto__` is dropped, as it is from any JSON body. It would set the prototype of whatever the map is copied to.
    if (key === "__proto__" || value[key] === undefined) continue;
    const step = `${excerpt(key)}`;
    const refuse = (issue: EnumIssue) =>
      walk.refuse({ ...issue, message: `The key is not valid. ${issue.message}` }, step);
    if (keySpec.read(key, { refuse }) !== undefined) walk.put(spec, value[key], values, key, step);
  }
  walk.declaredKeys?.delete(walk.path.length);
  return values;
}

function toKeySpec(keys: unknown): EnumSpec | ScalarSpec {
  if (isEnum(keys)) return enumSpec(keys);
  const spec = isSchema(keys) ? toSpec(keys, "record") : undefined;
  if (spec?.kind === "string" && !spec.optional && !spec.nullable && spec.default === undefined) return spec;
  return reject("record", keys, "an enum. Write record(Enum, shape). For free keys, write record(string(), shape)");
}

/** An object whose keys are some of an enum's names, each with a value of this shape. */
export function record<E extends AnyEnum, const S extends FieldShape>(
  source: E,
  shape: S,
  options?: FieldOptions,
): Field<Some<E, Output<S>>, Some<E, Input<S>>, Some<E, Sendable<S>>>;
/** A map with any keys that `string(...)` takes, each with a value of this shape. A request may have 1,000 entries. */
export function record<const S extends FieldShape>(
  keys: Field<string, string, string>,
  shape: S,
  options?: FieldOptions,
): Field<Record<string, Output<S>>, Record<string, Input<S>>, Record<string, Sendable<S>>>;
export function record(keys: unknown, shape: unknown, options: FieldOptions = {}): Field<unknown> {
  const keySpec = toKeySpec(keys);
  checkFieldOptions("record", options);
  const source = keySpec.kind === "enum" ? keySpec.source : undefined;
  const valueSpec = toSpec(shape, `record(${source?.typeName ?? "string()"})`);
  return new Field({
    kind: "record",
    description: options.description,
    source,
    key: keySpec.kind === "enum" ? undefined : keySpec,
    value: valueSpec,
    read(value, walk) {
      if (!isKeyed(value)) return walk.refuse(wrongType("an object", value));
      if (keySpec.kind === "enum") return readNamed(keySpec.source, valueSpec, value, walk);
      return readFree(keySpec, valueSpec, value, walk);
    },
    schema(context, root) {
      const schema: JsonSchema = { type: "object" };
      // OpenAPI 3.0 has no such keyword.
      if (context.target !== "openapi-3.0") schema.propertyNames = partSchema(keySpec, context, root);
      schema.additionalProperties = partSchema(valueSpec, context, root);
      if (!source && context.side === "input") schema.maxProperties = MAX_ITEMS;
      return schema;
    },
  });
}
