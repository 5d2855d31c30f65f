import { fallbacksOf, toTag } from "../schema/index.ts";

/** No browser sends more, and each one costs a look at every member. */
const MAX_LANGUAGES = 20;

const RANGE = /^([a-z]{1,8}(?:[-_][a-z\d]{1,8}){0,7})\s*(?:;\s*q=([\d.]+))?$/i;

/** The tags to look for, best first: `de-AT, fr;q=0.5` gives `de-at`, `de` and `fr`. What is malformed is skipped. */
export function wantedTags(acceptLanguage = ""): string[] {
  const ranges = acceptLanguage.split(",", MAX_LANGUAGES).flatMap((part) => {
    const [, range, weight = "1"] = RANGE.exec(part.trim()) ?? [];
    return range ? { tag: toTag(range), weight: Number(weight) } : [];
  });
  const excluded = ranges.filter(({ weight }) => weight === 0).map(({ tag }) => tag);
  const tags = ranges
    .filter(({ weight }) => weight > 0)
    .sort((a, b) => b.weight - a.weight)
    .flatMap(({ tag }) => fallbacksOf(tag));
  return [...new Set(tags)].filter((tag) => !excluded.includes(tag));
}
