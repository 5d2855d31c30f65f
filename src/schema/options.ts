import { EnumError, fail, reject, show } from "./issue.ts";
import { isKeyed } from "./values.ts";

/** What an option takes, in words and as a test. */
export type Rule = readonly [expected: string, accepts: (value: unknown) => boolean];

const isCount = (value: unknown) => Number.isInteger(value) && Number(value) >= 0;

export const BOOLEAN: Rule = ["true or false", (value) => typeof value === "boolean"];
export const TEXT: Rule = ["a string", (value) => typeof value === "string"];
export const COUNT: Rule = ["a whole number, 0 or more", isCount];
export const LIMIT: Rule = ["a whole number, 0 or more", (value) => isCount(value) || value === Infinity];

/** An option that is unknown, or whose value is not what its rule expects. */
interface WrongOption {
  readonly name: string;
  readonly value: unknown;
  /** `undefined` for an unknown option, which is most often a misspelt one. */
  readonly expected: string | undefined;
}

/** The first option that breaks `rules`. Enums, the server and the command each report it with their own error. */
export function findWrongOption(options: object, rules: Readonly<Record<string, Rule>>): WrongOption | undefined {
  for (const [name, value] of Object.entries(options)) {
    const rule = Object.hasOwn(rules, name) ? rules[name] : undefined;
    if (!rule) return { name, value, expected: undefined };
    const [expected, accepts] = rule;
    if (value !== undefined && !accepts(value)) return { name, value, expected };
  }
  return undefined;
}

/** Throws an `EnumError` for an unknown option, and for a value of the wrong kind. */
export function checkOptions(place: string, options: unknown, rules: Readonly<Record<string, Rule>>): void {
  if (!isKeyed(options)) reject(place, options, "an object of options");
  const wrong = findWrongOption(options, rules);
  if (!wrong) return;
  if (wrong.expected) fail(`${place}: ${wrong.name} must be ${wrong.expected}, not ${show(wrong.value)}.`);
  const message = `${place}: ${show(wrong.name)} is not an option.`;
  throw new EnumError({ code: "invalid_definition", message, allowed: Object.keys(rules) });
}

/** `checkOptions` for the options of an enum or a member, where `null` is no value. */
export function checkDeclared(typeName: string, options: unknown, rules: Readonly<Record<string, Rule>>): void {
  if (!isKeyed(options)) reject(typeName, options, "an object of options");
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(rules, name)) reject(typeName, name, "an option");
    checkOptions(typeName, { [name]: value ?? undefined }, rules);
  }
}

export function checkRange(place: string, min: number | bigint, max: number | bigint): void {
  if (min > max) fail(`${place}: min is ${min} and max is ${max}, so no value could pass.`);
}
