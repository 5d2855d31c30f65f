import { isRecord, type JsonSchema, type Node, toTextSection } from "../validation/index.ts";
import type { Components } from "./components.ts";
import { coerces, isRequired } from "./probe.ts";
import { both, type Field, fieldsOf, objectOf, schemaOf } from "./schema.ts";
import { asText, isList } from "./text.ts";

/** The bodies of a request or an answer, by media type. */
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
function fitsForm({ name, schema }: Field, nodes: readonly Node[], components: Components): boolean {
  const list = isList(schema, components);
  const { items } = components.resolve(schema);
  const types = typesOf(list ? (isRecord(items) ? items : {}) : schema, components);
  if (!types.length || types.includes("string")) return true;
  if (!types.some((type) => type === "number" || type === "integer" || type === "boolean")) return false;
  const sample = types.includes("boolean") ? true : 1;
  return nodes.every((node) => coerces(node, name, list ? [sample] : sample, list ? [`${sample}`] : `${sample}`));
}

/** Whether a schema is one object, or an intersection of objects, and so no union. */
function isObject(schema: JsonSchema, components: Components): boolean {
  const { type, allOf } = components.resolve(schema);
  return Array.isArray(allOf) && !type
    ? allOf.every((part) => components.resolve(part).type === "object" || (!part.$ref && isObject(part, components)))
    : type === "object";
}

/** `undefined` if no form could pass, or if its fields alone do not say which would. */
function formOf(nodes: readonly Node[], json: JsonSchema, components: Components): Content[string] | undefined {
  if (!isObject(json, components) || !nodes.every((node) => toTextSection("body", node))) return undefined;
  const all = fieldsOf(json, components).map((field) => asText(field, components));
  const fields = all.filter((field) => fitsForm(field, nodes, components));
  if (!fields.length || all.some((field) => field.required && !fields.includes(field))) return undefined;
  const lists = fields.filter(({ schema }) => isList(schema, components));
  return {
    schema: { ...objectOf(fields), additionalProperties: components.resolve(json).additionalProperties },
    ...(lists.length > 0 && {
      encoding: Object.fromEntries(lists.map(({ name }) => [name, { style: "form", explode: true }])),
    }),
  };
}

/** `nodes` has the body of each of a route's validators. */
export function requestBodyOf(nodes: readonly Node[], components: Components): RequestBody | undefined {
  if (!nodes.length) return undefined;
  const parts = nodes.map((node) => ({ node, schema: schemaOf(node, "input", components) }));
  const json = parts.map(({ schema }) => schema).reduce((a, b) => both(a, b, components));
  const form = formOf(nodes, json, components);
  return {
    // With no body, a shape's fields are all absent, which is fine if each of them may be.
    required: parts.some(({ node, schema }) =>
      node.kind === "object" ? "required" in schema : isRequired(node, "input", schema),
    ),
    content: { "application/json": { schema: json }, ...(form && { "application/x-www-form-urlencoded": form }) },
  };
}
