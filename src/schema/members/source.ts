import type { Standard } from "../standard.ts";
import type { Id, Known, Member } from "./member.ts";
import type { EnumOptions, Table } from "./table.ts";

/** An enum, flags or a cache, whatever its members. */
export interface AnyEnum extends Iterable<string> {
  readonly kind: "enum" | "flags" | "cache";
  readonly typeName: string;
  readonly options: EnumOptions;
  readonly members: readonly (Member<Id> & Known)[];
  readonly names: readonly string[];
  readonly ids: readonly Id[];
  readonly is: (value: unknown) => value is string;
  readonly nameOf: (id: Id) => string;
  readonly parse: (value: unknown) => unknown;
  readonly tryParse: (value: unknown) => unknown;
  readonly "~standard": Standard<unknown, unknown>;
  idOf(name: string): Id;
  member(name: string): Member<Id>;
  label(name: string, locale: string): string;
  fromLabel(text: string, locale: string): string | undefined;
  /** @internal */
  readonly table: Table;
}

/** Goes by shape and not by class, so that an enum from a second installed copy of enumux counts. */
export function isEnum(value: unknown): value is AnyEnum {
  const candidate = value as Partial<AnyEnum> | undefined;
  return candidate?.["~standard"]?.vendor === "enumux" && candidate.table !== undefined;
}

/** The enum that `pick` or `omit` took this one from, or else the enum itself. */
export const wholeOf = (source: AnyEnum & { readonly parent?: AnyEnum }): AnyEnum => source.parent ?? source;

/** Where the type name of an enum is looked up: an `EnumRegistry`. */
export interface Registry {
  has(typeName: string): boolean;
  get(typeName: string): AnyEnum;
}

/** The enum of that name if the registry's type knows it, else `Otherwise`. */
export type Registered<E, Name, Otherwise> = string extends Name
  ? Otherwise
  : [Extract<E, { typeName: Name }>] extends [never]
    ? Otherwise
    : Extract<E, { typeName: Name }>;
