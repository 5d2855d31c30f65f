// Finding a route, and its params, among GitHub's.

import { deepStrictEqual } from "node:assert/strict";
import { getRoutes, routes } from "../lib/github.js";
import { freshStrings } from "./fresh.js";

async function rou3() {
  const library = await import("rou3");
  const router = library.createRouter();
  for (const { method, colons, pattern } of routes) library.addRoute(router, method, colons, pattern);
  return { router, findRoute: library.findRoute };
}

/** Each gives `run`, and the property of a result that holds the route's pattern. */
const routers = {
  async enumux() {
    const { ServeMux } = await import("enumux");
    const mux = new ServeMux({ overlaps: "leftmost-literal" });
    for (const { method, pattern } of routes) mux.method(method, pattern, () => {});
    return { run: (path) => mux.match("GET", path), key: "route" };
  },

  async "find-my-way"() {
    const router = (await import("find-my-way")).default();
    for (const { method, colons, pattern } of routes) router.on(method, colons, () => {}, pattern);
    return { run: (path) => router.find("GET", path), key: "store" };
  },

  async rou3() {
    const { router, findRoute } = await rou3();
    return { run: (path) => findRoute(router, "GET", path), key: "data" };
  },

  async "rou3, compiled"() {
    const find = (await import("rou3/compiler")).compileRouter((await rou3()).router);
    return { run: (path) => find("GET", path), key: "data" };
  },
};

export const ROUTERS = Object.keys(routers);

export async function match({ contender, paths }) {
  const { run, key } = await routers[contender]();
  const asked = {
    all: getRoutes,
    literal: getRoutes.filter(({ pattern, path }) => pattern === path),
    params: getRoutes.filter(({ pattern, path }) => pattern !== path),
  }[paths];
  return {
    inputs: freshStrings(asked.map(({ path }) => path)),
    run,
    verify(found, i) {
      const { pattern, params } = asked[i % asked.length];
      deepStrictEqual([found?.[key], { ...found?.params }], [pattern, params]);
    },
  };
}
