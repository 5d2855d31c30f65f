// Left to itself, the compiler explains a missing field in thousands of characters: it prints the handler's type, and
// then both shapes again for each union and promise around them. These types find the field and name it in one line.
// They only word an error. Whether a handler is right is decided by its own type, `RouteHandler`.

type ItemOf<List> = List extends readonly (infer Item)[] ? Item : never;

/** The required keys of `Shape` that `Value` does not have. */
type Absent<Value, Shape> = Exclude<
  { [Key in keyof Shape]-?: {} extends Pick<Shape, Key> ? never : Key }[keyof Shape],
  keyof Value
>;

/** The shapes for which `Value` has every key. */
type Complete<Value, Shapes> = Shapes extends object
  ? [Absent<Value, Shapes>] extends [never]
    ? Shapes
    : never
  : never;

/** What `Value` lacks of the shapes that it otherwise fits. */
type MissingHere<Value, Shapes> = Shapes extends object
  ? Value extends Partial<Shapes>
    ? Absent<Value, Shapes>
    : never
  : never;

type MissingBelow<Value, Shapes, Depth extends unknown[]> = Shapes extends unknown
  ? { [Key in keyof Shapes & keyof Value]: Missing<Value[Key], Shapes[Key], Depth> }[keyof Shapes & keyof Value]
  : never;

/**
 * The names of the fields that keep `Value` from fitting one of `Shapes`. It is `never` for any other mistake, such as a
 * wrong enum name, which keeps the compiler's own message. `Depth` ends the search in a recursive shape.
 */
export type Missing<Value, Shapes, Depth extends unknown[] = []> = Depth["length"] extends 5
  ? never
  : Value extends Shapes
    ? never
    : Value extends readonly (infer Item)[]
      ? Missing<Item, ItemOf<Shapes>, [...Depth, unknown]>
      : Value extends object
        ? [Complete<Value, Shapes>] extends [never]
          ? MissingHere<Value, Shapes>
          : MissingBelow<Value, Complete<Value, Shapes>, [...Depth, unknown]>
        : never;

/**
 * `unknown` if there are no `Names`; else a type that nothing has, named so that the compiler's message explains.
 *
 * In generic code `Names` may stay unresolved, and `[Names] extends [never]` would then reject a right handler. A record
 * with unresolved keys has no known property, so the compiler takes this test as passed.
 */
export type NoneMissing<Names> =
  Record<[Names] extends [never] ? never : "missing", true> extends { missing?: never }
    ? unknown
    : { [Name in Names & (string | number) as `Property '${Name}' is missing in what the handler returns`]: never };
