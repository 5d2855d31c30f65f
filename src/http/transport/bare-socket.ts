// Over HTTP/1, Node hands over a bare socket for CONNECT and for an upgrade.

import { type IncomingMessage, ServerResponse } from "node:http";
import type { Socket } from "node:net";

/**
 * Calls `use` once the socket carries no earlier response. Node does not wait for the responses to pipelined requests,
 * and would throw when a second response is put on the socket. Only `_httpMessage` tells that there is one.
 */
export function whenFree(socket: Socket & { _httpMessage?: ServerResponse | null }, use: () => void): void {
  if (socket.destroyed) return;
  const earlier = socket._httpMessage;
  if (!earlier) {
    // The wait for another request, which the earlier response has started, is over.
    socket.setTimeout(0);
    if (socket.writable) use();
    return;
  }
  const drain = () => earlier.emit("drain");
  const fail = () => socket.destroy();
  socket.on("drain", drain).on("error", fail);
  earlier.once("close", () => {
    socket.off("drain", drain).off("error", fail);
    whenFree(socket, use);
  });
}

/** Puts a response on the socket, so that its request can take the path of any other. */
export function responseOn(req: IncomingMessage, socket: Socket, head: Buffer): ServerResponse {
  const res = new ServerResponse(req);
  // Whatever follows the head of a 2xx response is the tunnel's data, which must not be framed in chunks.
  res.useChunkedEncodingByDefault = false;
  res.shouldKeepAlive = false;
  if (head.length) socket.unshift(head);
  socket.on("error", () => socket.destroy()).on("drain", () => res.emit("drain"));
  res.assignSocket(socket);
  return res.on("finish", () => socket.destroySoon());
}
