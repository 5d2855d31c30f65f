// The request body as a web stream. It keeps to the same limit as `readBytes`, and fails with the same errors.

import type { Exchange } from "../exchange.ts";
import { cutShort, DEFAULT_BODY_LIMIT, readBytes, tooLarge, wasRead } from "./body.ts";

/** Where the chunks of a body go. */
interface Sink {
  write(chunk: Uint8Array): void;
  end(): void;
  fail(error: unknown): void;
}

const limitOf = (x: Exchange) => x.bodyLimit ?? DEFAULT_BODY_LIMIT;

const isCompressed = (x: Exchange) => x.req.headers["content-encoding"] !== undefined;

/** Throws a 413 if the request states a length that is over the limit. A compressed body is judged once it is decoded. */
export function checkStatedLength(x: Exchange): void {
  if (!isCompressed(x) && Number(x.req.headers["content-length"]) > limitOf(x)) throw tooLarge(limitOf(x));
}

/** Whether the body can be passed on as it arrives. Any other is left to `readBytes`, which gives it whole. */
function isLive(x: Exchange): boolean {
  const { req } = x;
  return !(x.body || isCompressed(x) || wasRead(req) || req.destroyed || req.aborted);
}

/** Passes on one chunk for each `req.resume()`, so that a slow reader slows the client. */
function relay(x: Exchange, sink: Sink): void {
  const { req } = x;
  const limit = limitOf(x);
  const onData = (chunk: Buffer) => {
    x.bytesIn += chunk.length;
    if (x.bytesIn > limit) return sink.fail(tooLarge(limit));
    // Another listener, such as the one that drains a rejected upload, must not be held up.
    if (!x.ended && req.listenerCount("data") === 1) req.pause();
    sink.write(chunk);
  };
  const finish = () => {
    // An HTTP/2 request that is reset also ends, and an HTTP/1 request may fail after its last byte.
    const broken = req.aborted || !req.readableEnded;
    if (broken && `${x.bytesIn}` !== req.headers["content-length"]) sink.fail(cutShort());
    else sink.end();
  };
  req.on("data", onData).on("end", finish).on("error", finish).on("close", finish);
  // A body that is left half read would block the connection's next request. The rest is queued, within the limit.
  x.onEnd(() => req.resume());
}

async function startReading(x: Exchange, sink: Sink): Promise<void> {
  if (isLive(x)) {
    checkStatedLength(x);
    if (x.res.writableFinished) throw new Error("The request body was first read after the response, and is gone.");
    relay(x, sink);
    return;
  }
  const bytes = await readBytes(x, undefined);
  if (bytes.length > 0) sink.write(bytes);
  sink.end();
}

/** The body, decompressed. Nothing is read until the stream is. `onError` gets the error that the stream fails with. */
export function streamBody(x: Exchange, onError: (error: unknown) => void): ReadableStream<Uint8Array> {
  let state: "unread" | "reading" | "over" = "unread";
  /** The rest flows by unread, which lets the client finish sending and then read its response. */
  const stop = () => {
    if (state === "reading" && x.req.listenerCount("data") > 0) x.req.resume();
    state = "over";
  };
  const sinkFor = (controller: ReadableStreamDefaultController<Uint8Array>): Sink => ({
    write(chunk) {
      if (state === "over") x.req.resume();
      // A copy, because a Buffer may be a view on a pool that holds other requests' data.
      else controller.enqueue(new Uint8Array(chunk));
    },
    end() {
      if (state !== "over") controller.close();
      state = "over";
    },
    fail(error) {
      if (state === "over") return;
      stop();
      onError(error);
      controller.error(error);
    },
  });
  const pull = async (controller: ReadableStreamDefaultController<Uint8Array>) => {
    if (state === "unread") {
      state = "reading";
      const sink = sinkFor(controller);
      await startReading(x, sink).catch(sink.fail);
    }
    if (state === "reading") x.req.resume();
  };
  return new ReadableStream({ pull, cancel: stop }, { highWaterMark: 0 });
}
