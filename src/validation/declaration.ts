// Reads the options of `validate`, and rejects a field that cannot work in its place.

import { checkOptions, type Rule, rules, SetupError } from "../http/index.ts";
import { partsOf, type Registry, type Shape, type Spec, type StandardSchema, toSpec } from "../schema/index.ts";
import { type Section, type TextSection, toField, toTextSection } from "./text/section.ts";

/** The fields of a path, a query or the headers, or one schema for them all. A string is the type name of an enum. */
type TextShape = StandardSchema | { readonly [name: string]: StandardSchema | string };

/** The fields to check in each part of a request. */
export interface ValidateOptions {
  readonly params?: TextShape;
  readonly query?: TextShape;
  readonly headers?: TextShape;
  /** JSON, or a form, URL-encoded or multipart, if no shape in it is nested. */
  readonly body?: Shape;
  /** The most bytes of body for this route, files included, in place of the mux's `bodyLimit`. */
  readonly bodyLimit?: number | undefined;
  /** Where a field that is a type name is looked up. */
  readonly registry?: Registry;
}

export interface Declaration {
  readonly specs: ReadonlyMap<Section, Spec>;
  readonly params: TextSection | undefined;
  readonly query: TextSection | undefined;
  readonly headers: TextSection | undefined;
  readonly body: Spec | undefined;
  /** The body as a form, if it can be one. */
  readonly form: TextSection | undefined;
}

export const REGISTRY: Rule = ["an EnumRegistry", (value) => typeof (value as Registry | null)?.has === "function"];

// `toSpec` says what is wrong with a shape, and where.
const SHAPE: Rule = ["a shape", () => true];

const SECTIONS = ["params", "query", "headers", "body"] as const;

const refuse = (message: string) => new SetupError("invalid_field", message);

export const holdsFile = (spec: Spec): boolean => spec.kind === "file" || partsOf(spec).some(holdsFile);

/** Says what keeps a shape from being written as text. */
function notText(section: Section, spec: Spec): string {
  const fields = spec.kind === "object" ? spec.fields : [];
  const nested = fields.find((field) => !toField(section, field.name, field.spec));
  const which = nested ? `, but ${section}.${nested.name} is` : "";
  return `takes fields by name, with none nested${which}. For a list, use Status.list().`;
}

function textSection(section: Section, spec: Spec | undefined): TextSection | undefined {
  if (!spec) return undefined;
  if (holdsFile(spec)) throw refuse(`${section} cannot hold a file(). Files come in the body, as a multipart form.`);
  const text = toTextSection(section, spec);
  if (!text) throw refuse(`${section} ${notText(section, spec)}`);
  return text;
}

export function toDeclaration(options: ValidateOptions): Declaration {
  checkOptions("validate", options, {
    params: SHAPE,
    query: SHAPE,
    headers: SHAPE,
    body: SHAPE,
    bodyLimit: rules.count,
    registry: REGISTRY,
  });
  const { registry } = options;
  const given = SECTIONS.filter((section) => options[section] !== undefined);
  const specs = new Map(given.map((section) => [section, toSpec(options[section], section, { registry, refuse })]));
  const body = specs.get("body");
  const form = body && toTextSection("body", body);
  if (body && !form && holdsFile(body)) {
    throw refuse(`body holds a file(), so it is a form, and a form ${notText("body", body)}`);
  }
  return {
    specs,
    params: textSection("params", specs.get("params")),
    query: textSection("query", specs.get("query")),
    headers: textSection("headers", specs.get("headers")),
    body,
    form,
  };
}
