import { ServerResponse } from "node:http";
import { allowsBody, type Exchange } from "../exchange.ts";
import { hasBody } from "../request/body.ts";
import { awaitsContinue } from "../request/continue.ts";
import { writeHead } from "./head.ts";

/** A response up to this size fits the socket's buffer, so it has ended as soon as it is written. */
const SMALL = 16 * 1024;
/** How long an unwanted request body is read and dropped: while more keeps coming, and in all. */
const DRAIN_IDLE_MS = 1000;
const DRAIN_TOTAL_MS = 30_000;

const { write, end } = ServerResponse.prototype;

/** Writes a response that is all in memory. `type` is used unless a `Content-Type` was set. */
export function writeWhole(x: Exchange, status: number, type: string | undefined, body: string | Buffer): void {
  const { req, res } = x;
  if (x.socket.destroyed) {
    x.end(true);
    return;
  }
  if (x.onBody) status = x.onBody(x, status, body);
  const full = allowsBody(status);
  const size = full ? Buffer.byteLength(body) : 0;
  const plain = !x.headers && !x.shared;
  if (plain && full && type) {
    x.writeHead(status, { "content-type": type, "content-length": `${size}` });
  } else {
    // A HEAD handler that gives no body may state the length of the one that GET would give.
    const stated = req.method === "HEAD" && !size && x.getHeader("content-length") !== undefined;
    writeHead(x, status, type, stated ? undefined : size);
  }
  if (!x.shared) x.bytesOut = size;

  // Node sends the head in the encoding of a string body. A header's bytes must not depend on that, so it is Latin-1
  // wherever they could differ, which for ASCII is also the quicker one.
  const ascii = size === body.length;
  const encoding = ascii ? "latin1" : "utf8";
  const chunk = ascii || plain || !size ? body : Buffer.from(body);
  if (mustDrain(x)) {
    if (size) res.write(chunk, encoding);
    endAfterRequest(x);
  } else if (!size || req.method === "HEAD") {
    res.end();
  } else if (size <= SMALL && res.write === write && res.end === end) {
    // `end(chunk)` queues an empty chunk behind the body, and so takes Node's slower path for many buffers. Ending after
    // the write avoids that, which the benchmark shows as a tenth more requests. Wrappers may drop the callback.
    res.write(chunk, encoding, () => res.end());
  } else {
    res.end(chunk, encoding);
  }
  // Other code may have wrapped a shared `res`, to compress say, and then it is not done yet.
  if (size <= SMALL && !x.shared) x.end(false);
  else x.defer();
}

/** Whether the client is still sending a body that is rejected, or that a closing connection would cut short. */
export function mustDrain({ req, res }: Exchange): boolean {
  if (req.complete || (res.statusCode < 400 && res.shouldKeepAlive)) return false;
  return req.httpVersionMajor === 1 && req.method !== "HEAD" && hasBody(req) && !awaitsContinue(req);
}

/**
 * Closing a socket while the client still sends resets it, and the client loses the response. So the response is
 * sent, but formally ended only after the rest of the request has been dropped.
 */
export function endAfterRequest(x: Exchange): void {
  const { req, res, socket } = x;
  res.flushHeaders();
  const finish = res.end.bind(res);
  // A handler that has been given up on may still write, and must not add to this response.
  res.write = () => true;
  res.end = () => res;
  const idle = setTimeout(() => finish(), DRAIN_IDLE_MS).unref();
  const total = setTimeout(() => socket.destroy(), DRAIN_TOTAL_MS).unref();
  const done = () => {
    clearTimeout(idle);
    clearTimeout(total);
    socket.off("close", done);
    if (socket.destroyed) x.end(false);
    else finish();
  };
  socket.prependListener("close", done);
  req
    .on("data", () => idle.refresh())
    .on("end", done)
    .resume();
}

/** Breaks the connection, so that the client cannot take a part of the response for the whole. */
export function cutOff(x: Exchange): void {
  const { req, res, socket } = x;
  x.end(true);
  // What has been written leaves first, on the next tick.
  setImmediate(() => {
    // Without chunks, as in HTTP/1.0, an orderly close would mark the end of the body.
    if (req.httpVersion === "1.0" && socket.remotePort && !("encrypted" in socket)) socket.resetAndDestroy();
    else res.destroy(new Error("The response was cut off."));
  });
}
