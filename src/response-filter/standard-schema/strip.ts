import { toDateTime } from "../values/date.ts";
import { gather, isScalar, Mismatch, WrappedResult, wrongScalar, wrongSort } from "../values/result.ts";
import type { Branches } from "./branch.ts";
import { type Choice, type Form, sortOf } from "./forms.ts";

function stripObject(form: Form, value: Record<string, unknown>, branches: Branches): unknown {
  const { named, other } = form;
  const sent: Record<string, unknown> = {};
  let plain = true;
  const put = (key: string, choice: Choice | undefined) => {
    if (!choice || key === "__proto__") return;
    const part = strip(choice, value[key], branches);
    if (part === undefined) return;
    if (part instanceof WrappedResult) plain = false;
    sent[key] = part;
  };
  for (const [name, choice] of named) put(name, choice);
  for (const key of other ? Object.keys(value) : []) {
    if (!named.has(key) && branches.allowsKey(form, key)) put(key, other?.(key));
  }
  return plain ? sent : gather(sent);
}

function stripList({ leading, rest }: Form, items: readonly unknown[], branches: Branches): unknown {
  const sent: unknown[] = [];
  for (let i = 0; i < items.length; i++) {
    const choice = leading[i] ?? rest;
    if (!choice) break;
    // JSON writes `null` for an item that is missing.
    sent.push(strip(choice, items[i] ?? null, branches) ?? null);
  }
  return sent.some((item) => item instanceof WrappedResult) ? gather(sent) : sent;
}

function mismatch(choice: Choice, value: unknown): Mismatch {
  const sorts = [...new Set(choice.flatMap((form) => [...form.sorts]))];
  if (sorts.length > 3 && !sorts.includes("object") && sortOf(value) === "object") {
    return new Mismatch(
      "its schema does not name the keys of this object. Declare them, or pipe a transform into a schema that does",
    );
  }
  const holdsKeys = sorts.includes("object") || sorts.includes("array");
  return (holdsKeys ? wrongSort : wrongScalar)(sorts.join(" or ") || "nothing", value);
}

/** zod has not turned the aliases in a value that it rejected into canonical names. */
function canonicalName(choice: Choice, value: unknown): string | undefined {
  const [only, second] = choice.filter((form) => form.sorts.has("string"));
  return second ? undefined : only?.source?.table.find(value)?.name;
}

/** A library may show a date as the text that it will be, and still give a `Date`. */
const isDateAsText = (choice: Choice, value: unknown, { standing }: Branches) =>
  standing === "taken" && value instanceof Date && choice.some((form) => form.sorts.has("string"));

/** A plain copy of a value with only the keys that its JSON Schema names or allows. */
export function strip(choice: Choice, value: unknown, branches: Branches): unknown {
  // JSON leaves a function out, unless its key is `toJSON`: then it would be called, and could give anything.
  if (value === undefined || typeof value === "function") return undefined;
  if (branches.standing === "rejected" && value !== null && choice.some((form) => form.changed)) {
    return new Mismatch("its schema has not changed it");
  }
  const name = branches.standing === "rejected" ? canonicalName(choice, value) : undefined;
  if (name !== undefined) return name;
  const sort = sortOf(value);
  const takes = (form: Form) => form.anything || (sort !== undefined && form.sorts.has(sort));
  if (!choice.some(takes) && !isDateAsText(choice, value, branches)) return mismatch(choice, value);
  if (isScalar(value)) return value;
  if (value instanceof Date) return toDateTime(value) ?? new Mismatch("the date is not in the years 0000 to 9999");

  const forms = choice.length === 1 ? choice : choice.filter(takes);
  const form = forms.length === 1 ? forms[0] : branches.pick(forms, value);
  if (!form) return new Mismatch("it cannot be told which branch of the union it is. Give each branch a literal tag");
  if (form.anything) return value;
  return Array.isArray(value) ? stripList(form, value, branches) : stripObject(form, Object(value), branches);
}
