// What a `responses` object is, for `responds` and for `describe` alike.

import { SetupError } from "../http/index.ts";
import { type Registry, type Shape, type Spec, toSpec } from "../schema/index.ts";

/**
 * By status: the shape of a JSON body, as in `validate`, or else a description, or `null` for neither.
 * From 400 on, a response with no shape is a problem document.
 */
export type Responses = { readonly [Status in number | `${1 | 2 | 3 | 4 | 5}XX` | "default"]?: Shape | null };

/** One entry of `responses`, with its shape checked. */
export interface DeclaredResponse {
  readonly description?: string;
  readonly body?: Spec;
}

const invalidField = (message: string) => new SetupError("invalid_field", message);

function toResponse(
  owner: string,
  status: string,
  given: Shape | null,
  registry: Registry | undefined,
): DeclaredResponse {
  if (!/^([1-5](\d\d|XX)|default)$/.test(status)) {
    const message = `${owner}: responses has "${status}", which is not a status such as 200, "4XX" or "default".`;
    throw new SetupError("invalid_option", message);
  }
  if (given === null) return {};
  if (typeof given === "string" && !registry?.has(given)) {
    // Beside a registry, one word where a body is due is a misspelt type name, and `toSpec` says so.
    if (!(registry && /^20[0-3]$/.test(status) && /^\w+$/.test(given))) return { description: given };
  }
  return { body: toSpec(given, `responses.${status}`, { registry, refuse: invalidField }) };
}

/** The entries of `responses`. `owner` names the middleware in errors. */
export const declaredResponses = (
  owner: string,
  responses: Responses = {},
  registry?: Registry,
): [status: string, response: DeclaredResponse][] =>
  Object.entries(responses).flatMap(([status, given]) =>
    given === undefined ? [] : [[status, toResponse(owner, status, given, registry)]],
  );
