import { MAX_COMPARED } from "./limits.ts";

/** A name or alias in lower case, and the name that it stands for. */
export type Spelling = readonly [text: string, name: string];

/** Whether `edits` insertions, deletions, changes or swaps turn `a` (from `i` on) into `b` (from `j` on). */
function within(a: string, i: number, b: string, j: number, edits: number): boolean {
  if (Math.abs(a.length - i - b.length + j) > edits) return false;
  while (i < a.length && a[i] === b[j]) {
    i++;
    j++;
  }
  return (
    // What is left of the other can be inserted, as the lengths are close enough.
    i >= a.length ||
    (edits-- > 0 &&
      ((a[i] === b[j + 1] && a[i + 1] === b[j] && within(a, i + 2, b, j + 2, edits)) ||
        within(a, i + 1, b, j + 1, edits) ||
        within(a, i + 1, b, j, edits) ||
        within(a, i, b, j + 1, edits)))
  );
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
    const quarter = (end - start) >> 2;
    if ((sorted[start + 2 * quarter] as Spelling)[0] < text) start += quarter;
    else end -= quarter;
  }
  let best: string | undefined;
  for (let edits = Math.min(2, text.length / 3) | 0; start < end; start++) {
    const spelling = sorted[start] as Spelling;
    for (; within(text, 0, spelling[0], 0, edits); edits--) best = spelling[1];
  }
  return best;
}
