// The reference knows nothing of trees or shapes. It treats a pattern as the set of paths that it matches,
// among all the paths that a small alphabet can spell.

import { ServeMux } from "enumux";
import fc from "fast-check";
import { expect, test } from "vitest";

const spell = (depth) =>
  depth ? ["", "/", ...["a", "b", "z"].flatMap((s) => spell(depth - 1).map((p) => `/${s}${p}`))] : [""];
const PATHS = spell(4).filter(Boolean);

function paramsOf({ segments }, path) {
  const parts = path.split("/").slice(1);
  const params = {};
  for (const [i, segment] of segments.entries()) {
    if (i >= parts.length) return undefined;
    if (segment === "rest") return { ...params, rest: parts.slice(i).join("/") };
    if (segment === "param" && parts[i]) params[`p${i}`] = parts[i];
    else if (segment !== parts[i]) return undefined;
  }
  return parts.length === segments.length ? params : undefined;
}

const methodRank = (route, method) => [method, method === "HEAD" && "GET", "ALL"].indexOf(route.method);

function referenceMatch(routes, method, path, host) {
  const rank = (route) =>
    [
      route.host ? 0 : 1,
      ...route.segments.map((s) => ["param", "rest"].indexOf(s) + 1),
      methodRank(route, method),
    ].join("");
  const [best] = routes
    .filter((route) => (!route.host || route.host === host) && methodRank(route, method) >= 0 && paramsOf(route, path))
    .sort((a, b) => rank(a).localeCompare(rank(b)));
  return best && { route: best.path, params: paramsOf(best, path) };
}

function referenceConflict(a, b, overlaps) {
  if (a.host !== b.host) return undefined;
  const common = a.paths.filter((path) => b.paths.includes(path)).length;
  if (common === a.paths.length && common === b.paths.length)
    return a.method === b.method ? "duplicate_route" : undefined;
  const shared = ["GET", "HEAD", "POST"].some((method) => methodRank(a, method) >= 0 && methodRank(b, method) >= 0);
  const crossing = common > 0 && common < a.paths.length && common < b.paths.length;
  return shared && crossing && overlaps === "error" ? "ambiguous_route" : undefined;
}

const route = fc
  .record({
    method: fc.constantFrom("GET", "GET", "HEAD", "POST", "ALL"),
    host: fc.constantFrom("", "", "", "h.example"),
    head: fc.array(fc.constantFrom("a", "b", "param"), { maxLength: 2 }),
    last: fc.constantFrom("a", "b", "param", "rest", ""),
  })
  .map(({ method, host, head, last }) => {
    const segments = [...head, last];
    const path = segments.map((s, i) => `/${{ param: `{p${i}}`, rest: "{rest...}" }[s] ?? s}`).join("");
    return { method, host, segments, path, paths: PATHS.filter((p) => paramsOf({ segments }, p)) };
  });

test.each(["error", "leftmost-literal"])("with overlaps: %s, the mux agrees with a naive matcher", (overlaps) => {
  const seen = new Set();
  const property = fc.property(fc.array(route, { minLength: 2, maxLength: 12 }), fc.gen(), (routes, generate) => {
    const mux = new ServeMux({ overlaps });
    const accepted = [];
    for (const next of routes) {
      const expected = accepted.flatMap((earlier) => referenceConflict(earlier, next, overlaps) ?? []);
      try {
        mux.method(next.method, next.host + next.path, () => {});
        accepted.push(next);
      } catch (error) {
        seen.add(error.code);
        expect(expected).toContain(error.code);
        const example = /both match (\S+),/.exec(error.message)?.[1];
        if (example) expect(accepted.some((r) => paramsOf(r, example)) && paramsOf(next, example)).toBeTruthy();
        continue;
      }
      expect(expected).toEqual([]);
    }

    const shuffled = new ServeMux({ overlaps });
    for (const { method, host, path } of generate(fc.shuffledSubarray, accepted, { minLength: accepted.length })) {
      shuffled.method(method, host + path, () => {});
    }
    const requests = PATHS.flatMap((path) =>
      ["GET", "HEAD", "POST"].flatMap((method) => [undefined, "h.example"].map((host) => [method, path, host])),
    );
    const expected = JSON.stringify(requests.map((request) => referenceMatch(accepted, ...request)));
    expect(JSON.stringify(requests.map((request) => mux.match(...request)))).toBe(expected);
    expect(JSON.stringify(requests.map((request) => shuffled.match(...request)))).toBe(expected);
  });
  fc.assert(property, { seed: 20261221, numRuns: 250 });
  expect([...seen].sort()).toEqual(overlaps === "error" ? ["ambiguous_route", "duplicate_route"] : ["duplicate_route"]);
});
