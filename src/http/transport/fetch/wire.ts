// A connection in memory, with as much of a socket as node:http and its middleware use.

import { Duplex } from "node:stream";
// Not the globals, which a test's fake timers would stop.
import { clearTimeout, setImmediate, setTimeout } from "node:timers";

const LOOPBACK = "127.0.0.1";
/** How many bytes may be on their way before a writer has to wait, as with a socket's buffer in the kernel. */
const CAPACITY = 64 * 1024;

/**
 * One end of a connection. What is written arrives on a later turn of the event loop, as it would over a socket, so that
 * neither side runs inside the other's call and an endless stream cannot starve timers.
 */
export class Wire extends Duplex {
  readonly remoteAddress = LOOPBACK;
  readonly localAddress = LOOPBACK;
  readonly remoteFamily = "IPv4";
  #peer: Wire = this;
  #arriving: Buffer[] = [];
  #arrivingSize = 0;
  /** Whether the peer will send no more. */
  #peerEnded = false;
  /** The callback of the peer's write that found no room. */
  #blocked: (() => void) | undefined;
  #wanted = false;
  #scheduled = false;
  #idle: NodeJS.Timeout | undefined;

  static pair(): [Wire, Wire] {
    const [one, other] = [new Wire(), new Wire()];
    one.#peer = other;
    other.#peer = one;
    return [one, other];
  }

  override _write(chunk: Buffer, _encoding: BufferEncoding, done: () => void): void {
    const peer = this.#peer;
    this.#idle?.refresh();
    if (!peer.destroyed) {
      // A copy, since the writer may use its buffer again once `done` has been called.
      peer.#arriving.push(Buffer.from(chunk));
      peer.#arrivingSize += chunk.length;
      peer.#schedule();
    }
    if (peer.destroyed || peer.#arrivingSize < CAPACITY) done();
    else peer.#blocked = done;
  }

  override _read(): void {
    this.#wanted = true;
    this.#schedule();
  }

  override _final(done: () => void): void {
    this.#peer.#peerEnded = true;
    this.#peer.#schedule();
    done();
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    clearTimeout(this.#idle);
    this._final(() => done(error));
  }

  #schedule(): void {
    if (this.#scheduled) return;
    this.#scheduled = true;
    setImmediate(() => {
      this.#scheduled = false;
      if (this.#wanted && !this.destroyed) this.#deliver();
    });
  }

  #deliver(): void {
    if (this.#arrivingSize === 0) {
      if (this.#peerEnded) this.push(null);
      return;
    }
    const [bytes, blocked] = [Buffer.concat(this.#arriving), this.#blocked];
    this.#arriving = [];
    this.#arrivingSize = 0;
    this.#blocked = undefined;
    this.#wanted = false;
    this.#idle?.refresh();
    blocked?.();
    this.push(bytes);
  }

  destroySoon(): void {
    this.end(() => this.destroy());
  }

  setTimeout(ms: number, listener?: () => void): this {
    clearTimeout(this.#idle);
    this.#idle = ms > 0 && !this.destroyed ? setTimeout(() => this.emit("timeout"), ms).unref() : undefined;
    return listener ? this.once("timeout", listener) : this;
  }

  address(): { address: string; family: string; port: number } {
    return { address: LOOPBACK, family: "IPv4", port: 0 };
  }

  // These tune a real socket, and there is nothing here for them to change.

  setNoDelay(): this {
    return this;
  }

  setKeepAlive(): this {
    return this;
  }

  ref(): this {
    return this;
  }

  unref(): this {
    return this;
  }
}
