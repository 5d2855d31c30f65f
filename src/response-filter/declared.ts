// What a `responses` object is, for `responds` and for `describe` alike.

import { SetupError } from "../http/index.ts";
import type { Registry, Shape, Spec } from "../schema/index.ts";
import { specOf } from "../validation/index.ts";
import { isMedia, MEDIA, type Media } from "./media.ts";

/**
 * By status: the shape of a JSON body, as in `validate`, a `media()`, a description, or `null` for none of those.
 * From 400 on, a response with no shape is a problem document.
 */
export type Responses = { readonly [Status in number | `${1 | 2 | 3 | 4 | 5}XX` | "default"]?: Shape | Media | null };

/** One entry of `responses`, with its shape checked. */
export interface DeclaredResponse {
  readonly description?: string;
  readonly body?: Spec;
  /** Whether the zod schemas in `body` run backwards. */
  readonly encode?: boolean;
  /** The type of a body that is not JSON. */
  readonly media?: string;
}

function toResponse(
  owner: string,
  status: string,
  given: Shape | Media | null,
  registry: Registry | undefined,
): DeclaredResponse {
  if (!/^([1-5](\d\d|XX)|default)$/.test(status)) {
    const message = `${owner}: responses has "${status}", which is not a status such as 200, "4XX" or "default".`;
    throw new SetupError("invalid_option", message);
  }
  if (given === null) return {};
  if (isMedia(given)) return { media: given[MEDIA], description: given.description };
  if (typeof given === "string" && !registry?.has(given)) {
    // Beside a registry, one word where a body is due is a misspelt type name, and `toSpec` says so.
    if (!(registry && /^20[0-3]$/.test(status) && /^\w+$/.test(given))) return { description: given };
  }
  return { body: specOf(given, `responses.${status}`, registry) };
}

/** The entries of `responses`. `owner` names the middleware in errors. */
export function declaredResponses(
  owner: string,
  responses: Responses = {},
  registry?: Registry,
  encode = false,
): [status: string, response: DeclaredResponse][] {
  return Object.entries(responses).flatMap(([status, given]) => {
    if (given === undefined) return [];
    const response = toResponse(owner, status, given, registry);
    return [[status, encode && response.body ? { ...response, encode } : response]];
  });
}
