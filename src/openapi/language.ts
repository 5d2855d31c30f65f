import type { Id, Member } from "../schema/index.ts";

/** No browser sends more, and each one costs a look at every member. */
const MAX_LANGUAGES = 20;

const RANGE = /^([a-z]{1,8}(?:[-_][a-z\d]{1,8}){0,7})\s*(?:;\s*q=([\d.]+))?$/i;

const toTag = (text: string) => text.toLowerCase().replaceAll("_", "-");

/** The tags to look for, best first: `de-AT, fr;q=0.5` gives `de-at`, `de` and `fr`. What is malformed is skipped. */
export function wantedTags(acceptLanguage = ""): string[] {
  const ranges = acceptLanguage.split(",", MAX_LANGUAGES).flatMap((part) => {
    const [, range, weight = "1"] = RANGE.exec(part.trim()) ?? [];
    return range ? { tag: toTag(range), weight: Number(weight) } : [];
  });
  const refused = ranges.filter(({ weight }) => weight === 0).map(({ tag }) => tag);
  const tags = ranges
    .filter(({ weight }) => weight > 0)
    .sort((a, b) => b.weight - a.weight)
    .flatMap(({ tag }) => tag.split("-").map((_, i, parts) => parts.slice(0, parts.length - i).join("-")));
  return [...new Set(tags)].filter((tag) => !refused.includes(tag));
}

/** The member's label for the first of these tags that it has one for, or else its name. */
export function labelOf({ name, labels }: Member<Id>, tags: readonly string[]): string {
  const byTag = new Map(Object.entries(labels).map(([locale, label]) => [toTag(locale), label]));
  return tags.map((tag) => byTag.get(tag)).find(Boolean) ?? name;
}
