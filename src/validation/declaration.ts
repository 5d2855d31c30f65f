// Reads the options of `validate`, and rejects a field that cannot work in its place.

import { checkOptions, type Rule, rules, SetupError } from "../http/index.ts";
import {
  isSimple,
  mistakeInLazyDefaults,
  type Registry,
  type Shape,
  type Spec,
  type StandardSchema,
  specsIn,
  toSpec,
} from "../schema/index.ts";
import { isFlat, type Section, type TextSection, toTextSection } from "./text/section.ts";

/** The fields of a path, a query or the headers, or one schema for them all. A string is the type name of an enum. */
type TextShape = StandardSchema | { readonly [name: string]: StandardSchema | string };

/** The fields to check in each part of a request. */
export interface ValidateOptions {
  readonly params?: TextShape;
  readonly query?: TextShape;
  readonly headers?: TextShape;
  /** JSON, or a form, URL-encoded or multipart. */
  readonly body?: Shape;
  /** `"exact"` reads free text in the query and a form as it was sent: not trimmed, not split at commas, and with blanks kept. */
  readonly text?: "exact" | undefined;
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
}

export const REGISTRY: Rule = ["an EnumRegistry", (value) => typeof (value as Registry | null)?.has === "function"];

// `toSpec` says what is wrong with a shape, and where.
export const SHAPE: Rule = ["a shape", () => true];

const SECTIONS = ["params", "query", "headers", "body"] as const;

const invalid = (message: string) => new SetupError("invalid_field", message);

/** The spec of a shape that a route declares. A mistake throws a `SetupError`, in which `where` names the shape. */
export function specOf(shape: unknown, where: string, registry?: Registry): Spec {
  const spec = toSpec(shape, where, { registry, toError: invalid });
  const mistake = !isSimple(spec) && mistakeInLazyDefaults(spec);
  if (mistake) throw invalid(`${where} holds a lazy() whose default is not valid. ${mistake}`);
  return spec;
}

export const holdsFile = (spec: Spec): boolean =>
  !isSimple(spec) && [...specsIn(spec)].some(({ kind }) => kind === "file");

/** Says what keeps a shape from being written as text. */
function notText(section: Section, spec: Spec): string {
  if (section === "query" || section === "body") return "takes fields by name, such as { status: Status }.";
  const nested = spec.kind === "object" && spec.fields.find((field) => !isFlat(field.spec));
  const which = nested ? `, but ${section}.${nested.name} is nested` : "";
  return `takes fields by name, with none nested${which}. Nested values go in the query or the body. For a list, use Status.list().`;
}

function textSection(section: Section, spec: Spec | undefined): TextSection | undefined {
  if (!spec) return undefined;
  if (holdsFile(spec)) throw invalid(`${section} cannot hold a file(). Files come in the body, as a multipart form.`);
  const text = toTextSection(section, spec);
  if (!text) throw invalid(`${section} ${notText(section, spec)}`);
  return text;
}

export function toDeclaration(options: ValidateOptions): Declaration {
  checkOptions("validate", options, {
    params: SHAPE,
    query: SHAPE,
    headers: SHAPE,
    body: SHAPE,
    text: ['"exact"', (value) => value === "exact"],
    bodyLimit: rules.count,
    registry: REGISTRY,
  });
  const { registry } = options;
  const given = SECTIONS.filter((section) => options[section] !== undefined);
  const specs = new Map(given.map((section) => [section, specOf(options[section], section, registry)]));
  const body = specs.get("body");
  if (body && holdsFile(body) && !toTextSection("body", body)) {
    throw invalid(`body holds a file(), so it is a form, and a form ${notText("body", body)}`);
  }
  return {
    specs,
    params: textSection("params", specs.get("params")),
    query: textSection("query", specs.get("query")),
    headers: textSection("headers", specs.get("headers")),
    body,
  };
}
