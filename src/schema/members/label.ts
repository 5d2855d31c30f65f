import type { Id, Member } from "./member.ts";

/** No real locale has more parts, and one may come from a request. */
const MAX_SUBTAGS = 16;

/** A locale in the form in which it is compared: `de_AT` is `de-at`. */
export const toTag = (locale: string): string => locale.toLowerCase().replaceAll("_", "-");

/** A locale's tag, and then each of its parents: `de-at`, `de`. */
export const fallbacksOf = (locale: string): string[] =>
  toTag(locale)
    .split("-", MAX_SUBTAGS)
    .map((_, i, parts) => parts.slice(0, parts.length - i).join("-"));

/** The member's label for the first of these tags that it has one for, or else its name. */
export function labelOf({ name, labels }: Member<Id>, tags: readonly string[]): string {
  const entries = Object.entries(labels);
  for (const tag of tags) {
    const found = entries.find(([locale, label]) => label && toTag(locale) === tag);
    if (found) return found[1];
  }
  return name;
}
