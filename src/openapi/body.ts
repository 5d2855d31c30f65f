import { isRecord, isRequired, type JsonSchema, type Spec } from "../schema/index.ts";
import { toTextSection } from "../validation/index.ts";
import type { Components } from "./components.ts";
import { coerces, specsNamed } from "./probe.ts";
import { both, type Field, fieldsOf, objectOf, schemaOf } from "./schema.ts";
import { asText, isList } from "./text.ts";

const JSON_BODY = "application/json";
const FORM = "application/x-www-form-urlencoded";
const MULTIPART = "multipart/form-data";

/** The bodies of a request or a response, by media type. */
export type Content = Record<string, { schema: JsonSchema; encoding?: Record<string, object> }>;

/** An OpenAPI Request Body Object. */
export type RequestBody = { required: boolean; content: Content };

/** The JSON types that a schema or its parts name. None if it says nothing of them. */
function typesOf(schema: JsonSchema, components: Components, within: readonly unknown[] = []): unknown[] {
  if (schema.$ref && within.includes(schema.$ref)) return [];
  const { type, anyOf, oneOf, allOf = [] } = components.resolve(schema);
  const parts = (anyOf ?? oneOf ?? allOf) as JsonSchema[];
  return type ? [type].flat() : parts.flatMap((part) => typesOf(part, components, [...within, schema.$ref]));
}

/** A form can give a field that takes text, or a list of texts. */
function fitsForm({ name, schema }: Field, specs: readonly Spec[], components: Components): boolean {
  const list = isList(schema, components);
  const { items } = components.resolve(schema);
  const types = typesOf(list ? (isRecord(items) ? items : {}) : schema, components);
  if (!types.length || types.includes("string")) return true;
  if (!types.some((type) => type === "number" || type === "integer" || type === "boolean")) return false;
  const sample = types.includes("boolean") ? true : 1;
  return specs.every((spec) => coerces(spec, name, list ? [sample] : sample, list ? [`${sample}`] : `${sample}`));
}

/** Whether a schema is one object, or an intersection of objects, and so no union but that of variants. */
function isOneObject(schema: JsonSchema, components: Components): boolean {
  const { type, allOf } = components.resolve(schema);
  return Array.isArray(allOf) && !type
    ? allOf.every((part) => components.resolve(part).type === "object" || (!part.$ref && isOneObject(part, components)))
    : type === "object";
}

/** Whether a field is a file, or a list of them. */
function isFile({ schema }: Field, components: Components): boolean {
  const { format, items, anyOf } = components.resolve(schema);
  const parts = [items, anyOf].flat().filter(isRecord);
  return format === "binary" || parts.some((part) => part.format === "binary");
}

/** The fields of an object that a form can give. `undefined` if it cannot give one that is required. */
function formFields(specs: readonly Spec[], schema: JsonSchema, components: Components): Field[] | undefined {
  const all = fieldsOf(schema, components).map((field) => asText(field, components));
  // A body that needs a file can only be a form, so what it requires is shown there in any case.
  const needsFile = all.some((field) => field.required && isFile(field, components));
  const fields = all.filter((field) => (needsFile && field.required) || fitsForm(field, specs, components));
  return !fields.length || all.some((field) => field.required && !fields.includes(field)) ? undefined : fields;
}

/** A viewer would start an optional list of files with the text "string" in it, and send that. */
function withoutSample(field: Field, components: Components): Field {
  const isBlank = !field.required && isFile(field, components) && isList(field.schema, components);
  return isBlank ? { ...field, schema: { ...field.schema, examples: [[]] } } : field;
}

/** How a form writes a field, where its schema does not say. */
function encodingOf({ name, schema }: Field, specs: readonly Spec[], components: Components): object | undefined {
  const [types] = specs
    .flatMap((body) => specsNamed(body, name))
    .map((spec) => (spec.kind === "list" ? spec.item : spec))
    .flatMap((spec) => (spec.kind === "file" && spec.types ? [spec.types] : []));
  if (types) return { contentType: types.join(", ") };
  return isList(schema, components) ? { style: "form", explode: true } : undefined;
}

function contentOf(specs: readonly Spec[], json: JsonSchema, components: Components): Content {
  const isFlat = isOneObject(json, components) && specs.every((spec) => toTextSection("body", spec));
  const fields = isFlat && formFields(specs, json, components);
  if (!fields) return { [JSON_BODY]: { schema: json } };

  const { additionalProperties, oneOf, discriminator } = components.resolve(json);
  // A viewer draws a form from its properties, so variants list those of every branch, and the branches beside them.
  const variants =
    discriminator && Array.isArray(oneOf)
      ? oneOf.map((one) => formFields(specs, one, components)).flatMap((own) => (own ? objectOf(own) : []))
      : undefined;
  const encodings = fields.map((field) => [field.name, encodingOf(field, specs, components)]).filter(([, how]) => how);
  const form = {
    schema: {
      ...objectOf(fields.map((field) => withoutSample(field, components))),
      additionalProperties,
      oneOf: variants,
    },
    encoding: encodings.length ? Object.fromEntries(encodings) : undefined,
  };
  const files = fields.filter((field) => isFile(field, components));
  if (!files.length) return { [JSON_BODY]: { schema: json }, [FORM]: form };
  if (variants || files.some(({ required }) => required)) return { [MULTIPART]: form };
  // Without its files, the body may be JSON too.
  const others = fieldsOf(json, components).filter(({ name }) => !files.some((file) => file.name === name));
  return { [MULTIPART]: form, [JSON_BODY]: { schema: { ...objectOf(others), additionalProperties } } };
}

function needsBody(spec: Spec, schema: JsonSchema): boolean {
  // With no body, a shape's fields are all absent, which is fine if each of them may be.
  return isRequired(spec, "input") && (spec.kind !== "object" || !!spec.nullable || "required" in schema);
}

/** `specs` has the body of each of a route's validators. */
export function requestBodyOf(specs: readonly Spec[], components: Components): RequestBody | undefined {
  if (!specs.length) return undefined;
  const parts = specs.map((spec) => ({ spec, schema: schemaOf(spec, "input", components) }));
  const json = parts.map(({ schema }) => schema).reduce((a, b) => both(a, b, components));
  return {
    required: parts.some(({ spec, schema }) => needsBody(spec, schema)),
    content: contentOf(specs, json, components),
  };
}
