import { onTestFinished } from "vitest";
import { WebSocket } from "ws";
import { waitFor } from "../support/http.ts";

/** The head of a handshake, for a raw connection. */
export const handshake = (path = "/", headers = {}) =>
  [
    `GET ${path} HTTP/1.1`,
    ...Object.entries({
      Host: "x",
      Connection: "Upgrade",
      Upgrade: "websocket",
      "Sec-WebSocket-Version": "13",
      "Sec-WebSocket-Key": "dGhlIHNhbXBsZSBub25jZQ==",
      ...headers,
    }).map(([name, value]) => `${name}: ${value}`),
    "\r\n",
  ].join("\r\n");

/** A client's frame of under 126 bytes, with a mask of zeros. It is a text unless another opcode is given. */
export const frame = (text, opcode = 1) => `${String.fromCharCode(0x80 | opcode, 0x80 | text.length)}\0\0\0\0${text}`;

/** Opens a WebSocket. If it is rejected, the result has the response's `status`, `headers` and `json`. */
export function dial(port, path = "/", { protocols, scheme = "ws", ...options } = {}) {
  const socket = new WebSocket(`${scheme}://127.0.0.1:${port}${path}`, protocols, options);
  onTestFinished(() => socket.terminate());
  const messages = [];
  const client = {
    socket,
    /** All the messages so far, once there are this many. */
    received: (count = 1) => waitFor(() => messages.length >= count && messages),
    closed: new Promise((resolve) => socket.on("close", resolve)),
  };
  socket.on("message", (data) => messages.push(`${data}`));
  return new Promise((resolve, reject) => {
    socket.on("error", reject);
    socket.on("upgrade", ({ headers }) => socket.on("open", () => resolve({ ...client, status: 101, headers })));
    socket.on("unexpected-response", async (_req, res) => {
      const text = Buffer.concat(await res.toArray()).toString();
      const json = /json/.test(res.headers["content-type"]) ? JSON.parse(text) : undefined;
      resolve({ status: res.statusCode, headers: res.headers, json });
    });
  });
}

/** One text message in this many one-byte fragments, the last of which does not end it. */
export const fragments = (count) => `\x01\x81\0\0\0\0x${"\0\x81\0\0\0\0x".repeat(count - 1)}`;

export const echo = (socket) => socket.on("message", (data) => socket.send(`${data}`));
