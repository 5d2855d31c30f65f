import { inspect } from "node:util";
import { SetupError } from "../../routing/index.ts";
import { BOOLEAN, cutText, findWrongOption, type Rule, TEXT } from "../../schema/index.ts";

export type { Rule };

export const rules = {
  boolean: BOOLEAN,
  function: ["a function", (value) => typeof value === "function"],
  object: ["an object", (value) => typeof value === "object" && value !== null],
  string: TEXT,
  strings: ["a list of strings", (value) => Array.isArray(value) && value.every((item) => typeof item === "string")],
  count: ["a whole number, 0 or more", (value) => Number.isSafeInteger(value) && (value as number) >= 0],
  // Node's timers fire at once when given more than this.
  milliseconds: [
    "milliseconds, from 0 to 2147483647",
    (value) => typeof value === "number" && value >= 0 && value < 2 ** 31,
  ],
} as const satisfies Record<string, Rule>;

export const oneOf = (...words: string[]): Rule => [
  words.map((word) => `"${word}"`).join(" or "),
  (value) => words.includes(value as string),
];

export const either = (...choices: Rule[]): Rule => [
  choices.map(([expected]) => expected).join(", or "),
  (value) => choices.some(([, accepts]) => accepts(value)),
];

/** A value as it reads in a set-up error. */
export const shown = (value: unknown): string => cutText(inspect(value, { depth: 0, breakLength: Infinity }), 100);

/** Throws a `SetupError` for an unknown option, and for a value of the wrong kind. */
export function checkOptions<O extends object>(owner: string, options: O, known: Record<keyof O, Rule>): void {
  const invalid = (why: string) => new SetupError("invalid_option", `${owner}: ${why}.`);
  if (typeof options !== "object" || !options) throw invalid(`expected an object of options, got ${shown(options)}`);
  const wrong = findWrongOption(options, known);
  if (!wrong) return;
  if (wrong.expected) throw invalid(`${wrong.name} must be ${wrong.expected}, not ${shown(wrong.value)}`);
  throw invalid(`"${wrong.name}" is not one of ${Object.keys(known).join(", ")}`);
}
