import { setImmediate } from "node:timers";
import { endEventsOnClose, isEventStream } from "../closing.ts";
import { allowsBody, type Exchange } from "../exchange.ts";
import { writeHead } from "./head.ts";
import type { Reader } from "./source.ts";
import { endAfterRequest, mustDrain } from "./write.ts";

/**
 * Sends a stream no faster than the client reads. The headers wait for the first chunk, so that a source that fails at
 * once, such as a missing file, still gets a problem. `type` is used unless a `Content-Type` was set.
 */
export async function pump(x: Exchange, { read, close }: Reader, type: string): Promise<void> {
  const { req, res } = x;
  if (x.onBody) res.statusCode = x.onBody(x, res.statusCode, undefined);
  const events = isEventStream(x);
  const length = Number(x.getHeader("content-length") ?? Number.NaN);
  const start = () => {
    if (!res.headersSent) writeHead(x, res.statusCode, type, undefined);
  };
  let wake = () => {};
  // A socket that keeps up drains within the same turn, so a source that never waits would shut out all other work.
  res.on("drain", () => setImmediate(wake));
  x.defer();
  x.onEnd(() => {
    close();
    wake();
  });

  try {
    const wanted = req.method !== "HEAD" && allowsBody(res.statusCode);
    if (events && wanted) {
      start();
      res.flushHeaders();
      endEventsOnClose(x);
    }
    let size = 0;
    while (wanted && !x.ended) {
      const { done, value } = await read();
      if (x.ended) return;
      if (!done && typeof value !== "string" && !(value instanceof Uint8Array)) {
        throw new TypeError(
          `A streamed response is made of strings or bytes, but one chunk is of type ${typeof value}.`,
        );
      }
      if (!done) size += Buffer.byteLength(value as string);
      if (size > length || (done && size < length)) {
        throw new RangeError(`The stream does not have the ${length} bytes that its Content-Length states.`);
      }
      if (done) break;
      // Node would send the head in the encoding of a first chunk that is a string.
      const chunk = res.headersSent ? value : Buffer.from(value as string);
      start();
      if (!x.shared) x.bytesOut = size;
      // A host that stands in for the socket may return nothing, and will then never say `drain`.
      const room = res.write(chunk) !== false;
      // The compression package holds data back until it is told otherwise.
      if (events) (res as { flush?: () => void }).flush?.();
      if (room || x.ended) continue;
      await new Promise<void>((resolve) => {
        wake = resolve;
      });
    }
    if (x.ended) return;
    start();
    if (mustDrain(x)) endAfterRequest(x);
    else res.end();
  } catch (error) {
    // Closing a source fails the read that waits on it, which is not a server error.
    if (!x.ended) throw error;
  } finally {
    close();
  }
}
