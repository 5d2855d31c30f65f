import type { BinaryExpression, Node, TSEnumDeclaration, TSEnumMember } from "@babel/types";
import { fail, show } from "../../error.ts";
import type { Declaration, Project } from "./project.ts";
import { keyOf, placeOf, type SourceFile, textOf } from "./source-file.ts";

type Value = number | string;

/** A member of a TypeScript enum, with all that its value may depend on. */
export interface EnumEntry {
  readonly file: SourceFile;
  readonly node: TSEnumMember;
  readonly owner: TSEnumDeclaration;
  readonly previous: EnumEntry | undefined;
  readonly siblings: ReadonlyMap<string, EnumEntry>;
}

const ARITHMETIC: Record<string, (a: number, b: number) => number> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
  "**": (a, b) => a ** b,
};

/** Each bit operator twice: as JavaScript computes it, on 32 bits, and without that limit. */
const BITWISE: Record<string, [actual: (a: number, b: number) => number, meant: (a: bigint, b: bigint) => bigint]> = {
  "|": [(a, b) => a | b, (a, b) => a | b],
  "&": [(a, b) => a & b, (a, b) => a & b],
  "^": [(a, b) => a ^ b, (a, b) => a ^ b],
  "<<": [(a, b) => a << b, (a, b) => a << b],
  ">>": [(a, b) => a >> b, (a, b) => a >> b],
  ">>>": [(a, b) => a >>> b, (a, b) => (a < 0n ? BigInt.asUintN(32, a) : a) >> b],
};

/** Works out the values of enum members as the TypeScript compiler does, without running anything. */
export class Constants {
  readonly #project: Project;
  readonly #enums = new Map<Node, Map<string, EnumEntry>>();
  readonly #values = new Map<Node, Value>();

  constructor(project: Project) {
    this.#project = project;
  }

  /** The members, by key, of the enum that these declarations make up. */
  entriesOf(declarations: readonly Declaration[]): ReadonlyMap<string, EnumEntry> | undefined {
    const first = declarations.find(({ node }) => node.type === "TSEnumDeclaration")?.node;
    if (!first || this.#enums.has(first)) return first && this.#enums.get(first);
    const siblings = new Map<string, EnumEntry>();
    for (const { file, node: owner } of declarations) {
      if (owner.type !== "TSEnumDeclaration") continue;
      let previous: EnumEntry | undefined;
      for (const node of owner.members) {
        const key = keyOf(node.id) as string;
        if (siblings.has(key)) fail("invalid_source", `${show(key)} is declared twice.`, placeOf(file, node));
        previous = { file, node, owner, previous, siblings };
        siblings.set(key, previous);
      }
    }
    this.#enums.set(first, siblings);
    return siblings;
  }

  #once(file: SourceFile, node: Node, compute: () => Value): Value {
    const value = this.#values.get(node) ?? this.#project.follow(file, node, compute);
    this.#values.set(node, value);
    return value;
  }

  valueOf(entry: EnumEntry): Value {
    const { file, node, owner } = entry;
    return this.#once(file, node, () => {
      if (node.initializer) return this.#evaluate(file, node.initializer, entry.siblings);
      const reject = (why: string) =>
        fail("invalid_source", `${show(textOf(file, node))} needs a value: ${why}.`, placeOf(file, node));
      if (owner.declare && !owner.const) reject("a declared enum does not say what its members count from");
      // A loop, because the run of members with no value may be longer than the stack is deep.
      let base = entry.previous;
      let steps = 1;
      for (; base && !base.node.initializer && !this.#values.has(base.node); base = base.previous) steps++;
      const start = base ? this.valueOf(base) : -1;
      return typeof start === "number" ? start + steps : reject("it follows a string");
    });
  }

  #evaluate(file: SourceFile, node: Node, siblings?: EnumEntry["siblings"]): Value {
    const evaluate = (part: Node) => this.#evaluate(file, part, siblings);
    const value = this.#operation(file, node, evaluate) ?? this.#reference(file, node, siblings);
    const why = "is not a constant of this file or of one that it imports by relative path";
    return value ?? fail("invalid_source", `${show(textOf(file, node))} ${why}.`, placeOf(file, node));
  }

  #operation(file: SourceFile, node: Node, evaluate: (part: Node) => Value): Value | undefined {
    switch (node.type) {
      case "NumericLiteral":
      case "StringLiteral":
        return node.value;
      case "TemplateLiteral": {
        const values = node.expressions.map(evaluate);
        return node.quasis.map(({ value }, i) => `${value.cooked}${values[i] ?? ""}`).join("");
      }
      case "TSAsExpression":
      case "TSSatisfiesExpression":
        return evaluate(node.expression);
      case "UnaryExpression": {
        const value = evaluate(node.argument);
        if (typeof value !== "number") return undefined;
        if (node.operator === "~") return bitwise(file, node, "^", value, -1);
        return node.operator === "-" ? -value : node.operator === "+" ? value : undefined;
      }
      case "BinaryExpression":
        return binary(file, node, evaluate(node.left), evaluate(node.right));
      default:
        return undefined;
    }
  }

  #reference(file: SourceFile, node: Node, siblings?: EnumEntry["siblings"]): Value | undefined {
    let entry = node.type === "Identifier" ? siblings?.get(node.name) : undefined;
    if (node.type === "MemberExpression" && node.computed === (node.property.type === "StringLiteral")) {
      entry = this.entriesOf(this.#project.resolve(file, node.object))?.get(keyOf(node.property) ?? "");
    }
    if (entry) return this.valueOf(entry);
    for (const { file: home, node: constant } of this.#project.resolve(file, node)) {
      const init = constant.type === "VariableDeclarator" && constant.init;
      if (init) return this.#once(home, constant, () => this.#evaluate(home, init));
    }
    return undefined;
  }
}

function binary(file: SourceFile, node: BinaryExpression, a: Value, b: Value): Value | undefined {
  if (typeof a === "string" || typeof b === "string") return node.operator === "+" ? `${a}${b}` : undefined;
  return ARITHMETIC[node.operator]?.(a, b) ?? bitwise(file, node, node.operator, a, b);
}

/** Rejects a result that wrapped: the running program and its author disagree on it, so either id could be wrong. */
function bitwise(file: SourceFile, node: Node, operator: string, a: number, b: number): number | undefined {
  const [actual, meant] = BITWISE[operator] ?? [];
  if (!actual || !meant || !Number.isFinite(a) || !Number.isFinite(b)) return undefined;
  const result = actual(a, b);
  const isShift = operator.length > 1;
  const inRange = !isShift || (b >= 0 && b < 32);
  if (inRange && meant(BigInt(Math.trunc(a)), BigInt(Math.trunc(b))) === BigInt(result)) return result;
  const advice = `Write ${result} if that is what is stored, or use ** and + for higher bits`;
  const message = `The ${isShift ? "shift" : "operation"} ${textOf(file, node)} wraps at 32 bits and gives ${result}.`;
  return fail("invalid_source", `${message} ${advice}.`, placeOf(file, node));
}
