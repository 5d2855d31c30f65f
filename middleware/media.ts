import { checkOptions, rules } from "../src/http/index.ts";
import { MEDIA, type Media } from "../src/response-filter/index.ts";

/** A media type with its parameters, by RFC 9110, section 8.3.1. */
const TOKEN = "[\\w!#$%&'*+.^`|~-]+";
const MEDIA_TYPE = new RegExp(`^${TOKEN}/${TOKEN}( *; *${TOKEN}=(${TOKEN}|"[ !#-[\\]-~]*"))*$`);

const isMediaType = (value: unknown) => typeof value === "string" && MEDIA_TYPE.test(value);

/**
 * In `responds` or `describe`, a response that is text, bytes or a stream of this type. `responds` sets the
 * `Content-Type`, unless the handler has.
 */
export function media(type: string, description?: string): Media {
  checkOptions(
    "media",
    { type: type ?? null, description },
    { type: ['a media type such as "text/csv"', isMediaType], description: rules.string },
  );
  return Object.freeze({ [MEDIA]: type, description });
}
