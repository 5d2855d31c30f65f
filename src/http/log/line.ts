// Writes our own lines to any pino logger, however it was set up.

import type { Logger } from "pino";
import { isError } from "../errors/thrown.ts";
import { safeError } from "./safe-error.ts";

const LEVELS = { info: 30, warn: 40, error: 50 };

/** The level of a logger's own that is nearest to a standard one. Under `useOnlyCustomLevels` it has no others. */
function nearestLevel(logger: Logger, wanted: number): string {
  const distance = ([, value]: [string, number]) => Math.abs(value - wanted);
  const levels = Object.entries(logger.levels.values).filter(([name]) => logger.isLevelEnabled(name));
  return levels.sort((a, b) => distance(a) - distance(b))[0]?.[0] ?? "silent";
}

export function logAt(logger: Logger, level: keyof typeof LEVELS, fields: object, message: string): void {
  if (typeof logger[level] === "function") logger[level](fields, message);
  else Reflect.get(logger, nearestLevel(logger, LEVELS[level])).call(logger, fields, message);
}

/** What to give a logger as `err`. A serializer that the user has chosen gets the error itself, if it can take it. */
export function loggable(logger: Logger, thrown: unknown): Error {
  const serializer: Function | undefined = Reflect.get(logger, Symbol.for("pino.serializers"))?.err;
  // pino's own goes by its name, since the logger may come from another copy of pino.
  if (!serializer || serializer.name === "errSerializer" || !isError(thrown)) return safeError(thrown);
  try {
    serializer(thrown);
    return thrown;
  } catch {
    return safeError(thrown);
  }
}
