// Turns a shape into a function with plain property reads, loops and object literals. The walk's closures serve every
// shape, so V8 has to look each property up there; a function that serves one shape runs several times as fast.
//
// It holds no rule of its own. Each leaf calls its field's check, and at the first failure the function gives up with
// `undefined`. The caller then runs the walk, which is the one source of errors. For a response of
// `{ id: integer(), tags: [string()], note: string().optional() }` it writes:
//
//   function read4(value) {
//     if (!given2(value)) return;
//     const items = [];
//     for (let i = 0; i < value.length; i++) {
//       let item = value[i];
//       if ((item = given3(item, QUIET)) === undefined) return;
//       items.push(item);
//     }
//     return items;
//   }
//   function read7(value) {
//     if (!given0(value)) return;
//     let field0 = value["id"];
//     let field1 = value["tags"];
//     let field2 = value["note"];
//     if ((field0 = given1(field0, QUIET)) === undefined) return;
//     if ((field1 = read4(field1, QUIET)) === undefined) return;
//     if (field2 === undefined || field2 === null) { if ((field2 = given6(field2)) === FAILED) return; }
//     else if ((field2 = given5(field2, QUIET)) === undefined) return;
//     const result = { "id": field0, "tags": field1 };
//     if (field2 !== undefined) result["note"] = field2;
//     return result;
//   }
//
// Each `given` is a function that is passed in: `given1` is the check of `integer()`, and `given2` is `Array.isArray`.

import { enumSpec } from "./enum.ts";
import {
  holds,
  isLeaf,
  type ListSpec,
  type ObjectSpec,
  type OwnSpec,
  QUIET,
  type Report,
  type Spec,
  type VariantsSpec,
} from "./spec.ts";

export const FAILED = Symbol("failed");

/** What differs between a request and a response. */
export interface Rules {
  /** Whether an inherited property, such as a class's getter, counts as a field's value. */
  readonly inherited: boolean;
  /** Tests an object or a list itself, apart from what it holds. */
  container(spec: ObjectSpec | ListSpec): (value: unknown) => boolean;
  /** Checks a part that is not compiled, without its modifiers. It gives the result, or else `undefined`. */
  leaf(spec: OwnSpec): (value: unknown, report: Report) => unknown;
  /** Says what `undefined` or `null` becomes in a field with modifiers: a value, `undefined` or `FAILED`. */
  absent(spec: OwnSpec): (value: unknown) => unknown;
}

/** Gives the result for a value that fits, and `undefined` if the walk has to decide. */
export type Compiled = (value: unknown) => unknown;

/** The only way by which a name enters the code. */
const quote = JSON.stringify;

const hasModifiers = (spec: Spec) => !!spec.optional || !!spec.nullable || spec.default !== undefined;

class Program {
  readonly #rules: Rules;
  /** The functions that the code calls, by their names in it. */
  readonly #given = new Map<string, unknown>();
  readonly #definitions: string[] = [];
  #names = 0;

  constructor(rules: Rules) {
    this.#rules = rules;
  }

  link(spec: OwnSpec): Compiled {
    const main = this.#reader(spec);
    const constants = `const [FAILED, QUIET, ${[...this.#given.keys()]}] = given;`;
    const source = ['"use strict";', constants, ...this.#definitions, `return ${main};`].join("\n");
    return new Function("given", source)([FAILED, QUIET, ...this.#given.values()]);
  }

  #use(callee: unknown): string {
    const name = `given${this.#names++}`;
    this.#given.set(name, callee);
    return name;
  }

  #define(body: readonly string[]): string {
    const name = `read${this.#names++}`;
    this.#definitions.push(`function ${name}(value) {`, ...body, "}");
    return name;
  }

  /** The name of a function that reads a spec's value, without its modifiers. */
  #reader(spec: OwnSpec): string {
    if (spec.kind === "object") return this.#object(spec);
    if (spec.kind === "variants") return this.#variants(spec);
    if (spec.kind === "list" && isPlainList(spec)) return this.#list(spec);
    return this.#use(this.#rules.leaf(spec));
  }

