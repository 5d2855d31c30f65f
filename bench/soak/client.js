import { connect } from "node:net";

const PATIENCE_MS = 20_000;

/** One keep-alive connection, on a raw socket: Node's own client cannot misbehave, and would be the slower side. */
export class Client {
  #port;
  #socket;
  #received = "";
  #wake = () => {};

  constructor(port) {
    this.#port = port;
  }

  /** Connects first if need be. */
  write(text) {
    if (!this.#socket) {
      const socket = connect({ port: this.#port, host: "127.0.0.1", noDelay: true, timeout: PATIENCE_MS });
      socket.on("data", (chunk) => {
        this.#received += chunk.toString("latin1");
        this.#wake();
      });
      socket.on("timeout", () => socket.destroy(new Error(`No response in ${PATIENCE_MS} ms.`)));
      socket.on("error", () => {}).on("close", () => this.#wake());
      this.#socket = socket;
    }
    this.#socket.write(text);
  }

  async #until(ready) {
    while (!ready()) {
      if (this.#socket.destroyed) throw this.#socket.errored ?? new Error("The server closed the connection.");
      await new Promise((resolve) => {
        this.#wake = resolve;
      });
    }
  }

  /** Waits for the head of a response, and gives its status. */
  async status() {
    await this.#until(() => this.#received.includes("\r\n\r\n"));
    return Number(this.#received.slice(9, 12));
  }

  /** Waits until this text has come. */
  hear(text) {
    return this.#until(() => this.#received.includes(text));
  }

  /** Reads a whole response that has a Content-Length, and gives its status. */
  async response() {
    const status = await this.status();
    const start = this.#received.indexOf("\r\n\r\n") + 4;
    const end = start + Number(/^content-length: (\d+)/im.exec(this.#received.slice(0, start))?.[1]);
    await this.#until(() => this.#received.length >= end);
    this.#received = this.#received.slice(end);
    return status;
  }

  /** Leaves after all that was written has been sent, so that the server is sure to see it. */
  async leave() {
    if (!this.#socket) return;
    this.#socket.end();
    await this.#until(() => this.#socket.destroyed);
    this.#forget();
  }

  /** Leaves at once, as a client that crashed. */
  reset() {
    this.#socket.resetAndDestroy();
    this.#forget();
  }

  #forget() {
    this.#socket.removeAllListeners("data");
    this.#socket = undefined;
    this.#received = "";
  }
}
