import type { RouteInfo } from "../http/index.ts";
import { hostOf } from "../routing/index.ts";
import type { AnyEnum } from "../schema/index.ts";
import { build, type OpenApiDocument, type Routes } from "./document.ts";
import { checkArguments, type OpenApiOptions } from "./options.ts";
import { placeRoutes } from "./paths.ts";
import { Roles } from "./roles.ts";

/** What a mux promises its clients: the document, and what its schemas stand for. */
export interface Contract {
  readonly document: OpenApiDocument;
  /** Every enum that is used in it, subsets included. */
  readonly enums: readonly AnyEnum[];
  /** The names of the components that stand for named shapes. */
  readonly shapes: readonly string[];
  readonly roleOf: Roles["of"];
  /** The operations whose last wildcard is a `{rest...}`, such as `GET /files/{path}`. */
  readonly withRest: readonly string[];
  /** The routes that are not hidden, but whose method a document cannot list, such as `QUERY /search`. */
  readonly unlisted: readonly string[];
}

function unlistedIn(routes: readonly RouteInfo[], host: string | undefined): string[] {
  // Under GET, a route has a place unless it is hidden or bound to another host.
  const isShown = (route: RouteInfo) => placeRoutes([{ ...route, method: "GET" }], host).length > 0;
  return routes
    .filter((route) => isShown(route) && !placeRoutes([route], host).length)
    .map(({ method, host = "", path }) => `${method} ${host}${path}`);
}

export function contractOf(mux: Routes, options: OpenApiOptions): Contract {
  checkArguments("openapi", mux, options);
  const roles = new Roles();
  const routes = mux.routes();
  const host = options.host && hostOf(options.host);
  const { json, enums, shapes } = build(routes, options, roles);
  const withRest = placeRoutes(routes, host)
    .filter(({ wildcards }) => wildcards.at(-1)?.rest)
    .map(({ method, path }) => `${method.toUpperCase()} ${path}`);
  return { document: JSON.parse(json), enums, shapes, roleOf: roles.of, withRest, unlisted: unlistedIn(routes, host) };
}
