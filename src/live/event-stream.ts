import { setImmediate } from "node:timers";
import { checkEvent, type ServerEvent } from "./event.ts";

type Source = AsyncIterator<unknown> | Iterator<unknown>;
type Format = (event: ServerEvent) => string | Promise<string>;
type Step = IteratorResult<string, undefined>;

const COMMENT = ": keep-alive\n\n";
const DONE = { done: true, value: undefined } as const;

/**
 * The text of a handler's events, with a comment whenever they pause. Both are made only when the response writer asks
 * for more, so nothing piles up for a client that does not read. This is a class because a generator cannot be
 * closed while it waits.
 */
export class EventStream implements AsyncIterableIterator<string> {
  readonly #source: Source;
  readonly #format: Format;
  readonly #heartbeat: number;
  /** Called with an error that the source throws after the stream has closed. */
  readonly #onLateError: (error: unknown) => void;
  /** Whether the source is working on an event. That may outlast many heartbeats. */
  #asked = false;
  #arrived: { readonly step: Step } | { readonly error: unknown } | undefined;
  #wake: (() => void) | undefined;
  #opened = false;
  #closed = false;

  constructor(source: Source, format: Format, heartbeat: number, onLateError: (error: unknown) => void) {
    this.#source = source;
    this.#format = format;
    this.#heartbeat = heartbeat;
    this.#onLateError = onLateError;
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  async next(): Promise<Step> {
    if (this.#closed) return DONE;
    if (!this.#arrived) await this.#wait();
    if (this.#closed) return DONE;
    const arrived = this.#arrived;
    this.#arrived = undefined;
    if (!arrived) return { value: COMMENT };
    if ("error" in arrived) throw arrived.error;
    return arrived.step;
  }

  async return(): Promise<Step> {
    if (this.#closed) return DONE;
    this.#closed = true;
    this.#wake?.();
    if (this.#arrived && "error" in this.#arrived) this.#onLateError(this.#arrived.error);
    try {
      await this.#source.return?.();
    } catch (error) {
      this.#onLateError(error);
    }
    return DONE;
  }

  /** `Promise.race` would leave a reaction on the waiting event for each heartbeat. */
  async #wait(): Promise<void> {
    let timer: NodeJS.Timeout | undefined;
    await new Promise<void>((resolve) => {
      this.#wake = resolve;
      // Some browsers and proxies wait for the first byte of the body, so a stream with no event ready opens with a comment.
      if (!this.#opened) setImmediate(resolve);
      else if (this.#heartbeat) timer = setTimeout(resolve, this.#heartbeat);
      this.#opened = true;
      if (!this.#asked) void this.#ask();
    });
    clearTimeout(timer);
  }

  async #ask(): Promise<void> {
    this.#asked = true;
    try {
      const { done, value } = await this.#source.next();
      if (done || this.#closed) {
        this.#arrived = { step: DONE };
      } else {
        checkEvent(value);
        this.#arrived = { step: { value: await this.#format(value) } };
      }
    } catch (error) {
      if (this.#closed) this.#onLateError(error);
      else this.#arrived = { error };
    }
    this.#asked = false;
    this.#wake?.();
  }
}
