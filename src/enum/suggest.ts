/** How many spellings one refusal compares at most. */
const WINDOW = 500;

/** Whether `edits` insertions, deletions, changes or swaps turn `a` (from `i` on) into `b` (from `j` on). */
function within(a: string, i: number, b: string, j: number, edits: number): boolean {
  while (i < a.length && a[i] === b[j]) {
    i++;
    j++;
  }
  if (i >= a.length && j >= b.length) return true;
  return (
    edits-- > 0 &&
    ((a[i] === b[j + 1] && a[i + 1] === b[j] && within(a, i + 2, b, j + 2, edits)) ||
      within(a, i + 1, b, j + 1, edits) ||
      within(a, i + 1, b, j, edits) ||
      within(a, i, b, j + 1, edits))
  );
}

/**
 * The spelling that `text` most likely meant: one edit away for every three characters, two at most.
 * Only the neighbours of `text` in `sorted` are compared, so the cost does not grow with the enum.
 */
export function nearest(text: string, sorted: readonly string[]): string | undefined {
  let start = 0;
  let end = sorted.length;
  while (start < end) {
    const middle = (start + end) >> 1;
    if ((sorted[middle] as string) < text) start = middle + 1;
    else end = middle;
  }
  start = Math.max(0, Math.min(start - WINDOW / 2, sorted.length - WINDOW));
  const candidates = sorted.slice(start, start + WINDOW);
  for (let edits = 0; edits <= 2 && edits * 3 <= text.length; edits++) {
    for (const candidate of candidates) if (within(text, 0, candidate, 0, edits)) return candidate;
  }
  return undefined;
}
