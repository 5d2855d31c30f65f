// `enumux/websocket`

import type { ServerResponse } from "node:http";
import type { WebSocket } from "ws";
import {
  builtIn,
  type Context,
  checkOptions,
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
import { runConnection } from "./connection.ts";
import { completeHandshake } from "./handshake.ts";
import { asksForWebSocket, isHandedOver, takeUpgrades } from "./intercept.ts";
import loadWs from "./load-ws.cjs";

export interface WebSocketOptions {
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

const review = ({ method }: RouteUnderReview) =>
  method === "GET" || method === "ALL" ? [] : ["a WebSocket's handshake is a GET. Register websocket() with get()."];

/**
 * A handler that accepts a WebSocket once the route's middleware has let it through. `socket` is that of the `ws` package.
 * A throw, in `handler` or in a listener, closes that socket alone, and `c.signal` aborts when it has closed.
 */
export function websocket<C extends Context<{}> = Context>(
  handler: (socket: WebSocket, c: C) => unknown,
  options: WebSocketOptions = {},
): (c: C) => ServerResponse | HttpError {
  if (typeof handler !== "function") {
    throw new SetupError("invalid_handler", `websocket takes a function, (socket, c) => ..., not ${shown(handler)}.`);
  }
  checkOptions("websocket", options, {
    origin: ORIGINS,
    // `ws` takes 0, and anything that does not fit 31 bits, for no limit.
    maxPayload: [
      "bytes, from 1 to 2147483647",
      (bytes) => typeof bytes === "number" && Number.isInteger(bytes) && bytes > 0 && bytes < 2 ** 31,
    ],
    heartbeat: rules.milliseconds,
  });
  const { maxPayload = 1024 * 1024, heartbeat = 30_000 } = options;
  const allows = toOriginTest("websocket", options.origin ?? []);
  const Server = loadPeer("websocket", "ws", loadWs).WebSocketServer;

  const route = (c: C) => {
    const { req, res } = c;
    if (!isHandedOver(req)) return upgradeRequired(c);
    // A browser sends its cookies along from any page, and CORS does not cover WebSockets.
    if (allows && isCrossOrigin(c, { webSocket: true }) && allows(req.headers.origin ?? "", c) !== true) {
      return new HttpError(403, "This WebSocket comes from a page of another origin, which is not an allowed one.");
    }
    // `timeout()` may have responded while earlier middleware was at work.
    if (res.headersSent) return res;
    // An internal accessor: the exchange has to watch the response while that is still on the socket.
    const x = exchangeOf(c);
    x.watch();
    const socket = completeHandshake(Server, res, x.socket, maxPayload);
    if (socket instanceof HttpError) return socket;
    if (socket) runConnection(socket, c, heartbeat, () => handler(socket, c));
    return res;
  };
  return builtIn("websocket", route, { declares: { live: "websocket" }, takeUpgrades, review });
}
