// Keeps the filter of a recursive shape from following a value for ever. Filters run synchronously, so one count serves all.

import { MAX_LEVELS } from "../schema/index.ts";
import { type Filter, Mismatch } from "./values/result.ts";

let levels = 0;

/** Once set, nothing more is entered until the outermost level ends. A graph with circles has too many paths to try. */
let stopped: Mismatch | undefined;

/** The same filter, but a value that comes back to it within itself, or that is too deep, is a mismatch. */
export function recursive(filter: Filter): Filter {
  const entered = new Set<unknown>();
  return (value) => {
    if (entered.has(value)) stopped ??= new Mismatch("the value holds itself");
    if (levels >= MAX_LEVELS) stopped ??= new Mismatch(`it is nested more than ${MAX_LEVELS} levels deep`);
    if (stopped) return stopped;
    entered.add(value);
    levels++;
    try {
      return filter(value);
    } finally {
      entered.delete(value);
      if (--levels === 0) stopped = undefined;
    }
  };
}
