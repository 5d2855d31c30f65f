import type { ServerResponse } from "node:http";
import { builtIn, type Exchange, exchangeOf, itemsOf, type Middleware } from "../src/http/index.ts";
import { digestOf } from "./hashing.ts";

/** The methods for which a matching `If-None-Match` means 304. */
const READS = ["GET", "HEAD", "QUERY"];

/** One tag of a list, which may hold commas. A tag that was set without its quotes comes back without them. */
const TAG = /(?:W\/)?(?:"[^"]*"|[^\s,]+)/g;

/** `If-None-Match` takes a weak tag and a strong one to be the same (RFC 9110, 13.1.2). */
const withoutWeakMark = (tag: string) => tag.replace(/^W\//, "");

function isListed(tag: string, list: string): boolean {
  if (list === "*") return true;
  return (list.match(TAG) ?? []).map(withoutWeakMark).includes(withoutWeakMark(tag));
}

const hasItem = (x: Exchange, header: string, pattern: RegExp) =>
  itemsOf(x.earlierHeader(header)).some((item) => pattern.test(item));

/** Whether the compression package has wrapped the response. It adds `flush`, which Node's own response lacks. */
const hasCompressor = (res: ServerResponse) => "flush" in res;

/**
 * A 304 must have the `Vary` of the 200 that it stands for (RFC 9110, 15.4.5). The compressor adds its own only to a
 * response with a `Content-Type`, which a 304 lacks.
 */
function varyByEncoding(x: Exchange): void {
  if (hasCompressor(x.res)) x.appendHeader("vary", "Accept-Encoding");
}

/** Whether other bytes may be sent than those that were tagged. A strong tag would then be false (RFC 9110, 8.8.3.3). */
const mayBeCompressed = (x: Exchange) =>
  hasCompressor(x.res) &&
  (x.earlierHeader("content-encoding") ?? "identity") === "identity" &&
  !hasItem(x, "cache-control", /^no-transform$/i);

/** Negotiated representations need different tags, even if their bytes are the same (RFC 9110, 8.8.1). */
function tagOf(x: Exchange, body: string | Buffer): string {
  const digest = digestOf(body);
  if (!hasItem(x, "vary", /^accept(?:-language)?$/i)) return `"${digest}"`;
  return `"${digestOf(`${digest}\n${x.earlierHeader("content-type")}\n${x.earlierHeader("content-language")}`)}"`;
}

/** Tags a response, and gives the status to send. A stream has no `body` here, so only its handler can tag it. */
function revalidate(x: Exchange, status: number, body: string | Buffer | undefined): number {
  if (status !== 200 && status !== 206 && status !== 304) return status;
  varyByEncoding(x);
  // A HEAD handler may state the length of a body that it does not give.
  const withheld = x.req.method === "HEAD" && body?.length === 0 && Number(x.getHeader("content-length")) > 0;
  const isWhole = status === 200 && body !== undefined && !withheld;
  const tag = x.earlierHeader("etag")?.toString() ?? (isWhole ? tagOf(x, body) : undefined);
  if (tag === undefined) return status;
  x.setHeader("etag", tag.startsWith('"') && mayBeCompressed(x) ? `W/${tag}` : tag);

  const known = x.req.headers["if-none-match"];
  if (known === undefined || !isListed(tag, known)) return status;
  // `If-None-Match` is evaluated before `Range` (RFC 9110, 13.2.2).
  x.setHeader("content-range", undefined);
  return 304;
}

/** Puts an `ETag` on a 200 response to GET, HEAD or QUERY, and responds with 304 to a client whose copy is current. */
export function etag(): Middleware {
  return builtIn<Middleware>("etag", (next) => (c) => {
    if (READS.includes(c.method)) {
      // An internal accessor, because the tag must be that of the bytes that are sent, and outer middleware may still
      // change the response. Serialising it here would also bypass the filter of a `responds`.
      const x = exchangeOf(c);
      x.onBody = revalidate;
      // Also now, for a 304 that a mounted listener such as serve-static writes by itself.
      varyByEncoding(x);
    }
    return next(c);
  });
}
