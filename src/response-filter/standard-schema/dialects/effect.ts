// Effect's JSON Schema tells of a value as Effect itself would write it, not of what its validation gives. It allows other
// keys in every struct, and shows a date, a bigint and a secret all as strings. So this reads the schema's syntax tree.

import type { JsonSchema, StandardSchema } from "../../../schema/index.ts";
import { CHANGED, type Convert, DATE, type Described, noJsonForm, PARTIAL, Uncertain } from "./marks.ts";

/** A node of Effect 4's `SchemaAST`. It describes the decoded value. */
interface Node {
  readonly _tag: string;
  readonly annotations?: { readonly representation?: { readonly id: string }; readonly "~constructor"?: unknown };
  readonly context?: { readonly isOptional: boolean };
  readonly checks?: unknown;
  /** Set if the value is decoded from another. */
  readonly encoding?: unknown;
  readonly literal?: unknown;
  readonly enums?: readonly (readonly [string, unknown])[];
  readonly types?: readonly Node[];
  readonly elements?: readonly Node[];
  readonly rest?: readonly Node[];
  readonly propertySignatures?: readonly { readonly name: PropertyKey; readonly type: Node }[];
  readonly indexSignatures?: readonly { readonly parameter: Node; readonly type: Node }[];
  readonly typeParameters?: readonly Node[];
  readonly thunk?: () => Node;
}

const NOTHING = { not: {} };

const SCALARS: Record<string, JsonSchema> = {
  String: { type: "string" },
  TemplateLiteral: { type: "string", [PARTIAL]: true },
  Number: { type: "number" },
  Boolean: { type: "boolean" },
  Null: { type: "null" },
  Undefined: NOTHING,
  Void: NOTHING,
  Never: NOTHING,
  Any: {},
  Unknown: {},
};

/** A `suspend` that calls a function may make new nodes for ever. */
const MAX_DEFINITIONS = 500;

class Reader {
  readonly definitions: Record<string, JsonSchema> = {};
  readonly #names = new Map<Node, string>();

  readonly read = (node: Node): JsonSchema => ({
    ...this.#bare(node),
    ...(!!node.checks && { [PARTIAL]: true }),
    ...(!!node.encoding && { [CHANGED]: true }),
  });

  #bare(node: Node): JsonSchema {
    const { _tag, literal, enums, types, thunk } = node;
    if (_tag === "Literal" && typeof literal !== "bigint") return { const: literal };
    if (_tag === "Objects") return this.#object(node);
    if (_tag === "Arrays") return this.#list(node);
    if (_tag === "Declaration") return this.#declaration(node);
    if (enums) return { enum: enums.map(([, value]) => value) };
    if (types) return { anyOf: types.map(this.read) };
    if (thunk) return this.#refer(thunk());
    const scalar = SCALARS[_tag];
    if (!scalar) throw noJsonForm(`Effect's ${_tag}`);
    return scalar;
  }

  #object({ propertySignatures = [], indexSignatures = [] }: Node): JsonSchema {
    const fields = propertySignatures.filter(({ name }) => typeof name !== "symbol");
    const takesAnyKey = indexSignatures.every(({ parameter }) => parameter._tag === "String" && !parameter.checks);
    return {
      type: "object",
      properties: Object.fromEntries(fields.map(({ name, type }) => [name, this.read(type)])),
      required: fields.filter(({ type }) => !type.context?.isOptional).map(({ name }) => String(name)),
      ...(indexSignatures.length > 0 && {
        additionalProperties: { anyOf: indexSignatures.map(({ type }) => this.read(type)) },
      }),
      // Only Effect can tell which keys such a record keeps.
      ...(!takesAnyKey && { [CHANGED]: true }),
    };
  }

  #list({ elements = [], rest = [] }: Node): JsonSchema {
    return { type: "array", prefixItems: elements.map(this.read), items: { anyOf: rest.map(this.read) } };
  }

  #declaration({ annotations, typeParameters: [fields] = [] }: Node): JsonSchema {
    const id = annotations?.representation?.id;
    if (id === "effect/schema/Date") return { [DATE]: true };
    if (id === "effect/schema/Json") return {};
    // A `Schema.Class`.
    if (fields && annotations?.["~constructor"]) return this.read(fields);
    throw noJsonForm(id ?? "a declared type");
  }

  #refer(node: Node): JsonSchema {
    let name = this.#names.get(node);
    if (name === undefined) {
      if (this.#names.size >= MAX_DEFINITIONS) throw new Uncertain("it never ends. Make suspend() give a constant");
      name = `${this.#names.size}`;
      this.#names.set(node, name);
      this.definitions[name] = this.read(node);
    }
    return { $ref: `#/$defs/${name}` };
  }
}

export function fromEffect(_convert: Convert, { ast }: StandardSchema & { readonly ast?: Node }): Described {
  if (!ast) throw new Uncertain("it has no syntax tree. Pass the result of Schema.toStandardSchemaV1() as it is");
  const reader = new Reader();
  return { root: { ...reader.read(ast), $defs: reader.definitions }, strips: true };
}
