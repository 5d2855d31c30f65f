// Where the client sent its request, and whether it comes from a page of that same origin.

import { authorityOf } from "../exchange.ts";
import { headerExcerpt } from "../request/excerpt.ts";
import { isOriginOf } from "../request/origin.ts";
import { type ClientOrigin, originAsSent } from "../request/proxy.ts";
import { Context, exchangeOf, settingsOf } from "./context.ts";

/** The scheme, host and port as the client saw them. Forwarded ones count only from a proxy that `trustProxy` trusts. */
export function clientOriginOf(c: Context<{}>): ClientOrigin {
  const { req } = c;
  // `csrf()` also works in a mux of another installed copy, whose settings cannot be read from here.
  if (!(c instanceof Context)) return originAsSent(req, req.socket, authorityOf(req), undefined);
  const x = exchangeOf(c);
  return originAsSent(req, x.socket, x.authority, settingsOf(c).trust);
}

/**
 * Whether a request comes from a page of another origin. A request with no sign of a browser does not. No page can set or
 * remove `Origin` or `Sec-Fetch-Site`. With `webSocket`, the origin may have the scheme ws or wss, as native clients send.
 */
export function isCrossOrigin(c: Context<{}>, { webSocket = false } = {}): boolean {
  const { origin, "sec-fetch-site": site } = c.req.headers;
  // "none" is the user's own doing, such as a bookmark.
  if (site) return site !== "same-origin" && site !== "none";
  if (origin === undefined) return false;
  const page = webSocket ? origin.replace(/^ws(?=s?:)/i, "http") : origin;
  return !isOriginOf(page, authorityOf(c.req)) && !isOriginOf(page, clientOriginOf(c).authority);
}

/** For a message: the request's `Origin`, and the server's own origin. Each is cut short, or `undefined` if it is unknown. */
export function comparedOrigins(c: Context<{}>): { theirs: string | undefined; ours: string | undefined } {
  const { origin } = c.req.headers;
  const { scheme, authority } = clientOriginOf(c);
  return {
    theirs: origin && headerExcerpt(origin),
    ours: authority && headerExcerpt(`${scheme}://${authority}`),
  };
}
