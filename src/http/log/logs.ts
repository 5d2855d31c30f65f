import type { Logger } from "pino";
import { isError } from "../errors/thrown.ts";
import loadPino from "./load-pino.cjs";
import { safeError } from "./safe-error.ts";
import { standardOutput } from "./stdout.ts";

/** The logger that is used unless one is given. Whoever logs an `err` on it, no credential goes along. */
export function standardLogger(): Logger {
  const { pino, stdSerializers } = loadPino();
  const err = (value: unknown) => (isError(value) ? stdSerializers.err(safeError(value)) : value);
  return pino({ serializers: { err } }, standardOutput());
}

/** One mux's logger for requests that `logging()` has given no other. It is made on first use. */
export class Logs {
  #logger: Logger | undefined;

  get logger(): Logger {
    this.#logger ??= standardLogger();
    return this.#logger;
  }
}
