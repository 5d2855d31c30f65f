// The server events, besides `request`, that a mux has to hear.

import type { RequestListener, Server, ServerResponse } from "node:http";
import type { Socket } from "node:net";
import { watchClose } from "../closing.ts";
import { continueOnRead } from "../request/continue.ts";
import { responseOn, whenFree } from "./bare-socket.ts";

export function attach(server: Server, listener: RequestListener): void {
  if (!server.listenerCount("request")) server.on("request", listener);
  server.on("checkContinue", (req, res) => {
    continueOnRead(req, res);
    server.emit("request", req, res);
  });
  server.on("connect", (req, second: unknown, head) => {
    const socket = second as Socket;
    if (req.httpVersionMajor === 2) listener(req, second as ServerResponse);
    else whenFree(socket, () => listener(req, responseOn(req, socket, head)));
  });
  watchClose(server);
}
