// Decides what handles a request that is not a plain hit on a route: a route after all, or an automatic response.

import type { IncomingMessage } from "node:http";
import { climbs, escapeBytes, type Match, readPath, type Tree, toggleSlash } from "../../routing/index.ts";
import type { Handler } from "../context/handler.ts";
import { HttpError } from "../errors/problem.ts";
import type { Entry, Route, Scope } from "./table.ts";

/** The entry whose middleware runs. With `automatic`, that is what they lead to, in place of a route's handler. */
export interface Resolution extends Match<Entry> {
  readonly automatic?: Handler;
}

/** The method that a CORS preflight asks about, or `undefined` for any other request. */
export function preflightMethod({ method, headers }: IncomingMessage): string | undefined {
  return method === "OPTIONS" && headers.origin !== undefined ? headers["access-control-request-method"] : undefined;
}

/** Finishes decoding the params of a match. Returns false if a wildcard's value has a `..` segment. */
export function decodeParams({ value, params }: Match<Entry>, path: string): boolean {
  for (const name in params) params[name] = decodeURIComponent(params[name] as string);
  // What a mounted listener gets of the path is no param, so all of it is looked at.
  return !(value.kind === "listener" ? [decodeURIComponent(path)] : Object.values(params)).some(climbs);
}

const reject =
  (status: number, detail: string): Handler =>
  () =>
    new HttpError(status, detail);

function redirect(req: IncomingMessage & { baseUrl?: string }, path: string, search: string): Handler {
  // Express, and a listener's mount, take their prefix off `req.url`, but the client has to send it.
  const location = escapeBytes(`${req.baseUrl ?? ""}${path}${search}`).replace(/^\/+/, "/");
  return (c) => c.redirect(location, 307);
}

function allow(methods: string[]): Handler {
  return (c) => {
    if (methods.length) c.setHeader("allow", methods.join(", "));
    return c.method === "OPTIONS" ? undefined : new HttpError(405, `This path does not take ${c.method}.`);
  };
}

export function resolve(
  tree: Tree<Route, Scope>,
  req: IncomingMessage,
  path: string,
  search: string,
  host: string | undefined,
): Resolution {
  const method = req.method as string;
  const { canonical, clean, verdict } = readPath(path);
  const inScope = (automatic: Handler): Resolution => {
    // The mux's own scope covers every path.
    const scope = tree.scope(canonical, host) as Match<Scope>;
    return { value: scope.value, params: decodeParams(scope, canonical) ? scope.params : {}, automatic };
  };
  if (path === "*" && method === "OPTIONS") return inScope(allow([]));
  if (verdict === "bad") return inScope(reject(400, "The path has a bad escape, or is not a path."));
  if (verdict === "unclean") return inScope(redirect(req, clean, search));

  const own = tree.find(method, canonical, host);
  const asked = preflightMethod(req);
  const target = asked && own?.value.method !== "OPTIONS" ? tree.find(asked.toUpperCase(), canonical, host) : undefined;
  // An OPTIONS route handles preflights itself, and so does a listener for its own paths.
  const about = target?.value.kind === "listener" ? undefined : target;
  const found = about ?? own;
  if (found) {
    if (!decodeParams(found, canonical)) return inScope(reject(400, 'A path parameter holds a ".." segment.'));
    if (!about) return found;
    return { value: about.value, params: about.params, automatic: allow(tree.allowed(canonical, host)) };
  }

  const near = tree.find(method, toggleSlash(canonical), host);
  if (near && near.value.settings.trailingSlash !== "strict") return inScope(redirect(req, toggleSlash(clean), search));
  const methods = tree.allowed(canonical, host);
  return inScope(methods.length ? allow(methods) : reject(404, "No route matches this path."));
}
