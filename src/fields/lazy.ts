import {
  addDefinition,
  declared,
  EnumError,
  Field,
  fail,
  fieldIssue,
  type Input,
  type JsonSchema,
  MAX_LEVELS,
  type Output,
  type OwnSpec,
  partSchema,
  reject,
  type Sendable,
  type Spec,
  toSpec,
} from "../schema/index.ts";
import type { FieldShape } from "./object.ts";

/** What tells a named shape from any other, whatever its modifiers. Lists and records are looked through. */
function namedIn(spec: Spec): unknown {
  if (spec.kind === "list") return namedIn(spec.item);
  if (spec.kind === "record") return namedIn(spec.value);
  if (spec.kind === "object" && spec.name) return spec.fields;
  return spec.kind === "variants" && spec.name ? spec.variants : undefined;
}

function tooEarly(why: string): Error {
  const message = `lazy: its shape is not declared yet (${why}). Declare it before the route or the call that uses it.`;
  return new EnumError({ code: "invalid_definition", message });
}

function resolve(get: () => unknown): OwnSpec {
  const read = () => toSpec(declared(get, tooEarly), "lazy");
  const spec = read();
  const named = namedIn(spec);
  if (!named || spec.kind === "foreign") {
    fail('lazy: its function must give a named object or variants, such as object(shape, { name: "Comment" }).');
  }
  // A shape that is made anew at each level would have no end.
  if (namedIn(read()) !== named)
    fail("lazy: its function makes a new shape each time. Declare the shape once, in a const.");
  return spec;
}

/**
 * A named object that is declared later, or that holds this field. The compiler cannot infer a type that holds itself,
 * so state it: `replies: lazy((): Field<Comment> => Comment).list()`.
 */
export function lazy<const S extends FieldShape>(get: () => S): Field<Output<S>, Input<S>, Sendable<S>> {
  if (typeof get !== "function" || "~standard" in get) reject("lazy", get, "a function. Write lazy(() => shape)");
  let resolved: OwnSpec | undefined;
  function target(): OwnSpec {
    resolved ??= resolve(get);
    return resolved;
  }
  /** Its `$ref` within each whole schema that is being written. */
  const refs = new WeakMap<JsonSchema, string>();

  return new Field({
    kind: "lazy",
    target,
    read(value, walk) {
      if (walk.full) return undefined;
      if (walk.path.length <= MAX_LEVELS) return walk.read(target(), value);
      const message = `The value is nested more than ${MAX_LEVELS} levels deep, or holds itself.`;
      return walk.refuse(fieldIssue("invalid_value", message, value));
    },
    schema(context, root) {
      if (!refs.has(root)) {
        const { $ref, fill } = addDefinition(root, context.target);
        refs.set(root, $ref);
        fill(partSchema(target(), context, root));
      }
      return { $ref: refs.get(root) };
    },
  });
}
