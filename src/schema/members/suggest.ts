import { MAX_COMPARED } from "../limits.ts";

/** A name or alias in lower case, and the name that it stands for. */
export interface Spelling {
  readonly spelling: string;
  readonly name: string;
}

/** What `nearest` searches, from pairs of a spelling and its name. */
export const toSpellings = (pairs: readonly (readonly [text: string, name: string])[]): Spelling[] =>
  pairs
    .map(([text, name]) => ({ spelling: text.toLowerCase(), name }))
    .sort((a, b) => (a.spelling < b.spelling ? -1 : 1));

/** Whether `edits` insertions, deletions, changes or swaps turn `a` (from `i` on) into `b` (from `j` on). */
function within(a: string, i: number, b: string, j: number, edits: number): boolean {
  if (Math.abs(a.length - i - b.length + j) > edits) return false;
  while (i < a.length && a[i] === b[j]) {
    i++;
    j++;
  }
  // What is left of the other can be inserted, as the lengths are close enough.
  if (i >= a.length) return true;
  if (edits === 0) return false;
  const left = edits - 1;
  const swapped = a[i] === b[j + 1] && a[i + 1] === b[j];
  if (swapped && within(a, i + 2, b, j + 2, left)) return true;
  return within(a, i + 1, b, j + 1, left) || within(a, i + 1, b, j, left) || within(a, i, b, j + 1, left);
}

/**
 * The name that `text` most likely meant: one edit away for every three characters, two at most.
 * Only the neighbours of `text` in `sorted` are compared, so the cost does not grow with the enum.
 */
export function nearest(text: string, sorted: readonly Spelling[]): string | undefined {
  let start = 0;
  let end = sorted.length;
  // Dropping the far quarter, not the far half, leaves neighbours on both sides of `text`.
  while (end - start > MAX_COMPARED) {
    const quarter = Math.floor((end - start) / 4);
    const middle = sorted[start + 2 * quarter];
    if (middle && middle.spelling < text) start += quarter;
    else end -= quarter;
  }
  let best: string | undefined;
  let edits = Math.min(2, Math.floor(text.length / 3));
  for (const { spelling, name } of sorted.slice(start, end)) {
    if (Math.abs(spelling.length - text.length) > edits) continue;
    // After a find, only a nearer spelling can take its place.
    while (within(text, 0, spelling, 0, edits)) {
      best = name;
      edits--;
    }
  }
  return best;
}
