// Finds the route that now gets the requests of each operation that the clients know, and the requests that no longer reach it.

import type { Contract } from "../../openapi/index.ts";
import { showAll } from "../error.ts";
import { type Branch, namesIn, type Side, type Sides } from "./branch.ts";
import type { Endpoint } from "./document.ts";
import { type Finding, notCompared, under } from "./findings.ts";
import { parameterPlace } from "./parameters.ts";
import { mismatch } from "./rules.ts";
import { takes } from "./values.ts";

/** An operation of the clients, and what serves it now. Their wildcards correspond by position. */
export type Match = readonly [then: Endpoint, now: Endpoint | undefined];

/** A document has no other sign of a `{rest...}` wildcard than this description. */
const REST_DESCRIPTION = "The rest of the path. It may hold slashes.";

const wildcardIn = (segment: string) => /^\{([^}]*)\}$/.exec(segment)?.[1];

const pathParameter = ({ parameters }: Endpoint, name: string | undefined) =>
  parameters.find((parameter) => parameter.in === "path" && parameter.name === name);

const valuesAt = (side: Side, endpoint: Endpoint, name: string): Branch[] =>
  side.branchesOf(pathParameter(endpoint, name)?.schema ?? { type: "string" });

/** A document from another tool may have a `%` that starts no escape. */
function decoded(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}

/**
 * If `wide` matches every request of `narrow`, gives the literals of `narrow` by the wildcard of `wide` that matches each.
 * So `/tickets/{id}` and `/tickets/mine` give `id` → `mine`.
 */
function literalsUnder(wide: Endpoint, narrow: Endpoint, takesRest = false): Map<string, string> | undefined {
  if (wide.method !== narrow.method) return undefined;
  const [outer, inner] = [wide.path.split("/"), narrow.path.split("/")];
  const isLongEnough = takesRest ? inner.length >= outer.length : inner.length === outer.length;
  if (!isLongEnough) return undefined;
  const literals = new Map<string, string>();
  for (const [i, segment] of (takesRest ? outer.slice(0, -1) : outer).entries()) {
    const [name, other = ""] = [wildcardIn(segment), inner[i]];
    if (name === undefined ? segment !== other : other === "") return undefined;
    if (name !== undefined && wildcardIn(other) === undefined) literals.set(name, decoded(other));
  }
  return literals;
}

/** The clients' operation as if it had the wildcards of `now`, where each new one has a single value. */
function withWildcards(then: Endpoint, now: Endpoint, literals: ReadonlyMap<string, string>): Endpoint {
  const own = [...then.wildcards];
  // The braces keep a new wildcard's name apart from the clients' own.
  const wildcards = now.wildcards.map((name) => (literals.has(name) ? `{${name}}` : (own.shift() ?? name)));
  const fixed = Array.from(literals, ([name, value]) => ({ name: `{${name}}`, in: "path", schema: { const: value } }));
  return { ...then, wildcards, parameters: [...then.parameters, ...fixed] };
}

export class Routing {
  readonly matches: readonly Match[];
  readonly #sides: Sides;
  readonly #withRest: ReadonlySet<string>;
  /** The operations of the mux that the clients' document lacks. */
  readonly #added: readonly Endpoint[];

  constructor(sides: Sides, { withRest }: Contract) {
    const [earlier, today] = [sides.before.document.endpoints(), sides.after.document.endpoints()];
    this.#sides = sides;
    this.#withRest = new Set(withRest);
    this.#added = [...today].filter(([key]) => !earlier.has(key)).map(([, endpoint]) => endpoint);
    this.matches = Array.from(earlier, ([key, then]): Match => {
      const now = today.get(key) ?? today.get(key.replace(/^head /, "get "));
      return now ? [then, now] : this.#merged(then);
    });
  }

  /** `/tickets/open` lives on in a new `/tickets/{status}`, if that wildcard is an enum with this name. */
  #merged(then: Endpoint): Match {
    for (const now of this.#added) {
      const literals = literalsUnder(now, then);
      const isNamed = ([name, value]: [string, string]) =>
        namesIn(valuesAt(this.#sides.after, now, name)).includes(value);
      if (literals && [...literals].every(isNamed)) return [withWildcards(then, now, literals), now];
    }
    return [then, undefined];
  }

  #takesRest({ method, path }: Endpoint): boolean {
    return this.#withRest.has(`${method} ${path}`);
  }

  /** The new routes that are more specific than this one, at a path that the clients may ask for. */
  #shadowing(then: Endpoint, now: Endpoint): Endpoint[] {
    const maySend = ([name, value]: [string, string]) =>
      valuesAt(this.#sides.before, then, name).some((branch) =>
        takes(branch, value, { direction: "request", isText: true }),
      );
    const takesRest = this.#takesRest(now);
    return this.#added.filter((added) => {
      const literals = added === now ? undefined : literalsUnder(then, added, takesRest);
      return literals && [...literals].every(maySend);
    });
  }

  /** The requests of an operation that may no longer reach its route. */
  compare(then: Endpoint, now: Endpoint): Finding[] {
    const findings = this.#shadowing(then, now).map(({ method, path }) =>
      notCompared(`the new route ${method} ${path} now gets some of its requests`),
    );
    const keepsHosts = then.servers.length > 0 && then.servers.every((url) => now.servers.includes(url));
    if (now.servers.length && !keepsHosts) {
      findings.push(notCompared(`the mux now documents it only at ${showAll(now.servers)}`));
    }
    const last = then.wildcards.at(-1);
    if (pathParameter(then, last)?.description === REST_DESCRIPTION && !this.#takesRest(now)) {
      findings.push(...under(parameterPlace("path", last), [mismatch("request", "now takes only one segment")]));
    }
    return findings;
  }
}
