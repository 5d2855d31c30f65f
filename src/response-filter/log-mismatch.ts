import { type Context, logAt } from "../http/index.ts";
import { cutText } from "../schema/index.ts";
import { toStep } from "../validation/index.ts";
import type { Mismatch } from "./values/result.ts";

/** The keys of a record come from data, so a pointer has no natural bound. */
const MAX_POINTER = 300;

export interface MismatchSubject {
  /** What was to be sent, as in "The 200 response". */
  readonly what: string;
  /** Where its shape is declared, as in "responds()". */
  readonly declaration: string;
  /** Further fields for the line's `mismatch` object. */
  readonly fields?: object;
}

/** Logs a response, an event or a message that does not fit its shape. */
export function logMismatch(
  c: Context<{}>,
  { path, reason }: Mismatch,
  { what, declaration, fields }: MismatchSubject,
): void {
  const route = `${c.method} ${c.route}`;
  const pointer = cutText(path.map(toStep).join(""), MAX_POINTER);
  const message = `${what} of ${route} does not fit ${declaration}${pointer && ` at ${pointer}`}: ${reason}`;
  logAt(c.log, "error", { mismatch: { route, ...fields, pointer } }, message);
}
