// The outline of a Standard Schema, from the branches of its JSON Schema.

import {
  EnumMarks,
  type Expansion,
  expand,
  type JsonSchema,
  listOf,
  MAX_ITEMS,
  ownValue,
  type Splitting,
  type StandardSchema,
  takesNothing,
  targetOf,
} from "../../schema/index.ts";
import { Branch } from "./branch.ts";
import { inputSchemaOf, PREPROCESSED, UNSENDABLE } from "./input-schema.ts";
import { type Keys, type Outline, toOutline, UNDECLARED } from "./outline.ts";

/** Past these, a part of a schema counts as one that does not say what it takes. */
const MAX_BRANCHES = 1000;
const MAX_OUTLINES = 10_000;

/** Schemas that a value has to fit all of. */
type All = readonly unknown[];

class TooManyBranches extends Error {}

/** Text is never converted for a schema that takes free text too: if that rejects the text, the rejection stands. */
function convertibleTypes(branches: readonly Branch[]): Outline["retryAs"] {
  if (branches.some((branch) => branch.text === "free")) return [];
  return (["number", "boolean"] as const).filter((type) => branches.some((branch) => branch.takes(type)));
}

function textOf(branches: readonly Branch[]): Outline["text"] {
  const has = (text: Outline["text"]) => branches.some((branch) => branch.text === text);
  if (has("free")) return "free";
  if (has("value") || convertibleTypes(branches).length > 0) return "value";
  return has("enum") ? "enum" : "none";
}

/** True if every branch has a quality, false if none can have it, and otherwise `undefined`. */
function verdictOf(branches: readonly Branch[], is: (branch: Branch) => boolean): boolean | undefined {
  const count = branches.filter(is).length;
  if (branches.some(({ types }) => !types)) return undefined;
  return count === 0 ? false : count === branches.length || undefined;
}

/** Makes the outlines of one schema and its parts. Each is made once, which is how a recursive schema ends. */
class Outliner {
  readonly #expansion: Expansion;
  readonly #enums: EnumMarks;
  readonly #ids = new Map<unknown, number>();
  readonly #outlines = new Map<string, Outline>();

