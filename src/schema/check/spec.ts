// A spec says all there is to say of one field, as data. Requests, responses and the document are each driven by it.
// It also carries the two things that differ by kind, how a value is read and what its JSON Schema is, so the code
// for a kind is loaded only by those who declare one.
//
// A field from a second installed copy of enumux brings its own spec, which then runs on this copy's walk. So the names
// of the members here are shared with every release since 0.2, and cannot change. That is why a Standard Schema's kind
// is "foreign", and why a validation error is reported by `refuse`.

import type { EnumIssue } from "../issue.ts";
import type { AnyEnum } from "../members/source.ts";
import type { JsonSchema, Side, StandardSchema } from "../standard.ts";
import type { Identities } from "./identity.ts";

/** An object or a list that is being filled. */
export type Target = Record<PropertyKey, unknown> | unknown[];

/** Where a validation error goes. It gives `undefined`, which is what `read` gives for an invalid value. */
export interface Report {
  refuse(issue: EnumIssue): undefined;
}

/** For a caller who needs only to know whether a value passes. */
export const QUIET: Report = { refuse: () => undefined };

/** The checks of other libraries' schemas that have not finished yet. */
export interface Pending {
  /** Resolves when all have finished, and their values and issues are in place. */
  settle(): Promise<void>;
}

/** Hears of each enum field. `value` is `undefined` if it was rejected, and `path` changes after the call. */
export type OnEnum = (source: AnyEnum, path: readonly PropertyKey[], given: unknown, value: unknown) => void;

/** What a spec that holds others asks of the walk over a value. */
export interface Walker extends Report {
  /** The keys that lead to the value in hand. */
  path: PropertyKey[];
  /** Whether there are as many issues as will be told, so that more work is wasted. */
  readonly full: boolean;
  readonly refusals: number;
  /** Whether it needs to hear of errors only. Telemetry makes it listen for each enum value too. */
  readonly onlyErrors?: boolean;
  /**
   * If anyone listens for enums: by place in `path`, what to tell them in place of a record's key, which is the client's
   * own text. That is the member's name, or `*` for a free key.
   */
  readonly declaredKeys?: Map<number, string> | undefined;
  pending: Pending | undefined;
  /** Made by the first unique list. */
  identities?: Identities;
  /** If anyone listens for enums: a listener whose paths start at the value in hand, and which may be called later. */
  listenerHere?(): OnEnum | undefined;
  refuse(issue: EnumIssue, ...keys: PropertyKey[]): undefined;
  read(spec: OwnSpec, given: unknown): unknown;
  put(spec: Spec, given: unknown, target: Target, key: PropertyKey, step?: PropertyKey): void;
}

export interface SchemaContext {
  readonly side: Side;
  readonly target: string;
  /** May replace the schema of any spec, before its modifiers are added. `build` gives the usual one. */
  bare?(spec: Spec, build: () => JsonSchema): JsonSchema;
}

interface Common {
  readonly optional?: boolean;
  readonly nullable?: boolean;
  readonly default?: unknown;
  readonly description?: string | undefined;
  /** Its JSON Schema, without the modifiers above. `root` is shared by all parts of one schema. */
  schema(context: SchemaContext, root: JsonSchema): JsonSchema;
}

interface Single extends Common {
  /** The canonical value, or `undefined` after a validation error. It never converts text. */
  read(value: unknown, report: Report): unknown;
}

interface Holder extends Common {
  read(value: unknown, walk: Walker): unknown;
}

export interface EnumSpec extends Single {
  readonly kind: "enum";
  readonly source: AnyEnum;
  /** The member that an undeclared name or id is read as. */
  readonly fallback?: string | undefined;
  read(value: unknown, report: Report): string | undefined;
}

export interface ScalarSpec extends Single {
  readonly kind: "string" | "integer" | "number" | "boolean" | "bigint" | "dateTime" | "file";
  /** Whether spaces around its text are dropped. */
  readonly trim: boolean;
  /** The value that some text stands for, if it stands for one. */
  readonly convert?: (text: string) => unknown;
  /** The format and the pattern of a string. */
  readonly format?: string | undefined;
  readonly pattern?: RegExp | undefined;
  /** The limits of a file. */
  readonly maxBytes?: number | undefined;
  readonly types?: readonly string[] | undefined;
}

