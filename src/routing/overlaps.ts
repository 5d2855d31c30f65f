// Two patterns cross when some path matches both and each is the narrower one somewhere: "/a/{x}" and "/{y}/b" at "/a/b".
//
// Whether two patterns can cross depends on their shapes alone (here "LP" and "PL"). Whether they do depends on the
// literals at the positions where both have one. An API has few shapes, so routes are grouped by shape and indexed by
// those literals, and checking a route costs the same however many there are.

import type { Pattern, Segment } from "./pattern.ts";
import { SetupError } from "./setup-error.ts";
import { ALL, describeRoute, type Routable } from "./tree.ts";

interface Entry extends Routable {
  /** Routes from one origin have been checked against each other already, under their own rule. */
  readonly origin: object | undefined;
}

interface Shape {
  readonly kinds: readonly Kind[];
  readonly entries: Entry[];
  /** Each shape that this one can cross, with the positions at which both have a literal. */
  readonly crossings: [other: Shape, positions: number[]][];
  /** The entries by their literals, one index for each list of positions that was asked for. */
  readonly indexes: Map<string, { size: number; readonly byLiterals: Map<string, Entry[]> }>;
}

/** `slash` is the empty literal after a trailing slash, which `{name}` does not match. */
type Kind = Segment["kind"] | "slash";

const kindOf = (segment: Segment): Kind => (segment.kind === "literal" && !segment.value ? "slash" : segment.kind);

const literalAt = ({ segments }: Pattern, i: number) =>
  segments[i]?.kind === "literal" ? segments[i].value : undefined;

const literalsAt = (pattern: Pattern, positions: number[]) =>
  `${pattern.host ?? ""}/${positions.map((i) => literalAt(pattern, i)).join("/")}`;

/** The positions at which both shapes have a literal, or `undefined` if they cannot cross. */
function crossing(a: readonly Kind[], b: readonly Kind[]): number[] | undefined {
  const positions: number[] = [];
  const narrower = new Set<readonly Kind[]>();
  for (let i = 0; i < Math.max(a.length, b.length); i++) {
    const [x, y] = [a[i], b[i]];
    if (!x || !y) return undefined;
    if (x === "rest" || y === "rest") {
      if (x !== y) narrower.add(x === "rest" ? b : a);
      break;
    }
    if ((x === "slash") !== (y === "slash")) return undefined;
    if (x !== y) narrower.add(x === "literal" ? a : b);
    else if (x === "literal") positions.push(i);
  }
  return narrower.size === 2 ? positions : undefined;
}

function shareMethod(a: string, b: string): boolean {
  return a === b || a === ALL || b === ALL || [a, b].every((method) => method === "GET" || method === "HEAD");
}

function commonPath(a: Pattern, b: Pattern): string {
  const { segments } = a.segments.length > b.segments.length ? a : b;
  return segments.map((_, i) => `/${literalAt(a, i) ?? literalAt(b, i) ?? "x"}`).join("");
}

/** The entries of a shape that have a pattern's literals at these positions. Indexes catch up when they are read. */
function candidates(shape: Shape, positions: number[], pattern: Pattern): Entry[] {
  const index = shape.indexes.get(`${positions}`) ?? { size: 0, byLiterals: new Map<string, Entry[]>() };
  shape.indexes.set(`${positions}`, index);
  for (const entry of shape.entries.slice(index.size)) {
    const key = literalsAt(entry.pattern, positions);
    const bucket = index.byLiterals.get(key) ?? [];
    // One entry for each method and origin is enough to find a conflict, and keeps a bucket short.
    if (!bucket.some(({ method, origin }) => method === entry.method && origin === entry.origin)) bucket.push(entry);
    index.byLiterals.set(key, bucket);
  }
  index.size = shape.entries.length;
  return index.byLiterals.get(literalsAt(pattern, positions)) ?? [];
}

/** Rejects a route that crosses an earlier one with a method in common. */
export class Overlaps {
  readonly #shapes = new Map<string, Shape>();

  #shapeOf(pattern: Pattern): Shape {
    const kinds = pattern.segments.map(kindOf);
    const known = this.#shapes.get(`${kinds}`);
    if (known) return known;
    const shape: Shape = { kinds, entries: [], crossings: [], indexes: new Map() };
    for (const other of this.#shapes.values()) {
      const positions = crossing(kinds, other.kinds);
      if (!positions) continue;
      shape.crossings.push([other, positions]);
      other.crossings.push([shape, positions]);
    }
    this.#shapes.set(`${kinds}`, shape);
    return shape;
  }

  /** Adds a route, or throws and holds what it held. */
  add(entry: Entry): void {
    const shape = this.#shapeOf(entry.pattern);
    for (const [other, positions] of shape.crossings) {
      const rival = candidates(other, positions, entry.pattern).find(
        ({ method, origin }) => shareMethod(method, entry.method) && !(origin && origin === entry.origin),
      );
      if (!rival) continue;
      throw new SetupError(
        "ambiguous_route",
        `${describeRoute(entry)} and ${describeRoute(rival)} both match ${commonPath(entry.pattern, rival.pattern)}, ` +
          'and neither is more specific. Change one, or pass overlaps: "leftmost-literal" to the ServeMux ' +
          "so that the earlier literal wins.",
      );
    }
    shape.entries.push(entry);
  }
}
