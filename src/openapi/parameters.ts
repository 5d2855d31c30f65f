import { isRecord, type JsonSchema, type Spec } from "../schema/index.ts";
import type { Components } from "./components.ts";
import type { Declared } from "./declared.ts";
import { branchesOf, type Field, fieldsOf, joinFields } from "./fields.ts";
import type { Wildcard } from "./paths.ts";
import { schemaOf } from "./schema.ts";
import { asText, isList, isNested } from "./text.ts";

/** An OpenAPI Parameter Object. */
export type Parameter = {
  name: string;
  in: "path" | "query" | "header";
  required: boolean;
  description?: string;
  deprecated?: boolean;
  style?: "form" | "simple" | "deepObject";
  explode?: boolean;
  schema: JsonSchema;
};

/** The parameters that go together in one variant. */
export type Variant = Pick<Parameter, "name" | "in" | "required" | "schema">[];

/** Past this many, the notes on members would bury the parameter. They are still in the component. */
const MAX_NOTES = 20;

/** Viewers show a parameter's own description beside its input, and nothing of an enum's extensions. */
function explain(schema: JsonSchema, components: Components): string | undefined {
  const own = components.resolve(schema);
  const value = isRecord(own.items) ? components.resolve(own.items) : own;
  const column = (keyword: string) => (value[keyword] ?? []) as (string | boolean)[];
  const notes = column("enum").flatMap((name, i) => {
    const deprecated = column("x-enum-deprecated")[i];
    const warning = deprecated && (deprecated === true ? "(deprecated)" : `(deprecated: ${deprecated})`);
    const note = [column("x-enum-descriptions")[i], warning].filter(Boolean).join(" ");
    return note ? `- ${name}: ${note}` : [];
  });
  const parts = [own.description ?? value.description, notes.length <= MAX_NOTES && notes.join("\n")];
  return parts.filter(Boolean).join("\n\n") || undefined;
}

function styleOf(
  place: Parameter["in"],
  schema: JsonSchema,
  components: Components,
): Pick<Parameter, "style" | "explode"> {
  if (place === "query" && isNested(schema, components)) return { style: "deepObject", explode: true };
  if (!isList(schema, components)) return {};
  // In a query, `s=a&s=b`: the one spelling that every client writes, and in which a name may hold a comma.
  return place === "query" ? { style: "form", explode: true } : { style: "simple", explode: false };
}

function toParameter(place: Parameter["in"], field: Field, components: Components): Parameter {
  const { name, required, schema } = asText(field, components);
  return {
    name,
    in: place,
    required,
    description: explain(schema, components),
    deprecated: components.resolve(schema).deprecated === true || undefined,
    ...styleOf(place, schema, components),
    schema,
  };
}

export function parametersOf(
  { inputs }: Declared,
  wildcards: readonly Wildcard[],
  components: Components,
): Parameter[] {
  const fields = (specs: readonly Spec[], keyOf?: (name: string) => string) =>
    joinFields(
      specs.flatMap((spec) => fieldsOf(schemaOf(spec, "input", components), components)),
      components,
      keyOf,
    );
  // The path decides which params there are: a group's validator may name one that this route lacks.
  const params = fields(inputs.params);
  const inPath = wildcards.map(({ name, shownAs, rest }) => {
    const schema = params.find((field) => field.name === name)?.schema ?? { type: "string" };
    const parameter = toParameter("path", { name: shownAs, schema, required: true }, components);
    if (rest) parameter.description ??= "The rest of the path. It may hold slashes.";
    return parameter;
  });
  return [
    ...inPath,
    ...fields(inputs.query).map((field) => toParameter("query", field, components)),
    ...fields(inputs.headers, (name) => name.toLowerCase()).map((field) => toParameter("header", field, components)),
  ];
}

/** A parameter takes what any variant takes. This says which takes what, for `enumux check --clients`. */
export function variantsOf({ inputs }: Declared, wildcards: readonly Wildcard[], components: Components): Variant[] {
  const inPlace = (place: Parameter["in"], specs: readonly Spec[]) =>
    specs
      .map((spec) => branchesOf(schemaOf(spec, "input", components), components))
      .flatMap((branches) => (branches.length > 1 ? branches : []))
      .map((branch) =>
        fieldsOf(branch, components).flatMap(({ name: own, required, schema }) => {
          const name = place === "path" ? wildcards.find((wildcard) => wildcard.name === own)?.shownAs : own;
          return name === undefined ? [] : { name, in: place, required, schema };
        }),
      );
  return [...inPlace("path", inputs.params), ...inPlace("query", inputs.query), ...inPlace("header", inputs.headers)];
}
