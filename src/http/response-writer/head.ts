// Which of the headers that were set may go with the response that is sent in the end.

import type { OutgoingHttpHeaders } from "node:http";
import { allowsBody, type Exchange } from "../exchange.ts";
import { itemsOf } from "../headers.ts";

/** Headers that are true of one sequence of bytes only. */
export const OF_THE_BYTES = [
  "content-length",
  "content-encoding",
  "content-digest",
  "content-md5",
  "repr-digest",
  "digest",
];

/** Headers that only a response with a body can have. */
const OF_A_BODY = [
  ...OF_THE_BYTES,
  "content-type",
  "content-language",
  "content-disposition",
  "transfer-encoding",
  "trailer",
];

/** Headers that describe the response that was meant, and would be wrong on a problem in its place. */
const OF_THE_SUCCESS = new Set([...OF_A_BODY, "content-location", "etag", "last-modified"]);

/** Headers that hold a lifetime and nothing else, and those that hold directives: `CDN-Cache-Control` is one. */
const EXPIRY = new Set(["expires", "x-accel-expires"]);
const DIRECTIVES = /(?:^|-)cache-control$|^(?:surrogate|edge)-control$/;
/** The directives that keep a response out of caches, or make them ask again. */
const RESTRICTION = /^(?:no-|private|(?:must|proxy)-revalidate|bypass-cache|(?:max-age|s-maxage)=0+$)/i;

/** Takes off what was set for the success, so that no cache keeps a failure. A 404 or 410 may be kept. */
export function clearForProblem(x: Exchange, status: number): void {
  const { req, res } = x;
  const mayLast = status === 404 || status === 410;
  for (const name of x.headers ? [...Object.keys(x.headers), ...res.getHeaderNames()] : res.getHeaderNames()) {
    if (OF_THE_SUCCESS.has(name) || (name === "content-range" && status !== 416)) {
      x.setHeader(name, undefined);
    } else if (!mayLast && EXPIRY.has(name)) {
      if (`${x.earlierHeader(name)}` !== "0") x.setHeader(name, undefined);
    } else if (!mayLast && DIRECTIVES.test(name)) {
      const kept = itemsOf(x.earlierHeader(name)).filter((directive) => RESTRICTION.test(directive));
      x.setHeader(name, kept.join(", ") || undefined);
    }
  }
  // A reason that was chosen for another status, or that a failed `writeHead` left behind, would give "500 OK".
  if (req.httpVersionMajor === 1) res.statusMessage = "";
}

/**
 * Writes the head of a response for which headers may have been set. `type` is used unless a `Content-Type` was
 * set. `length` is that of the body, if it is known.
 */
export function writeHead(x: Exchange, status: number, type: string | undefined, length: number | undefined): void {
  if (!allowsBody(status)) for (const name of OF_A_BODY) x.setHeader(name, undefined);
  const chunked = x.req.httpVersionMajor === 1 && x.getHeader("transfer-encoding") !== undefined;
  const stated = status === 205 ? 0 : (length ?? x.getHeader("content-length"));
  // Node garbles a `Content-Disposition` that is not ASCII if the length comes before it, so the length goes last.
  if (stated !== undefined) x.setHeader("content-length", undefined);
  const headers: OutgoingHttpHeaders = x.headers ?? {};
  if (allowsBody(status) && type && x.getHeader("content-type") === undefined) headers["content-type"] = type;
  if (stated !== undefined && !chunked && status !== 204 && status !== 304) headers["content-length"] = `${stated}`;
  x.writeHead(status, headers);
}
