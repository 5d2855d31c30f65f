// JSON Schema cannot say that a list of names is an enum with aliases, or that a branch only waits for members to come.
// The command has to know, so its own copy of the document has a mark on each such schema. No published one does.

import type { AnyEnum, JsonSchema } from "../schema/index.ts";

export type Role =
  /** Names of this enum. With `fallback`, a request may send any other too. */
  | { readonly kind: "enum"; readonly source: AnyEnum; readonly fallback?: boolean }
  /** What a response may hold once an extensible enum has grown: another name, a variant of it, and that one's tag. */
  | { readonly kind: "future name" | "future variant" | "future tag" }
  /** A part of another library's schema that has no JSON Schema form, so it takes less than it seems to. */
  | { readonly kind: "opaque" }
  /** A string whose pattern JSON Schema cannot state. */
  | { readonly kind: "pattern"; readonly pattern: RegExp }
  /** A problem document, whose `status` is that of the response. */
  | { readonly kind: "problem" };

const MARK = "x-enumux-role";

/** Equal for two roles that say the same, apart from their enums. */
function keyOf(role: Role): string {
  if (role.kind === "pattern") return `pattern ${role.pattern}`;
  return role.kind === "enum" && role.fallback ? "enum with fallback" : role.kind;
}

export class Roles {
  readonly #all: Role[] = [];
  /** The marks by enum, and then by the rest of the role. */
  readonly #marks = new Map<AnyEnum | undefined, Map<string, number>>();

  /** Equal roles get equal marks, so that schemas which say the same still count as one. */
  mark(schema: JsonSchema, role: Role): JsonSchema {
    const source = role.kind === "enum" ? role.source : undefined;
    const marks = this.#marks.get(source) ?? new Map<string, number>();
    const mark = marks.get(keyOf(role)) ?? this.#all.push(role) - 1;
    this.#marks.set(source, marks.set(keyOf(role), mark));
    return { ...schema, [MARK]: mark };
  }

  readonly of = (schema: Readonly<JsonSchema>): Role | undefined => {
    const mark = schema[MARK];
    return typeof mark === "number" ? this.#all[mark] : undefined;
  };
}
