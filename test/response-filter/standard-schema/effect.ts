import { toStandardJSONSchemaV1, toStandardSchemaV1 } from "effect/Schema";

/** An Effect schema as a Standard Schema with a JSON Schema. */
export const fromEffect = (schema) => toStandardJSONSchemaV1(toStandardSchemaV1(schema));
