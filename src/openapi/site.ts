// What the docs page and the enum catalog have in common.

import { etag } from "../../middleware/index.ts";
import { type Context, type Middleware, ServeMux } from "../http/index.ts";
import { describe } from "./describe.ts";

export const JSON_TYPE = "application/json; charset=utf-8";

/**
 * Makes the automatic redirect from `/docs/` to `/docs` relative. People type such an address, and only their browser
 * knows of a prefix that a proxy takes off.
 */
const relativeRedirect: Middleware = (next) => (c) => {
  const response = next(c);
  if (c.route !== undefined || c.status !== 307) return response;
  const [, last] = /\/([^/]+)\/$/.exec(c.path) ?? [];
  const [, path = "", search = ""] = /^([^?]*)(.*)/.exec(`${c.res.getHeader("location")}`) ?? [];
  return last && path.endsWith(c.path.slice(0, -1)) ? c.redirect(`../${last}${search}`, 307) : response;
};

/** A mux whose routes are not in the document, and whose responses a client may cache. */
export const createSite = (): ServeMux => new ServeMux().use(describe({ hidden: true }), relativeRedirect, etag());

export function send<Body extends string | Buffer>(c: Context<{}>, type: string, body: Body): Body {
  // No URL here changes with its content, so a cache has to ask each time, unless middleware has said otherwise.
  if (!c.res.hasHeader("cache-control")) c.setHeader("cache-control", "no-cache");
  c.setHeader("content-type", type);
  return body;
}
