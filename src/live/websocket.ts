// `enumux/websocket`

import type { ServerResponse } from "node:http";
import type { WebSocket } from "ws";
import {
  builtIn,
  type Context,
  checkOptions,
  comparedOrigins,
  exchangeOf,
  HttpError,
  isCrossOrigin,
  loadPeer,
  ORIGINS,
  type RouteUnderReview,
  rules,
  SetupError,
  shown,
  toOriginTest,
} from "../http/index.ts";
import { toFilter } from "../response-filter/index.ts";
import type { Shape } from "../schema/index.ts";
import { type FieldError, SHAPE, specOf } from "../validation/index.ts";
import { runConnection } from "./connection.ts";
import { reviewCodecs } from "./filtered-json.ts";
import { completeHandshake } from "./handshake.ts";
import { asksForWebSocket, isHandedOver, takeUpgrades } from "./intercept.ts";
import loadWs from "./load-ws.cjs";
import { type MessageRules, type Messages, type MessagesFor, messagesOf } from "./messages.ts";
import { Receiver } from "./receive.ts";

export type { Messages };

export interface WebSocketOptions<Receives extends Shape = Shape, Sends extends Shape = Shape> {
  /** The shape of the JSON messages that `messages.on` gives. */
  readonly receives?: Receives | undefined;
  /** The shape of the JSON messages that `messages.send` takes. Only its fields are sent. */
  readonly sends?: Sends | undefined;
  /** Called for a message that is not JSON or does not fit `receives`, in place of closing the socket with 1008. */
  readonly onInvalid?:
    | ((errors: readonly FieldError[], messages: NoInfer<MessagesFor<Receives, Sends>>) => unknown)
    | undefined;
  /** The other origins whose pages may connect, as `https://app.example`, or a test for them. `"*"` is any. */
  readonly origin?: string | readonly string[] | ((origin: string, c: Context<{}>) => boolean) | undefined;
  /** The most bytes in one message: 1 MiB. A larger one closes the socket with 1009. */
  readonly maxPayload?: number | undefined;
  /** The milliseconds between pings: 30,000. A peer that has not replied by the next ping is disconnected. 0 sends none. */
  readonly heartbeat?: number | undefined;
}

function upgradeRequired(c: Context<{}>): HttpError {
  if (c.req.httpVersionMajor === 1) {
    c.setHeader("upgrade", "websocket");
    c.setHeader("connection", c.res.shouldKeepAlive ? "upgrade" : "upgrade, close");
  }
  return new HttpError(
    426,
    asksForWebSocket(c.req)
      ? "The handshake came as a plain request. It needs Connection: Upgrade, a server from serve() or mux.attach(), " +
          "and a route whose handler is websocket() itself, not a function that calls it."
      : "This path takes a WebSocket.",
  );
}

function originNotAllowed(c: Context<{}>): HttpError {
  const { theirs = "none", ours = "unknown" } = comparedOrigins(c);
  return new HttpError(
    403,
    `This WebSocket comes from a page of another origin, which is not an allowed one. Its Origin is ${theirs}, and ` +
      `this server's is ${ours}. Allow it with the origin option or, if a proxy rewrites Host, pass on ` +
      "X-Forwarded-Host and set trustProxy.",
  );
}

const reviewMethod = ({ method }: RouteUnderReview) =>
  method === "GET" || method === "ALL" ? [] : ["a WebSocket's handshake is a GET. Register websocket() with get()."];

/**
 * A handler that accepts a WebSocket once the route's middleware has let it through. `socket` is that of the `ws` package.
 * A throw, in `handler` or in a listener, closes that socket alone, and `c.signal` aborts when it has closed.
 */
export function websocket<
  C extends Context<{}> = Context,
  const Receives extends Shape = Shape,
  const Sends extends Shape = Shape,
>(
  handler: (socket: WebSocket, c: C, messages: NoInfer<MessagesFor<Receives, Sends>>) => unknown,
  options: WebSocketOptions<Receives, Sends> = {},
): (c: C) => ServerResponse | HttpError {
  if (typeof handler !== "function") {
    throw new SetupError("invalid_handler", `websocket takes a function, (socket, c) => ..., not ${shown(handler)}.`);
  }
  checkOptions("websocket", options, {
    receives: SHAPE,
    sends: SHAPE,
    onInvalid: rules.function,
    origin: ORIGINS,
    // `ws` takes 0, and anything that does not fit 31 bits, for no limit.
    maxPayload: [
      "bytes, from 1 to 2147483647",
      (bytes) => typeof bytes === "number" && Number.isInteger(bytes) && bytes > 0 && bytes < 2 ** 31,
    ],
    heartbeat: rules.milliseconds,
  });
  const { receives, sends, maxPayload = 1024 * 1024, heartbeat = 30_000 } = options;
  const receiver = new Receiver(receives);
  const sent = sends === undefined ? undefined : specOf(sends, "sends");
  const filter = sent && toFilter(sent, "sends");
  // The shapes have no type parameters at run time. These casts are where checked values take on their types.
  const messageRules = { receiver, filter, onInvalid: options.onInvalid } as MessageRules;
  const run = handler as (socket: WebSocket, c: C, messages: Messages) => unknown;
  const allows = toOriginTest("websocket", options.origin ?? []);
  const Server = loadPeer("websocket", "ws", loadWs).WebSocketServer;

  const route = (c: C) => {
    const { req, res } = c;
    if (!isHandedOver(req)) return upgradeRequired(c);
    // A browser sends its cookies along from any page, and CORS does not cover WebSockets.
    if (allows && isCrossOrigin(c, { webSocket: true }) && allows(req.headers.origin ?? "", c) !== true) {
      return originNotAllowed(c);
    }
    // `timeout()` may have responded while earlier middleware was at work.
    if (res.headersSent) return res;
    // An internal accessor: the exchange has to watch the response while that is still on the socket.
    const x = exchangeOf(c);
    x.watch();
    const socket = completeHandshake(Server, res, x.socket, maxPayload);
    if (socket instanceof HttpError) return socket;
    if (!socket) return res;
    runConnection(socket, c, heartbeat, (connection) =>
      run(socket, c, messagesOf(socket, c, connection, messageRules)),
    );
    return res;
  };
  const declares = { live: "websocket", ...(receives && { receives }), ...(sends && { sends }) };
  const review = (served: RouteUnderReview) => [
    ...reviewMethod(served),
    ...receiver.review(),
    ...(sent ? reviewCodecs(sent, "websocket(): sends") : []),
  ];
  return builtIn("websocket", route, { declares, takeUpgrades, review });
}
