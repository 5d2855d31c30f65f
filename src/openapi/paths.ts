// Decides where each route stands in the document. OpenAPI has room for one operation per method and path, where a
// path is known by its literals alone: it tells neither hosts, nor wildcard names, nor `{name}` from `{name...}`.

import type { RouteInfo } from "../http/index.ts";
import { BELOW } from "../routing/index.ts";
import { declaredBy, optionOf } from "./declared.ts";

export interface Wildcard {
  /** As the route's validators know it. */
  readonly name: string;
  /** As the document's path has it. */
  readonly shownAs: string;
  readonly rest: boolean;
}

interface Placed {
  readonly route: RouteInfo;
  readonly path: string;
  /** In lower case. */
  readonly method: string;
  readonly wildcards: readonly Wildcard[];
  /** The hosts that it is bound to, if any. */
  readonly hosts: readonly string[];
}

const METHODS = ["GET", "PUT", "POST", "DELETE", "OPTIONS", "HEAD", "PATCH", "TRACE"];
/** What `all()` is listed under. */
const usualFor = (route: RouteInfo) => [
  // A browser cannot send a body with GET.
  ...(declaredBy(route).inputs.body.length ? [] : ["GET"]),
  "POST",
  "PUT",
  "PATCH",
  "DELETE",
];
const WILDCARD = /\{([^}]+?)(\.\.\.)?\}/g;

/** One spelling for each literal, and one that a client can send. */
const toLiteral = (segment: string) =>
  encodeURIComponent(Buffer.from(decodeURIComponent(segment)).toString()).replace(
    /%(24|26|2B|2C|3A|3B|3D|40)/g,
    (escaped) => decodeURIComponent(escaped),
  );

const spell = (pattern: string) =>
  pattern
    .replace("{$}", "")
    .split("/")
    .map((segment) => (segment.startsWith("{") ? segment : toLiteral(segment)))
    .join("/");

/** Equal for two routes just if they take the same requests. */
const identity = (method: string, host: string | undefined, path: string) =>
  `${method} ${host ?? ""}${spell(path).replace(WILDCARD, "{$2}")}`;

/** A mounted listener has routes of its own, which nothing here can know. */
function withoutListeners(routes: readonly RouteInfo[]): RouteInfo[] {
  // Its two routes come together: the prefix itself, then all below it.
  return routes.filter((route, i) => !route.path.endsWith(BELOW.path) && !routes[i + 1]?.path.endsWith(BELOW.path));
}

const sameDeclarations = ({ declared }: RouteInfo, other: RouteInfo) =>
  declared.length === other.declared.length && declared.every((entry, i) => entry === other.declared[i]);

/** With a `host`, only what that host serves, and none of it bound to a host. */
export function placeRoutes(all: readonly RouteInfo[], host: string | undefined): Placed[] {
  const routes = withoutListeners(all).filter((route) => !host || !route.host || route.host === host);
  const taken = new Set(routes.map((route) => identity(route.method, route.host, route.path)));
  const isOutranked = (method: string, route: RouteInfo) =>
    (route.method === "ALL" && taken.has(identity(method, route.host, route.path))) ||
    (host && !route.host && [method, "ALL"].some((name) => taken.has(identity(name, host, route.path))));

  const places = new Map<string, { template: string; rivals: Map<string, RouteInfo[]> }>();
  for (const route of routes) {
    if (optionOf(route, "hidden")) continue;
    const template = spell(route.path).replace(WILDCARD, "{$1}");
    const key = template.replace(WILDCARD, "{}");
    for (const method of route.method === "ALL" ? usualFor(route) : [route.method]) {
      if (!METHODS.includes(method) || isOutranked(method, route)) continue;
      const place = places.get(key) ?? { template, rivals: new Map<string, RouteInfo[]>() };
      place.rivals.set(method, [...(place.rivals.get(method) ?? []), route]);
      places.set(key, place);
    }
  }

  const rank = (route: RouteInfo) => (!route.host === !host ? 0 : 2) + (route.path.endsWith("...}") ? 1 : 0);
  return [...places.values()].flatMap(({ template, rivals }) => {
    const names = Array.from(template.matchAll(WILDCARD), ([, name]) => name as string);
    return Array.from(rivals, ([method, candidates]): Placed => {
      const route = candidates.reduce((best, next) => (rank(next) < rank(best) ? next : best));
      const wildcards = Array.from(spell(route.path).matchAll(WILDCARD), ([, name, dots], i) => ({
        name: name as string,
        shownAs: names[i] as string,
        rest: !!dots,
      }));
      const twins = host || !route.host ? [] : candidates.filter((other) => sameDeclarations(route, other));
      const hosts = [...new Set(twins.flatMap((twin) => twin.host ?? []))];
      return { route, path: template, method: method.toLowerCase(), wildcards, hosts };
    });
  });
}
