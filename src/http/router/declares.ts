import { SetupError } from "../../routing/index.ts";
import { isRecord } from "../../schema/index.ts";
import { rules, shown } from "../setup/options.ts";

/** The problems that a middleware may respond with in the handler's place. */
export interface Rejections {
  /** A description for each status code: `{ 401: "Not signed in" }`. */
  readonly statuses: Readonly<Record<number, string>>;
  /** The methods that it always lets pass, in upper case. */
  readonly except?: readonly string[] | undefined;
}

/**
 * What a middleware or a handler says of itself, in its `declares` property. `mux.routes()` lists it, and the OpenAPI
 * document is made from it. Keys of your own are passed on as they are.
 */
export interface Declares {
  readonly refuses?: Rejections | readonly Rejections[] | undefined;
  readonly [key: string]: unknown;
}

export const declaresOf = (part: Function & { readonly declares?: Declares }): Declares | undefined => part.declares;

/** Why a value cannot stand as `refuses`, if it cannot. */
function mistakeIn(refuses: unknown): string | undefined {
  if (!isRecord(refuses) || !isRecord(refuses.statuses)) return `is ${shown(refuses)}, which has no statuses`;
  for (const [status, description] of Object.entries(refuses.statuses)) {
    if (!/^([1-5](\d\d|XX)|default)$/.test(status)) return `has ${shown(status)}, which is not a status code`;
    if (typeof description !== "string") return `describes ${status} with ${shown(description)}, not with a string`;
  }
  const [expected, accepts] = rules.strings;
  return accepts(refuses.except ?? []) ? undefined : `has ${shown(refuses.except)} as except, not ${expected}`;
}

/** Throws at registration for what would otherwise fail when the document is made. */
export function checkDeclares(part: Function, code: "invalid_middleware" | "invalid_handler"): void {
  for (const refuses of [declaresOf(part)?.refuses ?? []].flat()) {
    const mistake = mistakeIn(refuses);
    if (!mistake) continue;
    throw new SetupError(
      code,
      `declares.refuses of ${shown(part)} ${mistake}. Write { refuses: { statuses: { 401: "Not signed in" } } }.`,
    );
  }
}
