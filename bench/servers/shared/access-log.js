// enumux's access line and request id, written by hand, with the same care for speed.

import { randomFillSync } from "node:crypto";
import { pino } from "pino";
import { v7 } from "uuid";

export const ID_HEADER = "x-logger-id";

/** To standard output, as `logging()` writes by default. The harness points that at the null device. */
const logger = pino();

const pool = new Uint8Array(16 * 256);
let used = pool.length;

/** Random bytes come in batches, as in enumux, so that no server loses on the price of an id. */
const options = {
  rng() {
    if (used === pool.length) {
      randomFillSync(pool);
      used = 0;
    }
    used += 16;
    return pool.subarray(used - 16, used);
  },
};

export const newId = () => v7(options);

export function writeLine(req, id, route, status, size, milliseconds) {
  const { headers, url } = req;
  const mark = url.indexOf("?");
  logger[status >= 500 ? "error" : status >= 400 ? "warn" : "info"](
    {
      log: { id },
      request: {
        method: req.method,
        route,
        path: mark < 0 ? url : url.slice(0, mark),
        size: Number(headers["content-length"] ?? 0),
      },
      user: {
        agent: headers["user-agent"],
        protocol: `HTTP/${req.httpVersion}`,
        host: headers.host,
        ip: req.socket.remoteAddress,
      },
      response: { status, size, time: Math.round(milliseconds * 1000) / 1e6 },
    },
    "request",
  );
}

/** For a framework that has no hook for the end of a response. */
export function logOnFinish(req, res, route) {
  const start = performance.now();
  const id = newId();
  res.setHeader(ID_HEADER, id);
  res.on("finish", () => {
    // Hono's Node server leaves the length only in this private field. Any other way to it would slow Hono down.
    const size = Number(res.getHeader("content-length") ?? res._contentLength);
    writeLine(req, id, route, res.statusCode, size, performance.now() - start);
  });
}
