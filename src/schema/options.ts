import { classOf, EnumError, fail, reject, show } from "./issue.ts";

/** What an option takes, in words and as a test. */
export type Rule = readonly [expected: string, accepts: (value: unknown) => boolean];

const isCount = (value: unknown) => Number.isInteger(value) && Number(value) >= 0;

export const BOOLEAN: Rule = ["true or false", (value) => typeof value === "boolean"];
export const TEXT: Rule = ["a string", (value) => typeof value === "string"];
export const COUNT: Rule = ["a whole number, 0 or more", isCount];
export const LIMIT: Rule = ["a whole number, 0 or more", (value) => isCount(value) || value === Infinity];

/** Whether a value is an object and no array. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Whether an object keeps what it holds in its properties. A Map, a Set or a promise would read as empty. */
export function isKeyed(value: unknown): value is Record<string, unknown> {
  return classOf(value) === "Object" || classOf(value) === "Module";
}

/** Throws on an option that `rules` lacks, since a misspelt one would do nothing, and on a value of the wrong kind. */
export function checkOptions(place: string, options: unknown, rules: Readonly<Record<string, Rule>>): void {
  if (!isKeyed(options)) reject(place, options, "an object of options");
  for (const [name, value] of Object.entries(options)) {
    const rule = Object.hasOwn(rules, name) ? rules[name] : undefined;
    if (!rule) {
      const message = `${place}: ${show(name)} is not an option.`;
      throw new EnumError({ code: "invalid_definition", message, allowed: Object.keys(rules) });
    }
    const [expected, accepts] = rule;
    if (value !== undefined && !accepts(value)) fail(`${place}: ${name} must be ${expected}, not ${show(value)}.`);
  }
}

/** `checkOptions` for the options of an enum or a member, where `null` is no value. */
export function checkDeclared(typeName: string, options: unknown, rules: Readonly<Record<string, Rule>>): void {
  if (!isKeyed(options)) reject(typeName, options, "an object of options");
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(rules, name)) reject(typeName, name, "an option");
    checkOptions(typeName, { [name]: value ?? undefined }, rules);
  }
}

export function checkRange(place: string, min: number, max: number): void {
  if (min > max) fail(`${place}: min is ${min} and max is ${max}, so no value could pass.`);
}
