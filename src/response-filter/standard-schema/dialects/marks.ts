// A library writes `{}`, which takes anything, both for a part that does and for one that it cannot describe: a date, a
// class, the result of a transform. A filter must know which is which, so each library's own hooks add these marks.

import type { EnumMarks, JsonSchema } from "../../../schema/index.ts";

/** The value is a `Date`. */
export const DATE = "x-enumux-date";
/** The value is made from a scalar by a transform, so no key in it is declared. */
export const KEYLESS = "x-enumux-keyless";
/** The schema changes the value, perhaps to hide a part of it, so what the handler gave cannot stand in for it. */
export const CHANGED = "x-enumux-changed";
/** The library checks more than the JSON Schema says. */
export const PARTIAL = "x-enumux-partial";

/** What a schema gives, and whether the library has already dropped the keys that the matching branch does not name. */
export interface Described {
  readonly root: JsonSchema;
  readonly strips: boolean;
  /** Set if `{}` may stand for a part that the library could not describe. No object is then sent there. */
  readonly vague?: boolean;
  /** Set if a transform of an optional, nullable or union schema is given an object, and so may give one. */
  readonly transformsObject?: boolean;
  /** Tells which parts of `root` are a `zodEnum`. */
  readonly enums?: EnumMarks;
}

/** Says why a schema cannot be filtered, and what to do. */
export class Uncertain extends Error {}

export const untoldResult = (wayOut: string) =>
  new Uncertain(`it transforms an object or a list and does not say into what. State the result: ${wayOut}`);

export const noJsonForm = (what: string) =>
  new Uncertain(`it holds ${what}, which has no JSON Schema. Declare the fields to send, or convert the value first`);

export type Convert = (side: "input" | "output", libraryOptions?: Record<string, unknown>) => JsonSchema;
