// A Standard Schema is given text first, so a schema that converts text by itself always sees text. If it rejects the
// text where it takes a number or a boolean, it is run again with the converted value.

import { isPending } from "../../http/index.ts";
import {
  booleanFromText,
  isRecord,
  keysOf,
  numberFromText,
  type StandardIssue,
  type StandardResult,
  type StandardSchema,
  type StandardSpec,
  standardSpec,
} from "../../schema/index.ts";
import { cameAsJson } from "./content.ts";
import { fieldAt, itemAt, type Outline, outlinesIn } from "./outline.ts";
import { outlineOfSchema } from "./outline-of-schema.ts";

type Verdict = StandardResult | Promise<StandardResult>;

/** Whether zod or Valibot has read the value, and rejects it for more than its type. Converting it would not help. */
const wasRead = (issue: StandardIssue & { code?: unknown; kind?: unknown }) =>
  issue.kind === "validation" || /^(too_big|too_small|not_multiple_of|custom)$/.test(`${issue.code}`);

/** The innermost outline on an issue's path. All items of a list share one, so a long list needs no more runs. */
function outlineAt(root: Outline, issue: StandardIssue): Outline {
  let outline = root;
  for (const key of keysOf(issue)) {
    const inner = (typeof key === "number" && itemAt(outline, key)) || fieldAt(outline, String(key));
    if (!inner) break;
    outline = inner;
  }
  return outline;
}

function fromText(text: string, { retryAs }: Outline): unknown {
  const number = retryAs.includes("number") ? numberFromText(text) : undefined;
  return number ?? (retryAs.includes("boolean") ? booleanFromText(text) : undefined) ?? text;
}

/**
 * A value with its text converted at and below each rejected outline, or the same value if nothing converts. Text that
 * stands for no number stays as it is, so that the error points at it.
 */
function convert(given: unknown, outline: Outline | undefined, rejected: ReadonlySet<Outline>, below = false): unknown {
  if (!outline || cameAsJson(given)) return given;
  const within = below || rejected.has(outline);
  if (typeof given === "string") return within ? fromText(given, outline) : given;
  if (Array.isArray(given)) {
    const items = given.map((item, i) => convert(item, itemAt(outline, i), rejected, within));
    return items.some((item, i) => item !== given[i]) ? items : given;
  }
  if (!isRecord(given) || !outline.keys) return given;
  const changes = Object.entries(given)
    .map(([key, value]) => [key, convert(value, fieldAt(outline, key), rejected, within)] as const)
    .filter(([key, value]) => value !== given[key]);
  return changes.length > 0 ? { ...given, ...Object.fromEntries(changes) } : given;
}

function retrying(schema: StandardSchema, outline: Outline): StandardSchema {
  const standard = schema["~standard"];

  function after(given: unknown, result: StandardResult): Verdict {
    if (!result.issues) return result;
    const unread = Array.from(result.issues).filter((issue) => !wasRead(issue));
    const value = convert(given, outline, new Set(unread.map((issue) => outlineAt(outline, issue))));
    if (value === given) return result;
    const second = validate(value);
    // A `z.preprocess` that was written for text may throw on a number, which zod reports late. The first result stands.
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

const specs = new WeakMap<StandardSpec, StandardSpec>();

/** The spec of a Standard Schema that is given text: it gets a second try wherever it takes a number or a boolean. */
export function converting(spec: StandardSpec): StandardSpec {
  let made = specs.get(spec);
  if (!made) {
    const outline = outlineOfSchema(spec.foreign);
    const converts = outlinesIn(outline).some(({ retryAs }) => retryAs.length > 0);
    made = converts ? { ...spec, ...standardSpec(retrying(spec.foreign, outline)) } : spec;
    specs.set(spec, made);
  }
  return made;
}
