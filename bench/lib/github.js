// GitHub's REST routes, as Octokit lists them.

import { restEndpointMethods } from "@octokit/plugin-rest-endpoint-methods";

const WILDCARD = /\{(\w+)\}/g;

/** The plugin exports no list, but it hands each endpoint to `request.defaults`. */
function endpoints() {
  const { rest } = restEndpointMethods({ request: { defaults: (endpoint) => endpoint } });
  return Object.values(rest).flatMap(Object.values);
}

function toRoute({ method, url }) {
  // Some of the routers end a param's name at a hyphen.
  const pattern = url.replace(/\{\?.*/, "").replace(/\{.*?\}/g, (wildcard) => wildcard.replaceAll("-", "_"));
  const names = Array.from(pattern.matchAll(WILDCARD), ([, name]) => name);
  // No literal has a digit after a hyphen, so a sample path has one best route.
  const params = Object.fromEntries(names.map((name, i) => [name, `${name.slice(0, 6)}-${417 + i}`]));
  return {
    method,
    pattern,
    /** The pattern as the other routers spell it. */
    colons: pattern.replace(WILDCARD, ":$1"),
    path: pattern.replace(WILDCARD, (_, name) => params[name]),
    params,
  };
}

/** "~" sorts after every literal. */
const shapeOf = ({ method, pattern }) => `${pattern.replace(WILDCARD, "~")} ${method}`;

/** Literals come before wildcards, because Hono and Express take the first route that matches. */
export const routes = [...new Map(endpoints().map((endpoint) => [shapeOf(toRoute(endpoint)), toRoute(endpoint)]))]
  .sort(([a], [b]) => (a < b ? -1 : 1))
  .map(([, route]) => route)
  // "{base}...{head}" is a second spelling of the route with "{basehead}".
  .filter(({ pattern }) => !pattern.includes("}...{"));

export const getRoutes = routes.filter(({ method }) => method === "GET");

const bySize = getRoutes
  .map(({ params }) => params)
  .sort((a, b) => JSON.stringify(a).length - JSON.stringify(b).length);

/** The response of median size, which the server that does no routing gives to every request. */
export const typicalParams = bySize[bySize.length >> 1];
