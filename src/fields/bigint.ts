import { checkRange, Field, fieldIssue, type JsonSchema, type Rule, wrongType } from "../schema/index.ts";
import { checkFieldOptions, type FieldOptions } from "./options.ts";

export interface BigintOptions extends FieldOptions {
  /** The least value that passes: -(2 ** 63) unless given. */
  readonly min?: bigint | number | undefined;
  /** The greatest value that passes: 2 ** 63 - 1 unless given. */
  readonly max?: bigint | number | undefined;
}

const MIN_INT64 = -(2n ** 63n);
const MAX_INT64 = 2n ** 63n - 1n;

const isExact = (value: unknown): value is bigint | number => typeof value === "bigint" || Number.isSafeInteger(value);

const BOUND: Rule = ["a bigint or a safe integer", isExact];

const EXPECTED = 'an integer in a string of digits, such as "9007199254740993"';

const countDigits = (value: bigint) => `${value}`.replace("-", "").length;

/** An integer of any size: a `bigint` in code, and a string of digits on the wire. It also takes a safe integer. */
export function bigint(options: BigintOptions = {}): Field<bigint, bigint | number | string, bigint | number | string> {
  checkFieldOptions("bigint", options, { min: BOUND, max: BOUND });
  const min = BigInt(options.min ?? MIN_INT64);
  const max = BigInt(options.max ?? MAX_INT64);
  checkRange("bigint", min, max);
  const digits = Math.max(countDigits(min), countDigits(max));

  /** Converting takes more than linear time. A number with too many digits is out of range whatever they are. */
  function fromDigits(text: string): bigint | undefined {
    const [, sign, significant] = /^(-?)0*([1-9]\d*|0)$/.exec(text) ?? [];
    if (significant === undefined) return undefined;
    return BigInt(sign + significant.slice(0, digits + 1));
  }

  return new Field({
    kind: "bigint",
    description: options.description,
    trim: true,
    read(value, report) {
      const integer = typeof value === "string" ? fromDigits(value) : isExact(value) ? BigInt(value) : undefined;
      if (integer === undefined) return report.refuse(wrongType(EXPECTED, value));
      if (integer >= min && integer <= max) return integer;
      const expected = integer < min ? `at least ${min}` : `at most ${max}`;
      return report.refuse(fieldIssue("invalid_value", `Expected an integer of ${expected}.`, value));
    },
    schema() {
      const schema: JsonSchema = { type: "string", pattern: `^${min < 0 ? "-?" : ""}\\d{1,${digits}}$` };
      if (min >= MIN_INT64 && max <= MAX_INT64) schema.format = "int64";
      // JSON Schema's own limits hold for numbers only.
      return { ...schema, "x-minimum": `${min}`, "x-maximum": `${max}` };
    },
  });
}
