// JSON Schema cannot say that a list of names is an enum with aliases, or that a branch only waits for members to come.
// The command has to know, so its own copy of the document has a mark on each such schema. No published one does.

import type { AnyEnum, JsonSchema } from "../schema/index.ts";

export type Role =
  /** Names of this enum. With `fallback`, a request may send any other too. */
  | { readonly kind: "enum"; readonly source: AnyEnum; readonly fallback?: boolean }
  /** What a response may hold once an extensible enum has grown: another name, a variant of it, and that one's tag. */
  | { readonly kind: "future name" | "future variant" | "future tag" }
  /** A problem document, whose `status` is that of the response. */
  | { readonly kind: "problem" };

const MARK = "x-enumux-role";

export class Roles {
  readonly #all: Role[] = [];

  /** Equal roles get equal marks, so that schemas which say the same still count as one. */
  mark(schema: JsonSchema, role: Role): JsonSchema {
    const isSame = (other: Role) =>
      role.kind === "enum" && other.kind === "enum"
        ? role.source === other.source && role.fallback === other.fallback
        : role.kind === other.kind;
    const known = this.#all.findIndex(isSame);
    return { ...schema, [MARK]: known >= 0 ? known : this.#all.push(role) - 1 };
  }

  readonly of = (schema: Readonly<JsonSchema>): Role | undefined => {
    const mark = schema[MARK];
    return typeof mark === "number" ? this.#all[mark] : undefined;
  };
}