  constructor(root: JsonSchema, enums: EnumMarks) {
    this.#enums = enums;
    this.#expansion = {
      target: (ref) => targetOf(root, ref),
      includes: (part) => !!part.type || !takesNothing(part),
      checkProduct(left, right) {
        if (left.length * right.length > MAX_BRANCHES) throw new TooManyBranches();
      },
    };
  }

  /** The outline of a value that fits any of these alternatives. */
  of(alternatives: readonly All[]): Outline {
    const unique = new Map(alternatives.map((all) => [this.#identityOf(all), [...new Set(all)]]));
    const identity = [...unique.keys()].sort().join(" ");
    const known = this.#outlines.get(identity);
    if (known) return known;
    if (this.#outlines.size > MAX_OUTLINES) return UNDECLARED;
    const outline = toOutline();
    this.#outlines.set(identity, outline);
    return Object.assign(outline, this.#factsOf(Array.from(unique.values(), (all) => this.#branchesOf(all))));
  }

  #identityOf(all: All): string {
    for (const schema of all) if (!this.#ids.has(schema)) this.#ids.set(schema, this.#ids.size);
    return `(${[...new Set(all.map((schema) => this.#ids.get(schema)))].sort()})`;
  }

  #branchesOf(all: All): Branch[] {
    try {
      return expand(all, this.#expansion).map((parts) => new Branch(parts, this.#enums));
    } catch (error) {
      if (error instanceof TooManyBranches) return [new Branch([])];
      throw error;
    }
  }

  #factsOf(alternatives: readonly Branch[][]): Partial<Outline> {
    const all = alternatives.flat();
    const branches = all.filter(({ types }) => types?.some((type) => type !== "null") ?? true);
    const lists = branches.filter((branch) => branch.takes("array"));
    const objects = branches.filter((branch) => branch.takes("object"));
    const unsendable = branches.map((branch) => branch.all(UNSENDABLE)[0] as string | undefined);
    const isList = ({ types = [] }: Branch) => types.every((type) => type === "array" || type === "null");
    return {
      known: branches.every(({ types }) => types),
      text: textOf(branches),
      // A field may be a number in one object of a union, and text in another.
      retryAs: [...new Set(alternatives.flatMap(convertibleTypes))],
      takesEmpty: branches.some((branch) => branch.takesEmpty),
      nullable: all.some(({ types }) => types?.includes("null")),
      file: verdictOf(branches, (branch) => branch.isFile),
      list: lists.length === 0 ? false : verdictOf(branches, isList) || undefined,
      ...(lists.length > 0 && this.#itemsOf(lists)),
      keys: objects.length > 0 ? this.#keysOf(objects) : undefined,
      preprocessed: all.some((branch) => branch.all(PREPROCESSED).length > 0),
      unsendable: unsendable.every(Boolean) ? unsendable[0] : undefined,
    };
  }

  #itemsOf(lists: readonly Branch[]): Partial<Outline> {
    const tuples = lists.map((list) => listOf(list.all("prefixItems")[0]));
    const rests = lists.map((list) => list.all("items"));
    const length = Math.max(...tuples.map((tuple) => tuple.length));
    const itemsAt = (i: number) => tuples.map((tuple, n) => (i < tuple.length ? [tuple[i]] : (rests[n] ?? [])));
    return {
      item: this.of([...tuples.flat().map((item) => [item]), ...rests]),
      splitting: this.#splittingOf(lists),
      leading: Array.from({ length }, (_, i) => this.of(itemsAt(i))),
      maxItems: Math.max(MAX_ITEMS, ...lists.flatMap((list) => list.all("maxItems")).map(Number)),
    };
  }

  /** A list of a `zodEnum`, and flags, are split as they are outside zod. */
  #splittingOf([list, another]: readonly Branch[]): Splitting | undefined {
    if (!list || another) return undefined;
    if (list.spec?.kind === "list") return list.spec;
    const [item, other] = this.#branchesOf(list.all("items"));
    return item?.spec?.kind === "enum" && !other ? { item: item.spec, source: item.spec.source } : undefined;
  }

  #keysOf(objects: readonly Branch[]): Keys {
    const names = new Set(
      objects.flatMap((object) => object.all("properties").flatMap((own) => Object.keys(own ?? {}))),
    );
    names.delete("__proto__");
    const schemasOf = (name: string) =>
      objects
        .map((object) => object.all("properties").flatMap((own) => ownValue(own, name) ?? []))
        .filter((all) => all.length > 0);
    const others = objects.flatMap((object): All[] => {
      const patterned = object.all("patternProperties").flatMap((patterns) => Object.values(patterns ?? {}));
      const given = [...patterned, ...object.all("additionalProperties").filter(Boolean)].map((schema) => [schema]);
      // An object that names no keys at all takes any.
      return given.length > 0 || object.all("properties").length > 0 ? given : [[]];
    });
    const isRequired = (name: string) => objects.every((object) => object.all("required").flat().includes(name));
    return {
      fields: new Map(Array.from(names, (name) => [name, this.of(schemasOf(name))])),
      required: [...names].filter(isRequired),
      others: others.length > 0 ? this.of(others) : undefined,
      strict: objects.some((object) => object.all("additionalProperties").includes(false)),
      variantFor: undefined,
    };
  }
}

const outlines = new WeakMap<StandardSchema, Outline>();

export function outlineOfSchema(schema: StandardSchema): Outline {
  let outline = outlines.get(schema);
  if (!outline) {
    const enums = new EnumMarks();
    const root = inputSchemaOf(schema, enums);
    outline = new Outliner(root, enums).of([[root]]);
    outlines.set(schema, outline);
  }
  return outline;
}
