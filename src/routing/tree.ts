// One node for each segment. A walk tries the literal child, then `{name}`, then `{name...}`, and backs up on a dead end.
// So the first route it finds is the most specific, whatever the order of registration.

import { isPlain } from "./path.ts";
import type { Pattern } from "./pattern.ts";
import { SetupError } from "./setup-error.ts";

/** The method of a route that takes every method. */
export const ALL = "ALL";

export interface Routable {
  readonly method: string;
  readonly pattern: Pattern;
}

/** A prefix that handles the paths below it that match no route. */
interface Covering {
  readonly pattern: Pattern;
  /** How many routers stand around it. Of two with one prefix, the outer one wins. */
  readonly nesting: number;
  /** A fence keeps out every `{name...}` that begins above it. */
  readonly fence: boolean;
}

export interface Match<T> {
  readonly value: T;
  /** In canonical form: "%" and "/" are still escaped. */
  readonly params: Record<string, string>;
}

interface Leaf<T> {
  readonly value: T;
  readonly wildcards: readonly { readonly name: string; readonly depth: number; readonly rest: boolean }[];
}

interface RouteLeaf<T> extends Leaf<T> {
  readonly method: string;
  readonly next: RouteLeaf<T> | undefined;
}

class Node<R, S> {
  literals: Map<string, Node<R, S>> | undefined;
  param: Node<R, S> | undefined;
  rest: Node<R, S> | undefined;
  /** A list, linked by `next`: a path has few methods, and a map would be more memory to fetch. */
  routes: RouteLeaf<R> | undefined;
  scope: Leaf<S> | undefined;
  fence = false;

  own(method: string): Leaf<R> | undefined {
    let leaf = this.routes;
    while (leaf && leaf.method !== method) leaf = leaf.next;
    return leaf;
  }

  route(method: string): Leaf<R> | undefined {
    return this.own(method) ?? (method === "HEAD" ? this.own("GET") : undefined) ?? this.own(ALL);
  }
}

export const describeRoute = ({ method, pattern }: Routable): string =>
  `${method} ${pattern.host ?? ""}${pattern.path}`;

function toLeaf<T extends { pattern: Pattern }>(value: T): Leaf<T> {
  const wildcards = value.pattern.segments.flatMap((segment, depth) =>
    segment.kind === "literal" || !segment.name ? [] : { name: segment.name, depth, rest: segment.kind === "rest" },
  );
  return { value, wildcards };
}

function childOf<R, S>(children: Map<string, Node<R, S>>, key: string): Node<R, S> {
  const child = children.get(key) ?? new Node();
  children.set(key, child);
  return child;
}

/** Finds routes of type `R` and scopes of type `S` for canonical paths. */
export class Tree<R extends Routable, S extends Covering> {
  readonly #root = new Node<R, S>();
  readonly #hosts = new Map<string, Node<R, S>>();
  /** The host-less nodes with no wildcard above them, by whole path. */
  readonly #plain = new Map<string, Node<R, S>>();
  /** A longer path need not be hashed. */
  #longestPlain = 0;
  readonly #methods = new Set<string>();
  /** Where each segment starts, in the path that is being walked. */
  readonly #starts: number[] = [];
  /** The depth of the deepest fence that this walk has passed. */
  #fence = -1;

  get hasHosts(): boolean {
    return this.#hosts.size > 0;
  }

  #nodeAt({ host, segments }: Pattern): Node<R, S> {
    let node = host ? childOf(this.#hosts, host) : this.#root;
    for (const segment of segments) {
      if (segment.kind === "literal") {
        node.literals ??= new Map();
        node = childOf(node.literals, segment.value);
      } else {
        node = node[segment.kind] ??= new Node();
      }
    }
    return node;
  }

