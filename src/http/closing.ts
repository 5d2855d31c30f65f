// Event streams and WebSockets never end by themselves, so a server that closes has to end them.

import type { Server } from "node:http";
import type { Exchange } from "./exchange.ts";
import { beforeHead } from "./headers.ts";

/** How long a client has to take the last bytes, or to reply to a WebSocket's close, before it is disconnected. */
export const FAREWELL_MS = 500;

interface LongLived {
  closing: boolean;
  readonly ends: Map<Exchange, () => void>;
}

const longLivedOn = new WeakMap<object, LongLived>();

/** Wraps `server.close()` to end the long-lived responses, since Node has no event for the start of closing. */
export function watchClose(server: Server): void {
  if (longLivedOn.has(server)) return;
  const longLived: LongLived = { closing: false, ends: new Map() };
  longLivedOn.set(server, longLived);
  const close = server.close.bind(server);
  server.close = (done) => {
    close(done);
    longLived.closing = true;
    for (const end of longLived.ends.values()) end();
    longLived.ends.clear();
    return server;
  };
  server.on("listening", () => {
    longLived.closing = false;
  });
}

/** Calls `end` when the server starts to close, or has done so, unless the exchange is over by then. */
export function endOnClose(x: Exchange, end: () => void): void {
  const { server } = x.socket as { server?: object };
  const longLived = server && longLivedOn.get(server);
  if (!longLived || longLived.ends.has(x)) return;
  if (longLived.closing) {
    setImmediate(() => x.ended || end());
    return;
  }
  longLived.ends.set(x, end);
  x.onEnd(() => longLived.ends.delete(x));
}

function endEvents(x: Exchange): void {
  const { req, res, socket } = x;
  if (res.writableEnded) return;
  const cut = setTimeout(() => res.destroy(), FAREWELL_MS).unref();
  res.once("close", () => clearTimeout(cut));
  // The head promised to keep the connection, and Node would, though the server is closing.
  if (req.httpVersionMajor === 1) res.once("finish", () => socket.destroySoon());
  res.end();
  x.end(false);
  x.abort(new DOMException("The server is closing.", "AbortError"));
}

export const isEventStream = (x: Exchange): boolean =>
  /^text\/event-stream/i.test(`${x.earlierHeader("content-type")}`);

export const endEventsOnClose = (x: Exchange): void => endOnClose(x, () => endEvents(x));

/** For a response that user code writes: only its head tells whether it is an event stream. */
export function watchForEvents(x: Exchange): void {
  beforeHead(x.res, () => {
    if (!isEventStream(x)) return;
    x.defer();
    endEventsOnClose(x);
  });
}
