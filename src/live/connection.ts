// An open WebSocket is the rest of its request: its errors are logged as the request's, and the request ends when it closes.

import { AsyncResource } from "node:async_hooks";
import type { WebSocket } from "ws";
import {
  type Context,
  endOnClose,
  exchangeOf,
  FAREWELL_MS,
  isClientError,
  isPending,
  isServerError,
  reportServerError,
} from "../http/index.ts";
import { findDeadPeer, replyToPings } from "./heartbeat.ts";
import { Inbox } from "./inbox.ts";

/** Close codes, from RFC 6455, 7.4.1. */
const NORMAL = 1000;
const GOING_AWAY = 1001;
const ABNORMAL = 1006;
const POLICY_VIOLATION = 1008;
const INTERNAL_ERROR = 1011;

/** The most bytes in the reason of a close frame, by RFC 6455, 5.5. */
const MAX_REASON = 123;

/** What is built on a socket may ask of its connection. */
export interface Connection {
  /** Whether an error has closed the socket. No message is acted on after that. */
  readonly failed: boolean;
  /** Runs the user's code in the handler's async context. If it throws or rejects, the connection fails. */
  guard(call: () => unknown): void;
  /** Closes the socket with the code that suits an error, and logs it if it is a server error. */
  fail(error: unknown): void;
  /** Closes the socket for a client error. */
  reject(reason: string): void;
  /** Keeps later messages, and the `close` event, waiting until `work` has ended. */
  holdMessages(work: Promise<void>): void;
}

/** As much of a reason as fits a close frame. `encodeInto` writes whole characters only. */
function fitReason(reason: string): string {
  return reason.slice(0, new TextEncoder().encodeInto(reason, new Uint8Array(MAX_REASON)).read);
}

type Guard = (call: () => unknown) => void;
type DomListener = Parameters<WebSocket["addEventListener"]>[1];

/** `ws` drops what a listener from `addEventListener` or `onmessage` returns, and so its rejection. */
function guardDomListeners(socket: WebSocket, guard: Guard): void {
  const { addEventListener, removeEventListener } = socket;
  const guarded = new WeakMap<object, DomListener>();
  socket.addEventListener = (type, listener, options) => {
    const wrapper: DomListener =
      guarded.get(listener) ??
      ((event) =>
        guard(() => {
          const given = listener as DomListener;
          return typeof given === "function" ? given.call(socket, event) : given.handleEvent(event);
        }));
    guarded.set(listener, wrapper);
    addEventListener.call(socket, type, wrapper, options);
  };
  socket.removeEventListener = (type, listener) =>
    removeEventListener.call(socket, type, guarded.get(listener) ?? (listener as DomListener));
}

/** Runs a handler on a socket that has just opened. Nothing that it or its listeners throw goes further than that socket. */
export function runConnection(
  socket: WebSocket,
  c: Context<{}>,
  heartbeat: number,
  handler: (connection: Connection) => unknown,
): void {
  // An internal accessor: Node's response is no longer on the socket, so only this function knows when the exchange ends.
  const x = exchangeOf(c);
  const wire = x.socket;
  const before = { read: wire.bytesRead - wire.readableLength, written: wire.bytesWritten };
  // Listeners run in the handler's async context, where `currentLogger()` and the request's span are.
  const scope = new AsyncResource("enumux.websocket");
  const inbox = new Inbox(socket, deliver);
  let failed = false;
  /** What `ws` found wrong with a frame. `once()` and `on()` from node:events throw it, but it is the client's mistake. */
  let badFrame: unknown;

  function close(code: number, reason?: string): void {
    inbox.giveUp();
    socket.close(code, reason);
  }

  function terminateSoon(): void {
    const cut = setTimeout(() => socket.terminate(), FAREWELL_MS);
    x.onEnd(() => clearTimeout(cut));
  }

  function fail(error: unknown): void {
    const serverError = !(badFrame && error === badFrame) && isServerError(c, error);
    if (serverError) reportServerError(c, error);
    // Before ws 8.22, a `close()` that throws, as on a reason that is too long, leaves the socket closing for ever.
    if (serverError && !failed && socket.readyState === socket.CLOSING) terminateSoon();
    failed = true;
    close(serverError ? INTERNAL_ERROR : isClientError(error) ? POLICY_VIOLATION : NORMAL);
  }

  function guard(call: () => unknown): void {
    try {
      const result = scope.runInAsyncScope(call);
      if (isPending(result)) result.then(undefined, fail);
    } catch (error) {
      fail(error);
    }
  }

  function deliver(event: string | symbol, args: unknown[]): void {
    for (const listener of socket.rawListeners(event)) guard(() => listener.apply(socket, args));
  }

  function closed(args: unknown[]): void {
    inbox.close(args);
    x.bytesIn = wire.bytesRead - before.read;
    x.bytesOut = wire.bytesWritten - before.written;
    x.end(args[0] === ABNORMAL);
    x.abort(new DOMException("The WebSocket has closed.", "AbortError"));
    x.res.emit("close");
  }

  // In place of Node's `emit`, which would end the process on a listener's throw, and on a bad frame if none listens.
  socket.emit = (event: string | symbol, ...args: unknown[]) => {
    if (event === "error") badFrame = args[0];
    if (event === "close") closed(args);
    else if (event !== "message") deliver(event, args);
    // What follows a rejected message, such as a wrong password, must not be acted on.
    else if (!failed) inbox.message(args);
    return true;
  };
  // Node emits `newListener` just before it adds the listener, so the flush has to wait.
  socket.on("newListener", () => queueMicrotask(() => inbox.flush()));
  guardDomListeners(socket, guard);
  replyToPings(socket);
  if (heartbeat) x.onEnd(findDeadPeer(socket, heartbeat));
  // Middleware further out may still fail the request.
  x.onEnd(() => socket.terminate());
  endOnClose(x, () => {
    close(GOING_AWAY, "The server is closing.");
    terminateSoon();
  });
  const connection: Connection = {
    get failed() {
      return failed;
    },
    guard,
    fail,
    reject(reason) {
      failed = true;
      close(POLICY_VIOLATION, fitReason(reason));
    },
    holdMessages: (work) => inbox.holdDuring(work.catch(fail)),
  };
  guard(() => handler(connection));
}