  addRoute(route: R): void {
    const { method, pattern } = route;
    const node = this.#nodeAt(pattern);
    const earlier = node.own(method);
    if (earlier) {
      const message = `${describeRoute(route)} matches the same requests as ${describeRoute(earlier.value)}. Remove one.`;
      throw new SetupError("duplicate_route", message);
    }
    node.routes = { value: route, wildcards: toLeaf(route).wildcards, method, next: node.routes };
    if (method !== ALL) this.#methods.add(method);
    // A wildcard stands as "%" here, which no plain path has.
    const path = `/${pattern.segments.map((segment) => (segment.kind === "literal" ? segment.value : "%")).join("/")}`;
    if (pattern.host || !isPlain(path)) return;
    this.#plain.set(path, node);
    this.#longestPlain = Math.max(this.#longestPlain, path.length);
  }

  addScope(scope: S): void {
    const node = this.#nodeAt(scope.pattern);
    node.fence ||= scope.fence;
    if (!node.scope || scope.nesting < node.scope.value.nesting) node.scope = toLeaf(scope);
  }

  /** A short cut for any path, clean or not: the route, if one has exactly this path and no host can outrank it. */
  exact(method: string, path: string): R | undefined {
    if (path.length > this.#longestPlain || this.#hosts.size) return undefined;
    return this.#plain.get(path)?.route(method)?.value;
  }

  find(method: string, path: string, host: string | undefined): Match<R> | undefined {
    this.#fence = -1;
    const own = host === undefined ? undefined : this.#hosts.get(host);
    let leaf = own && this.#walk(own, method, path, 1, 0);
    if (!leaf) {
      // A host-less `{name...}` is wider than a host's fence at the same depth too.
      if (this.#fence >= 0) this.#fence++;
      leaf = this.#walk(this.#root, method, path, 1, 0);
    }
    return leaf && this.#toMatch(leaf, path);
  }

  #walk(node: Node<R, S>, method: string, path: string, start: number, depth: number): Leaf<R> | undefined {
    this.#starts[depth] = start;
    if (node.fence && depth > this.#fence) this.#fence = depth;
    if (start > path.length) return node.route(method);
    const slash = path.indexOf("/", start);
    const end = slash < 0 ? path.length : slash;
    const literal = node.literals?.get(path.slice(start, end));
    return (
      (literal && this.#walk(literal, method, path, end + 1, depth + 1)) ??
      (node.param && end > start ? this.#walk(node.param, method, path, end + 1, depth + 1) : undefined) ??
      (depth >= this.#fence ? node.rest?.route(method) : undefined)
    );
  }

  #toMatch<T>({ value, wildcards }: Leaf<T>, path: string): Match<T> {
    const starts = this.#starts;
    const params: Record<string, string> = {};
    for (const { name, depth, rest } of wildcards) {
      params[name] = path.slice(starts[depth], rest ? path.length : (starts[depth + 1] as number) - 1);
    }
    return { value, params };
  }

  /** The methods that a path has a route for, with the automatic HEAD and OPTIONS, in order. */
  allowed(path: string, host: string | undefined): string[] {
    const methods = new Set([...this.#methods].filter((method) => this.find(method, path, host)));
    if (methods.has("GET")) methods.add("HEAD");
    if (methods.size) methods.add("OPTIONS");
    return [...methods].sort();
  }

  /** The deepest scope whose prefix covers a path. At one depth, a host comes first, and then the earlier literal. */
  scope(path: string, host: string | undefined): Match<S> | undefined {
    let best: Leaf<S> | undefined;
    const visit = (node: Node<R, S> | undefined, start: number, depth: number): void => {
      if (!node) return;
      this.#starts[depth] = start;
      if (node.scope && depth > (best?.value.pattern.segments.length ?? -1)) best = node.scope;
      const slash = path.indexOf("/", start);
      const end = slash < 0 ? path.length : slash;
      if (end <= start) return;
      visit(node.literals?.get(path.slice(start, end)), end + 1, depth + 1);
      visit(node.param, end + 1, depth + 1);
    };
    visit(host === undefined ? undefined : this.#hosts.get(host), 1, 0);
    visit(this.#root, 1, 0);
    return best && this.#toMatch(best, path);
  }
}