  /** With no default to copy, `undefined` and `null` always come to the same, so the rules are asked only once. */
  #absent(spec: OwnSpec): (value: unknown) => unknown {
    const absent = this.#rules.absent(spec);
    if (spec.default !== undefined) return absent;
    const forUndefined = absent(undefined);
    const forNull = absent(null);
    return (value) => (value === null ? forNull : forUndefined);
  }

  /** The statements that replace a variable's value with its result, or give up. */
  #check(spec: Spec, variable: string): string[] {
    if (spec.kind === "foreign") throw new TypeError("A Standard Schema cannot be compiled.");
    const present = `if ((${variable} = ${this.#reader(spec)}(${variable}, QUIET)) === undefined) return;`;
    if (!hasModifiers(spec)) return [present];
    const absent = `if ((${variable} = ${this.#use(this.#absent(spec))}(${variable})) === FAILED) return;`;
    return [`if (${variable} === undefined || ${variable} === null) { ${absent} }`, `else ${present}`];
  }

  #object(spec: ObjectSpec): string {
    const fields = spec.fields.map((field, i) => ({ ...field, key: quote(field.name), variable: `field${i}` }));
    const body = [`if (!${this.#use(this.#rules.container(spec))}(value)) return;`];
    for (const { key, variable } of fields) body.push(`let ${variable} = value[${key}];`);
    // After the reads V8 knows the value's class, and settles this as it optimises.
    if (!this.#rules.inherited) {
      body.push("const inherited = Object.getPrototypeOf(value) ?? Object.prototype;");
      for (const { key } of fields) body.push(`if (${key} in inherited) return;`);
    }
    for (const field of fields) body.push(...this.#check(field.spec, field.variable));
    // A literal has no way to leave a key out, so it ends at the first field that may be absent.
    const firstOptional = fields.findIndex((field) => field.spec.optional);
    const later = firstOptional < 0 ? [] : fields.splice(firstOptional);
    return this.#define([
      ...body,
      `const result = { ${fields.map(({ key, variable }) => `${key}: ${variable}`).join(", ")} };`,
      ...later.map(({ key, variable }) => `if (${variable} !== undefined) result[${key}] = ${variable};`),
      "return result;",
    ]);
  }

  #list(spec: ListSpec): string {
    return this.#define([
      `if (!${this.#use(this.#rules.container(spec))}(value)) return;`,
      "const items = [];",
      "for (let i = 0; i < value.length; i++) {",
      "let item = value[i];",
      ...this.#check(spec.item, "item"),
      "items.push(item);",
      "}",
      "return items;",
    ]);
  }

  /** Each variant is an object whose first field is the tag. */
  #variants({ tag, source, variants }: VariantsSpec): string {
    const tagSpec = enumSpec(source);
    const cases = Array.from(variants, ([name, variant]) => {
      const tagged = { ...variant, fields: [{ name: tag, spec: tagSpec }, ...variant.fields] };
      return `case ${quote(name)}: return ${this.#object(tagged)}(value);`;
    });
    return this.#define([`switch (${this.#reader(tagSpec)}(value?.[${quote(tag)}], QUIET)) {`, ...cases, "}"]);
  }
}

/** Flags, unique lists and lists whose items may be absent have rules that reach across items. They are leaves. */
const isPlainList = (spec: ListSpec): boolean => !spec.unique && !spec.canonical && !spec.item.optional;

/**
 * A Standard Schema must run only once for a value, and `lazy` needs the walk's count of levels. A record or a unique list
 * of objects could be a leaf, but a wrong value inside it would then be read twice as often with each level.
 */
function needsWalk(spec: Spec): boolean {
  if (spec.kind === "list") return !isPlainList(spec) && !isLeaf(spec.item);
  return spec.kind === "foreign" || spec.kind === "lazy" || spec.kind === "record";
}

const giveUp: Compiled = () => undefined;

let isForbidden = false;

/** Compiles an object, variants or a plain list. Where that is not possible, the function gives up on every value. */
export function compile(spec: ObjectSpec | VariantsSpec | ListSpec, rules: Rules): Compiled {
  if (isForbidden || holds(spec, needsWalk) || (spec.kind === "list" && !isPlainList(spec))) return giveUp;
  try {
    return new Program(rules).link(spec);
  } catch (error) {
    // What Node's --disallow-code-generation-from-strings, a page's Content-Security-Policy and workerd all throw.
    if (Object(error).name !== "EvalError") throw error;
    isForbidden = true;
    return giveUp;
  }
}
