import { SetupError } from "../http/index.ts";
import { type AnyEnum, componentOf, type JsonSchema, wholeOf } from "../schema/index.ts";
import { toIdentifiers } from "./identifiers.ts";
import type { Role, Roles } from "./roles.ts";
import type { View } from "./uses.ts";

const PREFIX = "#/components/schemas/";

function namesSchema({ members, names, options }: AnyEnum): JsonSchema {
  return {
    type: "string",
    description: options.description,
    // JSON Schema has no empty `enum`, and a cache starts empty.
    ...(names.length ? { enum: names } : { not: {} }),
    "x-enum-varnames": toIdentifiers(members.map(({ key }) => key)),
    "x-enum-descriptions": members.map(({ description = "" }) => description),
    ...(members.some(({ deprecated }) => deprecated) && {
      "x-enum-deprecated": members.map(({ deprecated }) => deprecated),
    }),
  };
}

/** The names of a named shape's component in a request and in a response. */
interface Placement extends Readonly<Record<View, string>> {
  /** Whether one component is in use on both sides. */
  readonly isShared: boolean;
}

/** The named schemas of one document. */
export class Components {
  readonly schemas = new Map<string, JsonSchema>();
  readonly #names = new Map<unknown, string>();
  readonly #taken = new Set<string>();
  readonly #enums = new Map<string, { whole: AnyEnum; user: string }>();
  readonly #shapes = new Map<string, Placement>();
  /** What has each name that a user chose, in the words of an error. */
  readonly #owners = new Map<string, string>();
  /** The components of named shapes that are referred to, and not written yet. */
  readonly #unwritten = new Map<string, () => JsonSchema>();
  readonly #roles: Roles | undefined;

  /** Schemas are marked only if there are `roles` to keep the marks. */
  constructor(roles: Roles | undefined) {
    this.#roles = roles;
  }

  mark(schema: JsonSchema, role: Role): JsonSchema {
    return this.#roles?.mark(schema, role) ?? schema;
  }

  /** Every enum is claimed before any schema is added, so that it is the others that give way on a name. */
  claim(source: AnyEnum, user: string): void {
    const whole = wholeOf(source);
    const first = this.#enums.get(whole.typeName) ?? { whole, user };
    if (first.whole !== whole) {
      throw new SetupError(
        "duplicate_name",
        `Two different enums are named "${whole.typeName}": one in ${first.user}, one in ${user}. ` +
          "Rename one, or derive it from the other with pick() or omit().",
      );
    }
    this.#enums.set(whole.typeName, first);
    this.#owners.set(this.#nameOf(whole, whole.typeName), `an enum in ${first.user}`);
  }

  /** Shapes are claimed after the enums. The user chose both names, so neither gives way. */
  claimShape(placement: Placement, user: string): void {
    const { input, output, encoded } = placement;
    for (const name of new Set([output, input, encoded])) {
      const form = name === input ? "request" : "encoded";
      const owner = name === output ? `a shape in ${user}` : `the ${form} form of the shape "${output}" in ${user}`;
      const first = this.#owners.get(name);
      if (first) throw new SetupError("duplicate_name", `"${name}" names both ${first} and ${owner}. Rename one.`);
      this.#owners.set(name, owner);
      this.#taken.add(name);
    }
    this.#shapes.set(output, placement);
  }

  /** The names of the components that named shapes have claimed. */
  get shapeNames(): string[] {
    return [...this.#shapes.values()].flatMap(({ input, output, encoded }) => [input, output, encoded]);
  }

  /** A reference to a named shape. One that is not claimed is only referred to, which is enough to compare schemas. */
  referToShape(shape: string, view: View, build: (name: string, isShared: boolean) => JsonSchema): JsonSchema {
    const placement = this.#shapes.get(shape);
    const name = placement?.[view] ?? shape;
    if (placement && !this.schemas.has(name)) {
      this.schemas.set(name, {});
      this.#unwritten.set(name, () => build(name, placement.isShared));
      // Only the outermost call writes, so that a long chain of shapes does not overflow the stack.
      if (this.#unwritten.size === 1) this.#writeShapes();
    }
    return { $ref: PREFIX + name };
  }

  #writeShapes(): void {
    for (const [name, build] of this.#unwritten) this.schemas.set(name, build());
    this.#unwritten.clear();
  }

  #nameOf(identity: unknown, wanted: string): string {
    let name = this.#names.get(identity);
    if (name) return name;
    const base = wanted.replace(/[^\w.-]+/g, "_");
    name = base;
    for (let n = 2; this.#taken.has(name); n++) name = `${base}_${n}`;
    this.#taken.add(name);
    this.#names.set(identity, name);
    return name;
  }

  /** A reference to the component with this identity. `build` runs the first time, and may refer to it again. */
  refer(identity: unknown, wanted: string, build: () => JsonSchema): { $ref: string } {
    const name = this.#nameOf(identity, wanted);
    if (!this.schemas.has(name)) {
      // The name is held first, so that a schema which refers to itself is built once.
      this.schemas.set(name, {});
      this.schemas.set(name, build());
    }
    return { $ref: PREFIX + name };
  }

  /** A subset is written out where it is used: type generators and viewers ignore an `enum` beside a `$ref`. */
  enumSchema(source: AnyEnum): JsonSchema {
    const whole = wholeOf(source);
    const schemaOf = (part: AnyEnum) => this.mark(namesSchema(part), { kind: "enum", source: part });
    if (source.names.length < whole.names.length) return schemaOf(source);
    return this.refer(whole, whole.typeName, () => schemaOf(whole));
  }

  /** A schema with what it refers to written in. */
  resolve(schema: JsonSchema): JsonSchema {
    const { $ref, ...own } = schema;
    return typeof $ref === "string" ? { ...this.schemas.get(componentOf(schema) ?? ""), ...own } : schema;
  }
}
