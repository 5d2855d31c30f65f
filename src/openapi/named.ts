// Decides which components each named shape gets. A shape is known by its name, and is written with a reference in
// place of each named shape within it. So two shapes are compared one level at a time, and recursion needs no care.

import { isDeepStrictEqual } from "node:util";
import { SetupError } from "../http/index.ts";
import { MAX_ITEMS, type Spec } from "../schema/index.ts";
import { Components } from "./components.ts";
import { definitionOf, isNamed, type Limits, type NamedSpec } from "./schema.ts";
import { stringify } from "./stringify.ts";
import { innerSpecs, type Use, type View } from "./uses.ts";

interface NamedShape {
  readonly spec: NamedSpec;
  /** The first route that has it, for errors. */
  readonly user: string;
  readonly views: Set<View>;
  /** The named shapes that hold this one, with no other between. */
  readonly holders: Set<NamedShape>;
}

/** What a shape says in one view, as data that can be compared. */
type Draft = (spec: NamedSpec, view: View, limits: Limits) => unknown;

/** Modifiers such as `optional()` copy a spec, but not its fields. */
const isCopy = (a: NamedSpec, b: NamedSpec) =>
  a.description === b.description &&
  (a.kind === "object"
    ? b.kind === "object" && a.fields === b.fields && a.strict === b.strict
    : b.kind === "variants" && a.variants === b.variants);

/** A function that declares a shape may be called twice, so two shapes that say the same are one. */
const isSame = (a: NamedSpec, b: NamedSpec, view: View, draft: Draft) =>
  isCopy(a, b) || isDeepStrictEqual(draft(a, view, "keywords"), draft(b, view, "keywords"));

function collect(uses: readonly Use[], draft: Draft): Map<string, NamedShape> {
  const shapes = new Map<string, NamedShape>();
  for (const { spec, view, user } of uses) {
    if (!isNamed(spec)) continue;
    const shape = shapes.get(spec.name) ?? { spec, user, views: new Set(), holders: new Set() };
    if (!isSame(shape.spec, spec, "input", draft) || !isSame(shape.spec, spec, "output", draft)) {
      throw new SetupError(
        "duplicate_name",
        `Two different shapes are named "${spec.name}": one in ${shape.user}, one in ${user}. Rename one.`,
      );
    }
    shape.views.add(view);
    shapes.set(spec.name, shape);
  }
  return shapes;
}

/** The specs that are written in a shape's own component, down to the named shapes that it refers to. */
const writtenIn = (spec: Spec): Spec[] =>
  innerSpecs(spec).flatMap((part) => (isNamed(part) ? part : [part, ...writtenIn(part)]));

const statesLimit = (spec: Spec) =>
  spec.kind === "list" && (spec.min > 0 || (spec.max !== MAX_ITEMS && spec.max !== Infinity));

/** These shapes, and each one that holds any of them at any depth. */
function withHolders(shapes: readonly NamedShape[]): Set<NamedShape> {
  const all = new Set(shapes);
  for (const shape of all) for (const holder of shape.holders) all.add(holder);
  return all;
}

/** Claims the components of every named shape that is in use. */
export function claimShapes(uses: readonly Use[], components: Components): void {
  const scratch = new Components(undefined);
  const draft: Draft = (spec, view, limits) => JSON.parse(stringify(definitionOf(spec, view, limits, scratch)));
  const byName = collect(uses, draft);
  const shapes = [...byName.values()];
  for (const shape of shapes) {
    for (const { name } of writtenIn(shape.spec).filter(isNamed)) byName.get(name)?.holders.add(shape);
  }
  const differs = ({ spec }: NamedShape, a: View, b: View) =>
    !isDeepStrictEqual(draft(spec, a, "none"), draft(spec, b, "none"));
  const sentTwoWays = shapes.filter(
    (shape) => shape.views.has("output") && shape.views.has("encoded") && differs(shape, "output", "encoded"),
  );
  const encodedApart = withHolders(sentTwoWays);
  const differing = withHolders([
    ...sentTwoWays,
    ...shapes.filter((shape) => differs(shape, "input", shape.views.has("encoded") ? "encoded" : "output")),
  ]);
  const limited = withHolders(shapes.filter(({ spec }) => writtenIn(spec).some(statesLimit)));

  for (const shape of shapes) {
    const { spec, user, views } = shape;
    const isOnBothSides = views.has("input") && views.size > 1;
    // A limit that the user has stated must be in the request's schema, and would be untrue of a response.
    const isSplit = differing.has(shape) || (limited.has(shape) && isOnBothSides);
    const hasTwoResponses = encodedApart.has(shape) && views.has("output") && views.has("encoded");
    const placement = {
      input: isSplit && views.has("input") ? `${spec.name}Input` : spec.name,
      output: spec.name,
      encoded: hasTwoResponses ? `${spec.name}Encoded` : spec.name,
      isShared: isOnBothSides && !isSplit,
    };
    components.claimShape(placement, user);
  }
}
