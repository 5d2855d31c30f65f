import {
  checkRange,
  Field,
  fieldIssue,
  type JsonSchema,
  numberFromText,
  type Rule,
  wrongType,
} from "../schema/index.ts";
import { checkFieldOptions, type FieldOptions } from "./options.ts";

export interface NumberOptions extends FieldOptions {
  /** The least value that passes. */
  readonly min?: number | undefined;
  /** The greatest value that passes. */
  readonly max?: number | undefined;
}

interface Numeric {
  readonly kind: "integer" | "number";
  /** The values of this kind. */
  readonly rule: Rule;
  readonly convert: (text: string) => number | undefined;
}

const INTEGER: Numeric = {
  kind: "integer",
  rule: ["an integer", Number.isSafeInteger],
  // Digits only: a long fraction could round to a whole number.
  convert: (text) => (/^[+-]?\d+(\.0+)?$/.test(text) ? numberFromText(text) : undefined),
};

const NUMBER: Numeric = { kind: "number", rule: ["a number", Number.isFinite], convert: numberFromText };

function numeric({ kind, rule, convert }: Numeric, options: NumberOptions): Field<number, number, number> {
  const [noun, accepts] = rule;
  checkFieldOptions(kind, options, {
    min: [noun, (value) => accepts(value) || value === -Infinity],
    max: [noun, (value) => accepts(value) || value === Infinity],
  });
  const { min = -Infinity, max = Infinity, description } = options;
  checkRange(kind, min, max);
  return new Field({
    kind,
    description,
    trim: true,
    convert,
    read(value, report) {
      if (typeof value !== "number" || !Number.isFinite(value)) return report.refuse(wrongType(noun, value));
      if (kind === "integer" && !Number.isInteger(value)) return report.refuse(wrongType(noun, value));
      let expected: string;
      if (value < min) expected = `at least ${min}`;
      else if (value > max) expected = `at most ${max}`;
      else if (!accepts(value)) expected = `at most ${Number.MAX_SAFE_INTEGER} in size, past which it is not exact`;
      else return value;
      return report.refuse(fieldIssue("invalid_value", `Expected ${noun} of ${expected}.`, value));
    },
    schema() {
      const schema: JsonSchema = { type: kind };
      if (min > -Infinity) schema.minimum = min;
      if (max < Infinity) schema.maximum = max;
      return schema;
    },
  });
}

/** A safe integer. As text it is in decimal digits. */
export function integer(options: NumberOptions = {}): Field<number, number, number> {
  return numeric(INTEGER, options);
}

/** A finite number. As text it is in decimal notation. */
export function number(options: NumberOptions = {}): Field<number, number, number> {
  return numeric(NUMBER, options);
}
