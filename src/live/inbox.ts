// A client may send as soon as it is connected, while the handler still awaits something and has no listener yet.

import type { RawData, WebSocket } from "ws";

/** How long messages wait. If no listener has come by then, the handler is taken to only send, and later messages are not kept. */
const PATIENCE_MS = 10_000;
/** Past either of these, the socket is paused, and the rest waits with the client. */
const MAX_BYTES = 64 * 1024;
const MAX_MESSAGES = 100;

type Deliver = (event: "message" | "close", args: unknown[]) => void;

const sizeOf = (data: RawData) =>
  [data].flat().reduce((sum, part) => sum + ("byteLength" in part ? part.byteLength : (part as Blob).size), 0);

/** Keeps a socket's `message` and `close` events until they have a listener, and while an earlier message is being checked. */
export class Inbox {
  readonly #socket: WebSocket;
  readonly #deliver: Deliver;
  readonly #messages: unknown[][] = [];
  #close: unknown[] | undefined;
  #bytes = 0;
  #patient = true;
  #paused = false;
  #held = false;
  #timer: NodeJS.Timeout | undefined;

  constructor(socket: WebSocket, deliver: Deliver) {
    this.#socket = socket;
    this.#deliver = deliver;
  }

  message(args: unknown[]): void {
    const listened = this.#socket.listenerCount("message") > 0;
    if (listened && !this.#held && !this.#messages.length) {
      this.#deliver("message", args);
    } else if (listened || this.#patient) {
      this.#messages.push(args);
      this.#bytes += sizeOf(args[0] as RawData);
      if (!listened) this.#timer ??= setTimeout(() => this.giveUp(), PATIENCE_MS).unref();
      if (this.#bytes < MAX_BYTES && this.#messages.length < MAX_MESSAGES) return;
      this.#paused = true;
      this.#socket.pause();
    }
  }

  close(args: unknown[]): void {
    clearTimeout(this.#timer);
    this.#close = args;
    this.flush();
  }

  /** Delivers what has a listener now. */
  flush(): void {
    while (!this.#held && this.#socket.listenerCount("message") > 0) {
      const args = this.#messages.shift();
      if (!args) break;
      this.#deliver("message", args);
    }
    if (!this.#messages.length) this.#emptied();
    const close = this.#close;
    if (!close || this.#held || !this.#socket.listenerCount("close")) return;
    this.#close = undefined;
    this.#deliver("close", close);
  }

  /** Delivers nothing more until `work` has ended. The messages have a listener, so they wait however long that takes. */
  holdDuring(work: Promise<unknown>): void {
    this.#held = true;
    clearTimeout(this.#timer);
    void work.finally(() => {
      this.#held = false;
      this.flush();
    });
  }

  /** Drops the messages that wait, and keeps no more. */
  giveUp(): void {
    this.#patient = false;
    this.#messages.length = 0;
    this.#emptied();
  }

  #emptied(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#bytes = 0;
    if (this.#paused) this.#socket.resume();
    this.#paused = false;
  }
}
