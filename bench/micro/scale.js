// How routing costs grow with the size of an API.

import { deepStrictEqual, equal } from "node:assert/strict";
import { ServeMux } from "enumux";
import { freshStrings } from "./fresh.js";

const handler = () => {};

const REST = ["/{r}", "/{r}/{id}", "/{r}/{id}/notes", "/{r}/{id}/notes/{note}"];

/** These two have a wildcard where the other has a literal, so each must be checked against all of the other kind. */
const CROSSING = ["/{r}/{id}/left-{r}", "/{org}/{r}/right-{r}"];

/** The numbers have one width, so that a larger API does not have longer paths. */
const patternsOf = (count, shapes) =>
  Array.from({ length: count }, (_, i) =>
    shapes[i % shapes.length].replaceAll("{r}", `things${`${Math.floor(i / shapes.length)}`.padStart(5, "0")}`),
  );

const pathOf = (pattern) => pattern.replace(/\{(\w+)\}/g, "$1-417");

function muxOf(patterns) {
  const mux = new ServeMux();
  for (const pattern of patterns) mux.get(pattern, handler);
  return mux;
}

const matching = (mux, patterns) => ({
  inputs: freshStrings(patterns.map(pathOf)),
  run: (path) => mux.match("GET", path),
  verify(found, i) {
    const route = patterns[i % patterns.length];
    const params = Object.fromEntries(Array.from(route.matchAll(/\{(\w+)\}/g), ([, name]) => [name, `${name}-417`]));
    deepStrictEqual([found?.route, { ...found?.params }], [route, params]);
  },
});

/** Asks for `asked` routes, from all over the table, or for every one. */
export function match({ routes, asked = routes }) {
  const patterns = patternsOf(routes, REST);
  const chosen = patterns.filter((_, i) => Math.floor(i / REST.length) % (routes / asked) === 0);
  return matching(muxOf(patterns), chosen);
}

/** The full paths are the same at every depth: a segment of the prefix is either a mount or part of the pattern. */
export function mounted({ depth }) {
  const segments = Array.from({ length: 10 }, (_, i) => `/level${i}`);
  const patterns = patternsOf(100, REST);
  let mux = muxOf(patterns.map((pattern) => segments.slice(depth).join("") + pattern));
  for (const prefix of segments.slice(0, depth).reverse()) {
    const parent = new ServeMux();
    parent.mount(prefix, mux);
    mux = parent;
  }
  const full = patterns.map((pattern) => segments.join("") + pattern);
  return matching(mux, full);
}

export function register({ routes, crossing, mount }) {
  const patterns = patternsOf(routes, crossing ? CROSSING : REST);
  const last = (mount ?? "") + patterns.at(-1);
  return {
    inputs: () => [patterns],
    run(all) {
      const child = muxOf(all);
      const mux = mount ? new ServeMux() : child;
      if (mount) mux.mount(mount, child);
      // Whatever is put off until the first match belongs to registration too.
      return { mux, found: mux.match("GET", pathOf(last)) };
    },
    verify({ mux, found }) {
      equal(found?.route, last);
      equal(mux.routes().length, routes);
    },
  };
}
