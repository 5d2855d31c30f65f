import { once } from "node:events";
import { request } from "node:http";
import { connect } from "node:net";
import { ServeMux, serve } from "enumux";
import { logging } from "enumux/middleware";
import { pino } from "pino";
import { onTestFinished, vi } from "vitest";

/** Sends one request with its path exactly as given. */
export function send(port, path, { method = "GET", headers = {}, body, json, ...options } = {}) {
  if (json !== undefined) {
    body = JSON.stringify(json);
    headers = { "content-type": "application/json", ...headers };
  }
  if (body !== undefined && method === "GET") method = "POST";
  return new Promise((resolve, reject) => {
    const req = request({ host: "127.0.0.1", port, path, method, headers, agent: false, ...options }, (res) => {
      res.toArray().then((chunks) => {
        const bytes = Buffer.concat(chunks);
        const text = bytes.toString();
        const isJson = /json/.test(res.headers["content-type"]) && text && !res.headers["content-encoding"];
        resolve({
          status: res.statusCode,
          headers: res.headers,
          bytes,
          text,
          json: isJson ? JSON.parse(text) : undefined,
        });
      }, reject);
    });
    req.on("error", reject).end(body);
  });
}

/** A raw connection. `until(text)` waits for that text, and `closed` resolves to all that was received. */
export function open(port) {
  const socket = connect(port, "127.0.0.1").setEncoding("latin1").setNoDelay();
  onTestFinished(() => void socket.destroy());
  const client = {
    socket,
    received: "",
    error: undefined,
    write: (data) => void socket.write(data, "latin1"),
    until: (text) => waitFor(() => client.received.includes(text)),
    closed: new Promise((resolve) => socket.on("close", () => resolve(client.received))),
  };
  socket.on("data", (chunk) => {
    client.received += chunk;
  });
  socket.on("error", (error) => {
    client.error = error;
  });
  return client;
}

function clientOf(port) {
  const call = (path, options) => send(port, path, options);
  /** Sends a request line and headers as they are, and gives the whole response as text. */
  const raw = (...lines) => {
    const client = open(port);
    client.write([...lines, "Connection: close", "", ""].join("\r\n"));
    return client.closed;
  };
  return Object.assign(call, { port, raw, open: () => open(port) });
}

/** Serves a mux until the test ends. The result is a function that sends a request. */
export async function start(mux, options) {
  const serving = await serve(mux, { port: 0, shutdownTimeout: 0, ...options });
  onTestFinished(() => serving.close());
  return Object.assign(clientOf(serving.port), { serving });
}

/** Like `start`, for a server that the test has made. */
export async function listen(server) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    server.close();
    server.closeAllConnections?.();
  });
  return clientOf(server.address().port);
}

export const waitFor = (condition) => vi.waitUntil(condition, { timeout: 20_000, interval: 2 });

/** A real pino logger whose lines can be read back. */
export function capture(options = {}) {
  const lines = [];
  const logger = pino(options, { write: (line) => void lines.push(JSON.parse(line)) });
  const access = () => lines.filter((line) => line.msg === "request");
  /** The access lines, once there are this many. */
  const accessLines = async (count = 1) => {
    await waitFor(() => access().length >= count);
    return access();
  };
  return { logger, lines, accessLines };
}

/** A mux that logs to `lines`. */
export function loggedMux(options) {
  const log = capture();
  return { ...log, mux: new ServeMux(options).use(logging({ logger: log.logger })) };
}

/** A promise with its `resolve`, for holding a handler until the test lets it go. */
export function gate() {
  let release;
  const promise = new Promise((resolve) => {
    release = resolve;
  });
  return Object.assign(promise, { release });
}

/** Middleware that adds its name to the `x-trail` header. */
export const mark = (name) => (next) => (c) => {
  c.setHeader("x-trail", [c.res.getHeader("x-trail") ?? [], name].flat().join(" "));
  return next(c);
};

/** The error that a call throws. */
export function thrownBy(call) {
  try {
    call();
  } catch (error) {
    return error;
  }
  throw new Error("It did not throw.");
}
