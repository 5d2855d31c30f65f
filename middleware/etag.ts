import { builtIn, type Exchange, exchangeOf, type Middleware } from "../src/http/index.ts";
import { digestOf } from "./hashing.ts";

/** One tag of a list, which may hold commas. A tag that was set without its quotes comes back without them. */
const TAG = /(?:W\/)?(?:"[^"]*"|[^\s,]+)/g;

/** `If-None-Match` takes a weak tag and a strong one to be the same (RFC 9110, 13.1.2). */
const withoutWeakMark = (tag: string) => tag.replace(/^W\//, "");

function isListed(tag: string, list: string): boolean {
  if (list === "*") return true;
  return (list.match(TAG) ?? []).map(withoutWeakMark).includes(withoutWeakMark(tag));
}

/** Tags a response, and gives the status to send. A stream has no `body` here, so only its handler can tag it. */
function revalidate(x: Exchange, status: number, body: string | Buffer | undefined): number {
  if (status !== 200) return status;
  // A HEAD handler may state the length of a body that it does not give.
  const withheld = x.req.method === "HEAD" && body?.length === 0 && Number(x.getHeader("content-length")) > 0;
  let tag = x.earlierHeader("etag");
  if (tag === undefined && body !== undefined && !withheld) {
    tag = `"${digestOf(body)}"`;
    x.setHeader("etag", tag);
  }
  const known = x.req.headers["if-none-match"];
  return tag !== undefined && known !== undefined && isListed(`${tag}`, known) ? 304 : 200;
}

/** Puts an `ETag` on a 200 response to GET or HEAD, and responds with 304 to a client whose copy is current. */
export function etag(): Middleware {
  return builtIn<Middleware>("etag", (next) => (c) => {
    if (c.method === "GET" || c.method === "HEAD") {
      // An internal accessor, because the tag must be that of the bytes that are sent, and outer middleware may still
      // change the response. Serialising it here would also bypass the filter of a `responds`.
      exchangeOf(c).onBody = revalidate;
    }
    return next(c);
  });
}
