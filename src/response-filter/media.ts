/** Every installed copy of enumux knows a `media()` by this key. */
export const MEDIA = "~media";

/** A response that is text, bytes or a stream of one media type. `media()` makes it. */
export interface Media {
  readonly [MEDIA]: string;
  readonly description: string | undefined;
}

export const isMedia = (value: unknown): value is Media =>
  typeof value === "object" && value !== null && MEDIA in value;

/** The `Content-Type` for a declared type, or `undefined` for a range such as `image/*`. A string is sent as UTF-8. */
export function contentTypeFor(type: string, value: unknown): string | undefined {
  if (/^[^;]*\*/.test(type)) return undefined;
  const needsCharset = typeof value === "string" && /^text\//i.test(type) && !/;\s*charset=/i.test(type);
  return needsCharset ? `${type}; charset=utf-8` : type;
}

/** Whether a type promises a charset in which a string would not be sent. */
export const needsBytes = (type: string): boolean => /;\s*charset=(?!"?utf-?8\b)/i.test(type);
