// Opens, and closes, whatever a response is streamed from.

import { PassThrough } from "node:stream";
import { type Context, exchangeOf } from "../context/context.ts";
import type { Handler } from "../context/handler.ts";
import {
  type AsyncSource,
  type ClassicStream,
  isAsyncSource,
  isData,
  isResponse,
  isStream,
  type Source,
} from "./kinds.ts";

export interface Chunk {
  readonly done?: boolean;
  readonly value?: unknown;
}

/** `close` takes effect at once on a stream, even while a read is waiting. A generator closes at its next `yield`. */
export interface Reader {
  read(): Promise<Chunk>;
  close(): void;
}

const ignore = () => {};

function piped(source: ClassicStream): AsyncSource {
  // In object mode, a chunk of a wrong type reaches the check of whoever reads it.
  const through = new PassThrough({ objectMode: true });
  source.on("error", (error) => through.destroy(error));
  source.on("close", () => through.writableEnded || through.destroy());
  through.on("close", () => source.destroy?.());
  source.pipe(through);
  return through;
}

export function open(given: Source): Reader {
  const source = isAsyncSource(given) ? given : piped(given);
  const reader = source.getReader?.();
  if (reader) return { read: () => reader.read(), close: () => void reader.cancel().catch(ignore) };
  const iterator = source[Symbol.asyncIterator]();
  const close = async () => {
    if (source.destroy) source.on?.("error", ignore);
    source.destroy?.();
    await iterator.return?.();
  };
  return { read: () => iterator.next(), close: () => void close().catch(ignore) };
}

const sourceOf = (response: unknown): unknown => (isResponse(response) ? response.body : response);

/** Closes the source of a response that will not be sent, unless something else is reading it. */
export function discard(response: unknown): void {
  const source = sourceOf(response);
  if (!isStream(source)) return;
  if (!isAsyncSource(source)) source.destroy?.();
  else if (!source.locked) open(source).close();
}

function guardStream(c: Context, response: unknown): void {
  if (typeof response !== "object" || isData(response)) return;
  // A `Response` that is cloned gets a new body, which is then no longer this request's to close.
  const source = sourceOf(response);
  if (!isStream(source)) return;
  // The error stays on the stream, and is thrown by the first read.
  source.on?.("error", ignore);
  // To close an iterable that is neither a stream nor an iterator, it would have to be opened anew.
  if (source.on || "getReader" in source || "next" in source) exchangeOf(c).onEnd(() => discard(source));
}

/**
 * Guards a handler's stream from the moment that it is returned. Middleware may hold the stream for a while, and an
 * unheard error would then end the process. Or it may never pass the stream on, which would leave it open.
 */
export const guardingStreams =
  (handler: Handler): Handler =>
  (c) => {
    const response = handler(c);
    if (response instanceof Promise) response.then((late) => guardStream(c, late), ignore);
    else guardStream(c, response);
    return response;
  };
