// What kind of response a value is. Each test goes by shape or by tag, so that it holds for a value of another realm or
// package too.

import { types } from "node:util";
import { isError } from "../errors/thrown.ts";

/** A web stream, a Node stream or any other async iterable. */
export type AsyncSource = AsyncIterable<unknown> & {
  readonly destroy?: () => unknown;
  readonly on?: (event: "error", listener: () => void) => unknown;
  readonly getReader?: () => ReadableStreamDefaultReader<unknown>;
  readonly locked?: boolean;
};

/** A stream from before Node 10, which can only be piped. */
export interface ClassicStream {
  pipe(destination: NodeJS.WritableStream): unknown;
  on(event: "error" | "close", listener: (error?: Error) => void): unknown;
  destroy?(): unknown;
}

export type Source = AsyncSource | ClassicStream;

const tagOf = (value: unknown) => (value as { [Symbol.toStringTag]?: string } | undefined)?.[Symbol.toStringTag];

export const isAsyncSource = (value: unknown): value is AsyncSource =>
  typeof (value as AsyncSource | undefined)?.[Symbol.asyncIterator] === "function";

const isPipeable = (value: unknown): value is ClassicStream =>
  typeof (value as ClassicStream | undefined)?.pipe === "function" && typeof (value as ClassicStream).on === "function";

/** Node's own response has a `pipe` too. */
export const isStream = (value: unknown): value is Source =>
  isAsyncSource(value) || (isPipeable(value) && !("writeHead" in value));

/** Naming the global `Response` would load all of `fetch`. */
export const isResponse = (value: unknown): value is Response => tagOf(value) === "Response";

export const isBlob = (value: unknown): value is Blob => tagOf(value) === "Blob" || tagOf(value) === "File";

/** The bytes of a buffer or of a view on one, and `undefined` for any other value. */
export function bytesOf(value: unknown): Buffer | undefined {
  if (ArrayBuffer.isView(value)) return Buffer.from(value.buffer, value.byteOffset, value.byteLength);
  return types.isAnyArrayBuffer(value) ? Buffer.from(value) : undefined;
}

/** Whether a value is an array or a plain object, as most responses are, and so needs none of the other tests. */
export const isData = (value: unknown): boolean =>
  Array.isArray(value) ||
  (typeof value === "object" &&
    value !== null &&
    Object.getPrototypeOf(value) === Object.prototype &&
    !isAsyncSource(value));

/** Whether a value is only a body, with no status or headers of its own: bytes, a `Blob` or a stream. */
export const isRawBody = (value: unknown): boolean => isStream(value) || isBlob(value) || !!bytesOf(value);

/** Whether a response is sent neither as JSON nor as text: an error, bytes, a stream or a `Response`. */
export const isOpaque = (value: unknown): boolean =>
  typeof value === "object" && !isData(value) && (isError(value) || isResponse(value) || isRawBody(value));
