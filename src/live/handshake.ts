import type { ServerResponse } from "node:http";
import type { Socket } from "node:net";
import type { WebSocket, WebSocketServer } from "ws";
import { HttpError } from "../http/index.ts";

/** The headers that `ws` writes, and those of a body, which a 101 does not have. */
const NOT_PASSED_ON = /^(?:connection|upgrade|sec-websocket-.*|content-length|transfer-encoding)$/;

function headerLines(res: ServerResponse): string[] {
  return Object.entries(res.getHeaders())
    .filter(([name]) => !NOT_PASSED_ON.test(name))
    .flatMap(([name, values]) => [values].flat().map((value) => `${name}: ${value}`));
}

/**
 * Responds with 101, with the headers that middleware has set, and takes the socket from the response. Gives a problem for a
 * malformed handshake, and nothing if the client has left.
 */
export function completeHandshake(
  Server: typeof WebSocketServer,
  res: ServerResponse,
  socket: Socket,
  maxPayload: number,
): WebSocket | HttpError | undefined {
  const handleProtocols = (offered: Set<string>) => {
    const chosen = res.getHeader("sec-websocket-protocol");
    return [...offered].find((name) => chosen === undefined || name === chosen) ?? false;
  };
  // With no server of its own and no list of clients, this is only the options and the two listeners.
  const server = new Server({ noServer: true, clientTracking: false, autoPong: false, maxPayload, handleProtocols });
  let outcome: WebSocket | HttpError | undefined;
  server.on("wsClientError", ({ message }) => {
    res.setHeader("sec-websocket-version", "13");
    outcome = new HttpError(400, `The WebSocket handshake is malformed: ${message}.`);
  });
  server.on("headers", (lines) => {
    // This sends nothing, as `ws` writes the head. It lets middleware add its last headers, and see the status.
    res.writeHead(101);
    res.detachSocket(socket);
    lines.push(...headerLines(res));
  });
  // It calls back at once. The bytes that followed the request have been put back on the socket.
  server.handleUpgrade(res.req, socket, Buffer.alloc(0), (opened) => {
    outcome = opened;
  });
  return outcome;
}
