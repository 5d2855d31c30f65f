import {
  type AnyEnum,
  enumSpec,
  excerpt,
  Field,
  type Input,
  isEnum,
  isKeyed,
  type JsonSchema,
  type Output,
  partSchema,
  reject,
  type Sendable,
  show,
  toSpec,
  wrongType,
} from "../schema/index.ts";
import type { FieldShape } from "./object.ts";
import { checkFieldOptions, type FieldOptions } from "./options.ts";

type Some<E extends AnyEnum, Value> = { [Name in E["names"][number]]?: Value };

/** An object whose keys are some of an enum's names, each with a value of this shape. */
export function record<E extends AnyEnum, const S extends FieldShape>(
  source: E,
  shape: S,
  options: FieldOptions = {},
): Field<Some<E, Output<S>>, Some<E, Input<S>>, Some<E, Sendable<S>>> {
  if (!isEnum(source)) reject("record", source, "an enum. Write record(Enum, shape)");
  checkFieldOptions("record", options);
  const valueSpec = toSpec(shape, `record(${source.typeName})`);
  const keySpec = enumSpec(source);
  return new Field({
    kind: "record",
    description: options.description,
    source,
    value: valueSpec,
    read(value, walk) {
      if (!isKeyed(value)) return walk.refuse(wrongType("an object", value));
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
          walk.put(valueSpec, value[key], values, name, key);
        }
      }
      return values;
    },
    schema(context, root) {
      const schema: JsonSchema = { type: "object" };
      // OpenAPI 3.0 has no such keyword.
      if (context.target !== "openapi-3.0") schema.propertyNames = partSchema(keySpec, context, root);
      schema.additionalProperties = partSchema(valueSpec, context, root);
      return schema;
    },
  });
}
