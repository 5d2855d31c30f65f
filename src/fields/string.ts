import {
  BOOLEAN,
  COUNT,
  checkRange,
  classOf,
  Field,
  fail,
  fieldIssue,
  type JsonSchema,
  LIMIT,
  wrongType,
} from "../schema/index.ts";
import { FORMATS } from "./formats.ts";
import { checkFieldOptions, type FieldOptions } from "./options.ts";
import { portableSource } from "./pattern.ts";

export interface StringOptions extends FieldOptions {
  /** The fewest code points. */
  readonly min?: number | undefined;
  /** The most code points. */
  readonly max?: number | undefined;
  /** It may match anywhere, so anchor it with `^` and `$`. */
  readonly pattern?: RegExp | undefined;
  /** `"url"` is an absolute http or https URL. `"date"` is a calendar day such as `2030-01-31`, which stays a string. */
  readonly format?: "uuid" | "email" | "url" | "date" | undefined;
  /** `false` keeps the spaces around text from a path, a query, a header or a form. JSON is never trimmed. */
  readonly trim?: boolean | undefined;
}

function countCodePoints(text: string): number {
  let count = 0;
  for (const _ of text) count++;
  return count;
}

// A code point is one or two UTF-16 units, so `length` settles most cases with no counting.
const isShorter = (text: string, min: number) => text.length < 2 * min && countCodePoints(text) < min;
const isLonger = (text: string, max: number) =>
  text.length > max && (text.length > 2 * max || countCodePoints(text) > max);

const characters = (count: number) => (count === 1 ? "1 character" : `${count} characters`);

/** A string. As text it is trimmed, and blank text is absent. */
export function string(options: StringOptions = {}): Field<string, string, string> {
  checkFieldOptions("string", options, {
    min: COUNT,
    max: LIMIT,
    pattern: ["a regular expression, such as /^[a-z]+$/", (value) => classOf(value) === "RegExp"],
    format: ['"uuid", "email", "url" or "date"', (value) => typeof value === "string" && Object.hasOwn(FORMATS, value)],
    trim: BOOLEAN,
  });
  const { min = 0, max = Infinity, pattern, trim = true, description } = options;
  const format = options.format && FORMATS[options.format];
  checkRange("string", min, max);
  if (pattern?.global || pattern?.sticky) {
    fail(`string: the pattern ${pattern} would start where its last match ended. Drop its g or y flag.`);
  }
  return new Field({
    kind: "string",
    description,
    trim,
    format: options.format,
    pattern,
    read(value, report) {
      if (typeof value !== "string") return report.refuse(wrongType("a string", value));
      let expected: string;
      // The length comes first, so that `max` bounds the work of the pattern.
      if (isLonger(value, max)) expected = `at most ${characters(max)}`;
      else if (isShorter(value, min)) expected = `at least ${characters(min)}`;
      else if (format && !format.accepts(value)) expected = format.expected;
      else if (pattern && !pattern.test(value)) expected = `text that matches ${pattern}`;
      else return value;
      return report.refuse(fieldIssue("invalid_value", `Expected ${expected}.`, value));
    },
    schema() {
      const schema: JsonSchema = { type: "string" };
      if (min > 0) schema.minLength = min;
      if (max < Infinity) schema.maxLength = max;
      if (format) schema.format = format.keyword;
      const source = pattern && portableSource(pattern);
      if (source) schema.pattern = source;
      return schema;
    },
  });
}
