// A machine's speed drifts. So contenders take turns, and are compared within a round before rounds are summed up.

import { fixed } from "./report.js";

/** Each round starts one further on, so that no contender always runs first. */
export const rotated = (list, round) => list.map((_, i) => list[(i + round) % list.length]);

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export const ratios = (above, below) => above.map((value, round) => value / below[round]);

/** The median, then the lowest and the highest round. */
export const withSpread = (values, digits = 2) =>
  `${fixed(median(values), digits)} (${fixed(Math.min(...values), digits)}–${fixed(Math.max(...values), digits)})`;