export interface ListSpec extends Holder {
  readonly kind: "list";
  readonly item: Spec;
  readonly min: number;
  readonly max: number;
  readonly unique: boolean;
  /** The enum whose own list this is, as `Status.list()` and flags are. */
  readonly source?: AnyEnum | undefined;
  /** Set on flags: brings checked names to their one form. */
  readonly canonical?: ((names: string[]) => string[]) | undefined;
}

export interface ObjectSpec extends Holder {
  readonly kind: "object";
  readonly fields: readonly { readonly name: string; readonly spec: Spec }[];
  /** The name of its component in the OpenAPI document. */
  readonly name?: string | undefined;
  /** Whether an undeclared key in a request is a validation error. If not, it is dropped. */
  readonly strict?: boolean | undefined;
}

export interface VariantsSpec extends Holder {
  readonly kind: "variants";
  readonly name?: string | undefined;
  readonly tag: string;
  readonly source: AnyEnum;
  /** By member name. The tag is not among their fields. */
  readonly variants: ReadonlyMap<string, ObjectSpec>;
}

export interface RecordSpec extends Holder {
  readonly kind: "record";
  /** The enum that its keys are names of. A map with free keys has `key` instead. */
  readonly source: AnyEnum | undefined;
  readonly key?: ScalarSpec | undefined;
  readonly value: Spec;
}

/** A shape that is declared later, or that holds this one. */
export interface LazySpec extends Holder {
  readonly kind: "lazy";
  /** A named object or variants, perhaps inside lists and records. Call it only once all shapes are declared. */
  readonly target: () => OwnSpec;
}

/** Another library's schema. It may be asynchronous, so it puts its value in place itself. */
export interface StandardSpec extends Common {
  readonly kind: "foreign";
  readonly foreign: StandardSchema;
  /** The enums that stand within it by `zodEnum`. Call it only once all schemas are declared. */
  enums?(): AnyEnum[];
  put(given: unknown, walk: Walker, target: Target, key: PropertyKey): void;
}

/** The spec of an enum or a field. */
export type OwnSpec = EnumSpec | ScalarSpec | ListSpec | ObjectSpec | VariantsSpec | RecordSpec | LazySpec;

export type Spec = OwnSpec | StandardSpec;

/** Whether a spec is of a single value, which holds no other. */
export const isLeaf = (spec: Spec): spec is EnumSpec | ScalarSpec => spec.kind === "enum" || "trim" in spec;

/** The enum of a field that is one member, or a list of members. */
export function sourceOf(spec: Spec): AnyEnum | undefined {
  return spec.kind === "enum" || spec.kind === "list" ? spec.source : undefined;
}

/** The specs that stand directly within one. It does not look through `lazy`, so a recursion over it ends. */
export function partsOf(spec: Spec): Spec[] {
  switch (spec.kind) {
    case "list":
      return [spec.item];
    case "object":
      return spec.fields.map((field) => field.spec);
    case "variants":
      return [...spec.variants.values()];
    case "record":
      return [spec.value];
    default:
      return [];
  }
}

/** Whether a spec or any within it passes a test. It does not look through `lazy`. */
export const holds = (spec: Spec, test: (part: Spec) => boolean): boolean =>
  test(spec) || partsOf(spec).some((part) => holds(part, test));

/** Whether a spec is made of our own plain fields alone, which need none of the further checks at set-up. */
export function isSimple(spec: Spec): boolean {
  if (spec.kind === "object") return spec.fields.every((field) => isSimple(field.spec));
  if (spec.kind === "foreign" || spec.kind === "lazy" || spec.kind === "file") return false;
  return isLeaf(spec) || partsOf(spec).every(isSimple);
}

/** A spec and every other within it, at any depth and through `lazy`, each once. */
export function specsIn(spec: Spec, found = new Set<Spec>()): Set<Spec> {
  if (found.has(spec)) return found;
  found.add(spec);
  for (const part of spec.kind === "lazy" ? [spec.target()] : partsOf(spec)) specsIn(part, found);
  return found;
}

/** The enum that a spec reads by itself: as its value, its tag or its keys. */
export function ownEnumOf(spec: Spec): AnyEnum | undefined {
  return spec.kind === "enum" || spec.kind === "variants" || spec.kind === "record" ? spec.source : undefined;
}

/** Every enum within a spec, at any depth. One that is used twice may be listed twice. */
export function enumsOf(spec: Spec): AnyEnum[] {
  return [...specsIn(spec)].flatMap((part) => (part.kind === "foreign" ? part.enums?.() : ownEnumOf(part)) ?? []);
}
