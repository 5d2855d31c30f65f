// The third argument of a `websocket` handler: JSON messages, checked on the way in and filtered on the way out.

import type { RawData, WebSocket } from "ws";
import { type Context, toJson } from "../http/index.ts";
import type { Filter } from "../response-filter/index.ts";
import type { Output, Sendable, Shape } from "../schema/index.ts";
import type { FieldError } from "../validation/index.ts";
import type { Connection } from "./connection.ts";
import { toFilteredJson } from "./filtered-json.ts";
import type { Received, Receiver } from "./receive.ts";

/** The JSON messages of one socket, with the types of the values that it receives and sends. */
export interface Messages<In = unknown, Out = unknown> {
  /** Calls `listener` with each valid message, in the order that they were sent. */
  readonly on: (listener: (message: In) => unknown) => void;
  /**
   * Filters, checks and sends a value. One that does not fit is logged and closes the socket with 1011; nothing is thrown.
   * It returns a promise only while an asynchronous schema is at work. Await that before you close the socket.
   */
  readonly send: (value: Out) => Promise<void> | undefined;
}

/** The messages for the shapes `receives` and `sends`. Where there is no shape, a message is `unknown`. */
export type MessagesFor<Receives, Sends> = Messages<
  Shape extends Receives ? unknown : Output<Receives>,
  Shape extends Sends ? unknown : Sendable<Sends>
>;

/** What a route has declared of its messages. */
export interface MessageRules {
  readonly receiver: Receiver;
  readonly filter: Filter | undefined;
  readonly onInvalid: ((errors: readonly FieldError[], messages: Messages) => unknown) | undefined;
}

const SENT = { what: "A message", declaration: "websocket({ sends })" };

const reasonFor = ([first]: readonly FieldError[]) => [first?.pointer, first?.detail].filter(Boolean).join(": ");

function senderOn(socket: WebSocket, c: Context<{}>, connection: Connection, filter: Filter | undefined) {
  /** The last message that waits for an asynchronous schema, its own or an earlier message's. */
  let last: Promise<void> | undefined;

  function write(json: string | undefined): void {
    if (json !== undefined) socket.send(json);
  }

  function writeInTurn(json: string | undefined | Promise<string | undefined>): Promise<void> {
    // Settled now, so that a mismatch is not an unhandled rejection while it waits for its turn.
    const turn = Promise.allSettled([json, last]).then(([result]) => {
      if (last === turn) last = undefined;
      if (result.status === "fulfilled") write(result.value);
      else connection.fail(result.reason);
    });
    last = turn;
    return turn;
  }

  return (value: unknown): Promise<void> | undefined => {
    let json: ReturnType<typeof toFilteredJson>;
    try {
      json = filter ? toFilteredJson(c, filter, value, SENT) : toJson(value);
    } catch (error) {
      // The caller may be a timer, or another socket's listener that broadcasts, so the error stays with this socket.
      if (last) return writeInTurn(Promise.reject(error));
      connection.fail(error);
      return undefined;
    }
    if (last || json instanceof Promise) return writeInTurn(json);
    write(json);
    return undefined;
  };
}

export function messagesOf(socket: WebSocket, c: Context<{}>, connection: Connection, rules: MessageRules): Messages {
  const { receiver, filter, onInvalid } = rules;
  let listeners: readonly ((message: unknown) => unknown)[] = [];

  function dispatch(received: Received): void {
    if ("value" in received) {
      for (const listener of listeners) if (!connection.failed) connection.guard(() => listener(received.value));
    } else if (!onInvalid) {
      connection.reject(reasonFor(received.errors));
    } else if (!connection.failed) {
      connection.guard(() => onInvalid(received.errors, messages));
    }
  }

  function receive(data: RawData): void {
    const received = receiver.read(data);
    if (received instanceof Promise) connection.holdMessages(received.then(dispatch));
    else dispatch(received);
  }

  const messages: Messages = {
    on(listener) {
      if (typeof listener !== "function") {
        throw new TypeError("messages.on takes one function and no event name: messages.on((message) => ...).");
      }
      // Until the socket has a listener, its messages wait in the inbox.
      if (listeners.length === 0) socket.on("message", receive);
      listeners = [...listeners, listener];
    },
    send: senderOn(socket, c, connection, filter),
  };
  return messages;
}
