// A machine's speed drifts. So contenders take turns, and are compared within a round before rounds are summed up.

import { fixed } from "./report.js";

/** Each round starts one further on, so that no contender always runs first. */
export const rotated = (list, round) => list.map((_, i) => list[(i + round) % list.length]);

function quantile(values, share) {
  const sorted = values.toSorted((a, b) => a - b);
  const place = (sorted.length - 1) * share;
  const below = sorted[Math.floor(place)];
  return below + (sorted[Math.ceil(place)] - below) * (place % 1);
}

export const median = (values) => quantile(values, 0.5);

export const ratios = (above, below) => above.map((value, round) => value / below[round]);

function withRange(middle, values, tail, digits) {
  const [low, high] = [tail, 1 - tail].map((share) => fixed(quantile(values, share), digits));
  return `${fixed(middle, digits)} (${low}–${high})`;
}

/** The median, then the middle half. Of many short rounds, the extremes show only the worst interruption. */
export const withQuartiles = (values, digits = 2) => withRange(median(values), values, 0.25, digits);

/** For a table that shows both medians. The median of the rounds' ratios would not agree with those columns. */
export const ratioOfMedians = (above, below) => median(above) / median(below);

/** The ratio of the medians, then the lowest and the highest ratio within a round. */
export const ratioWithSpread = (above, below, digits = 2) =>
  withRange(ratioOfMedians(above, below), ratios(above, below), 0, digits);

/** The ratio of the medians, then the middle half of the ratios within a round. */
export const ratioWithQuartiles = (above, below) =>
  withRange(ratioOfMedians(above, below), ratios(above, below), 0.25, 2);
