import type { Logger } from "pino";
import { newLogId } from "./id.ts";
import type { Logs } from "./logs.ts";

/** What `c.log`, `logging()` and the report of a server error share about one request. */
export class RequestLog {
  readonly logs: Logs;
  /** What `logging()` chose. With a logger, an access line is to come. */
  logger: Logger | undefined;
  level: string | undefined;
  /** Whether the request's first server error is still to be logged, on that line. */
  owesServerError = false;
  #id: string | undefined;
  #child: Logger | undefined;

  constructor(logs: Logs) {
    this.logs = logs;
  }

  get id(): string {
    this.#id ??= newLogId();
    return this.#id;
  }

  /** `c.log`, made on first use. */
  get child(): Logger {
    const { level } = this;
    this.#child ??= (this.logger ?? this.logs.logger).child({ log: { id: this.id } }, level ? { level } : undefined);
    return this.#child;
  }

  set child(logger: Logger) {
    this.#child = logger;
  }

  /** Moves the request to a logger. The caller's id counts if the request has none yet. */
  open(logger: Logger, id: string | undefined): void {
    this.#id ??= id;
    this.logger = logger;
    this.#child = undefined;
  }
}
