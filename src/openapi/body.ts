import { isRequired, type JsonSchema, type Spec } from "../schema/index.ts";
import { outlineOfSpec, outlinesIn, toTextSection } from "../validation/index.ts";
import type { Components } from "./components.ts";
import { both, type Field, fieldsOf, objectOf } from "./fields.ts";
import { holdsFile, withFiles } from "./files.ts";
import { schemaOf } from "./schema.ts";
import { asText, isFile, isList, isNested } from "./text.ts";

const JSON_BODY = "application/json";
const FORM = "application/x-www-form-urlencoded";
const MULTIPART = "multipart/form-data";

/** The bodies of a request or a response, by media type. */
export type Content = Record<string, { schema: JsonSchema; encoding?: Record<string, object> }>;

/** An OpenAPI Request Body Object. */
export type RequestBody = { required: boolean; content: Content };

/** Whether a schema is one object, or an intersection of objects, and so no union but that of variants. */
function isOneObject(schema: JsonSchema, components: Components): boolean {
  const { type, allOf } = components.resolve(schema);
  return Array.isArray(allOf) && !type
    ? allOf.every((part) => components.resolve(part).type === "object" || (!part.$ref && isOneObject(part, components)))
    : type === "object";
}

/** The specs of a body's field. Several variants may each have it. */
function specsNamed(body: Spec, name: string): Spec[] {
  if (body.kind === "lazy") return specsNamed(body.target(), name);
  if (body.kind === "variants") return [...body.variants.values()].flatMap((variant) => specsNamed(variant, name));
  return body.kind === "object" ? body.fields.flatMap((field) => (field.name === name ? field.spec : [])) : [];
}

/** Writes one of the two kinds of form. */
class Form {
  readonly #specs: readonly Spec[];
  readonly #components: Components;
  readonly #isMultipart: boolean;

  constructor(specs: readonly Spec[], components: Components, isMultipart: boolean) {
    this.#specs = specs;
    this.#components = components;
    this.#isMultipart = isMultipart;
  }

  of(json: JsonSchema): Content[string] {
    const fields = this.#fieldsOf(json);
    const { additionalProperties, oneOf, discriminator } = this.#components.resolve(json);
    // A viewer draws a form from its properties, so variants list those of every branch, and the branches beside them.
    const variants =
      discriminator && Array.isArray(oneOf) ? oneOf.map((one) => objectOf(this.#fieldsOf(one))) : undefined;
    const encodings = fields.map((field) => [field.name, this.#encodingOf(field)]).filter(([, how]) => how);
    return {
      schema: { ...objectOf(fields.map((field) => this.#withoutSample(field))), additionalProperties, oneOf: variants },
      encoding: encodings.length ? Object.fromEntries(encodings) : undefined,
    };
  }

  /** Whether a field goes as JSON in one part, where it can say all that JSON can. */
  #isJson({ schema }: Field): boolean {
    return this.#isMultipart && isNested(schema, this.#components) && !holdsFile(schema, this.#components);
  }

  #fieldsOf(schema: JsonSchema): Field[] {
    return fieldsOf(schema, this.#components).map((field) => asText(field, this.#components, this.#isJson(field)));
  }

  /** A viewer would start an optional list of files with the text "string" in it, and send that. */
  #withoutSample(field: Field): Field {
    const { required, schema } = field;
    const isBlank = !required && isFile(schema, this.#components) && isList(schema, this.#components);
    return isBlank ? { ...field, schema: { ...schema, examples: [[]] } } : field;
  }

  /** How a field is written, where its schema does not say. */
  #encodingOf(field: Field): object | undefined {
    const [types] = this.#specs
      .flatMap((body) => specsNamed(body, field.name))
      .map((spec) => (spec.kind === "list" ? spec.item : spec))
      .flatMap((spec) => (spec.kind === "file" && spec.types ? [spec.types] : []));
    if (types) return { contentType: types.join(", ") };
    if (this.#isJson(field)) return { contentType: JSON_BODY };
    if (isNested(field.schema, this.#components)) return { style: "deepObject", explode: true };
    return isList(field.schema, this.#components) ? { style: "form", explode: true } : undefined;
  }
}

function contentOf(specs: readonly Spec[], json: JsonSchema, forms: boolean, components: Components): Content {
  const asJson = { [JSON_BODY]: { schema: json } };
  const hasFile = holdsFile(json, components);
  if (!(forms || hasFile) || !specs.every((spec) => toTextSection("body", spec))) return asJson;
  // The fields of a union's branches cannot be listed as one form.
  if (!isOneObject(json, components)) return hasFile ? { [MULTIPART]: { schema: json } } : asJson;
  const fields = fieldsOf(json, components);
  const form = new Form(specs, components, hasFile).of(json);
  if (!hasFile) return fields.length ? { ...asJson, [FORM]: form } : asJson;

  const others = fields.filter(({ schema }) => !holdsFile(schema, components));
  const { additionalProperties, discriminator } = components.resolve(json);
  if (discriminator || fields.some((field) => field.required && !others.includes(field))) return { [MULTIPART]: form };
  // Without its files, the body may be JSON too.
  return { [MULTIPART]: form, [JSON_BODY]: { schema: { ...objectOf(others), additionalProperties } } };
}

function bodySchemaOf(spec: Spec, components: Components): JsonSchema {
  const schema = schemaOf(spec, "input", components);
  const outline = outlineOfSpec(spec);
  return outlinesIn(outline).some(({ file }) => file) ? withFiles(schema, outline, components) : schema;
}

function needsBody(spec: Spec, schema: JsonSchema): boolean {
  if (spec.kind === "lazy") return isRequired(spec, "input") && needsBody(spec.target(), schema);
  // With no body, a shape's fields are all absent, which is fine if each of them may be.
  return isRequired(spec, "input") && (spec.kind !== "object" || !!spec.nullable || "required" in schema);
}

/** `specs` has the body of each of a route's validators. `forms` lists a URL-encoded form beside JSON. */
export function requestBodyOf(specs: readonly Spec[], forms: boolean, components: Components): RequestBody | undefined {
  if (!specs.length) return undefined;
  const parts = specs.map((spec) => ({ spec, schema: bodySchemaOf(spec, components) }));
  const json = parts.map(({ schema }) => schema).reduce((a, b) => both(a, b, components));
  return {
    required: parts.some(({ spec, schema }) => needsBody(spec, components.resolve(schema))),
    content: contentOf(specs, json, forms, components),
  };
}
