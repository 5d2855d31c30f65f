// In a path, a query or a header, another library's schema gets the text first, so one that converts text by itself
// always sees text. If it refuses that and takes only numbers or booleans, it is asked again with the converted value.

import { isPending } from "../../http/index.ts";
import {
  booleanFromText,
  isRecord,
  keysOf,
  numberFromText,
  type StandardIssue,
  type StandardResult,
  type StandardSchema,
} from "../../schema/index.ts";
import type { Outline } from "./outline.ts";

type Verdict = StandardResult | Promise<StandardResult>;

/** Gives the value to try after these issues, or `undefined` if there is no other. */
type Retry = (given: unknown, issues: readonly StandardIssue[]) => unknown;

const converts = ({ types }: Outline) => !!types?.every((type) => /^(number|integer|boolean)$/.test(type));

/** Whether zod or Valibot has read the value, and refuses it for more than its type. Another form would mend nothing. */
const wasRead = (issue: StandardIssue & { code?: unknown; kind?: unknown }) =>
  issue.kind === "validation" || /^(too_big|too_small|not_multiple_of|custom)$/.test(`${issue.code}`);

/** `undefined` if nothing in it converts. An item that does not stays as it is, so the refusal points at it. */
function convert(given: unknown, outline: Outline): unknown {
  if (Array.isArray(given)) {
    const items = given.map((item) => convert(item, outline));
    return items.some((item) => item !== undefined) ? items.map((item, i) => item ?? given[i]) : undefined;
  }
  if (typeof given !== "string") return undefined;
  const { types = [] } = outline;
  const number = types.some((type) => type !== "boolean") ? numberFromText(given) : undefined;
  return number ?? (types.includes("boolean") ? booleanFromText(given) : undefined);
}

function retrying(schema: StandardSchema, retry: Retry): StandardSchema {
  const standard = schema["~standard"];

  function after(given: unknown, result: StandardResult): Verdict {
    const value = result.issues && retry(given, result.issues);
    if (value === undefined) return result;
    const second = validate(value);
    // A `z.preprocess` that was written for text may trip over a number, which zod reports late. Its refusal stands.
    return isPending(second)
      ? second.catch((error) => (error instanceof TypeError ? result : Promise.reject(error)))
      : second;
  }

  function validate(given: unknown): Verdict {
    const result = standard.validate(given);
    return isPending(result) ? Promise.resolve(result).then((late) => after(given, late)) : after(given, result);
  }

  // In all else it is the same schema, so that `isRequired` tells the same of it.
  return Object.create(schema, { "~standard": { value: { ...standard, validate } } });
}

/** A field's schema, which gets a second try if it takes a number or a boolean, or a list of them. */
export function convertingField(schema: StandardSchema, outline: Outline): StandardSchema {
  if (!converts(outline)) return schema;
  return retrying(schema, (given, issues) => (issues.every(wasRead) ? undefined : convert(given, outline)));
}

/** The same for a schema of a whole section. Only the fields that it refused are converted. */
export function convertingSection(schema: StandardSchema, outline: Outline): StandardSchema {
  const fields = Object.entries(outline.fields ?? {}).filter(([, field]) => converts(field));
  if (fields.length === 0) return schema;
  return retrying(schema, (given, issues) => {
    if (!isRecord(given)) return undefined;
    const refused = new Set(issues.filter((issue) => !wasRead(issue)).map((issue) => keysOf(issue)[0]));
    const changes = fields
      // An issue with no field, such as a union's, may be about any of them.
      .filter(([name]) => refused.has(name) || refused.has(undefined))
      .map(([name, field]) => [name, convert(given[name], field)])
      .filter(([, value]) => value !== undefined);
    return changes.length > 0 ? { ...given, ...Object.fromEntries(changes) } : undefined;
  });
}
