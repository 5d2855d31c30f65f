// A validation error repeats the rejected value, unless that may be a credential: responses end up in logs and bug reports.

import { isCredential, redacted } from "../http/index.ts";
import { type EnumIssue, type Spec, specsIn } from "../schema/index.ts";

/** How Valibot and ArkType end a message with a value. */
const ECHO = /(?: \(was | but received |: Received )(?!undefined|missing).*/s;

/** A name within text that holds a whole object: as JSON, escaped or not, or as a form. */
const NAME_IN_TEXT = /(?<![\w-])[\w-]+(?=\\?":|=)/g;

/** The path of a field in ArkType's message for a union, which tells of each branch and has no path of its own. */
const PATH_IN_MESSAGE = /(?<!\S)\S+(?= must be | \()/g;

/** The start of a URL whose password is too long for an excerpt to reach its "@". */
const CUT_USER_INFO = /:\/\/[^\s/?#:]*:[^\s/?#]{6,}$/;

/** Text with none of these is one bare word, which cannot show itself to be a credential. */
const MARKS = /[=: ]/;

const names = (text: string, pattern: RegExp) => !!text.match(pattern)?.some(isCredential);

/** Whether text gives a credential away by its form, as `token=x` and a URL with a password do. */
const holdsCredential = (text: unknown) =>
  typeof text === "string" &&
  MARKS.test(text) &&
  (names(text, NAME_IN_TEXT) || CUT_USER_INFO.test(text) || redacted(text) !== text);

/** A Standard Schema or a record may have any field. */
function mayNameSecret(spec: Spec): boolean {
  if (spec.kind === "variants") return isCredential(spec.tag);
  if (spec.kind === "object") return spec.fields.some(({ name }) => isCredential(name));
  return spec.kind === "foreign" || spec.kind === "record";
}

/** Whether a validation error from this spec could hold a credential. */
export const mayHoldSecrets = (spec: Spec): boolean => [...specsIn(spec)].some(mayNameSecret);

/** The message without the value. A message that still quotes anything, or may hold the value, is replaced. */
function withoutEcho({ message, received }: EnumIssue): string {
  const rule = message.replace(ECHO, ".");
  const value = `${received ?? ""}`.trim().toLowerCase();
  return rule.includes('"') || (value && rule.toLowerCase().includes(value)) ? "The value is not valid." : rule;
}

function tellsOfCredential({ code, message, path = [] }: EnumIssue): boolean {
  if (holdsCredential(message) || (ECHO.test(message) && names(message, PATH_IN_MESSAGE))) return true;
  // A missing value has nothing to hide, unless a transform made the value that the message quotes.
  if (code === "required" && !ECHO.test(message)) return false;
  return path.some((key) => typeof key === "string" && isCredential(key));
}

/** `secretive` is what `mayHoldSecrets` says of the declaration. If it is false, only the value can tell. */
export function withoutSecrets(issue: EnumIssue, secretive: boolean): EnumIssue {
  if (!holdsCredential(issue.received) && !(secretive && tellsOfCredential(issue))) return issue;
  return { ...issue, received: undefined, suggestion: undefined, message: withoutEcho(issue) };
}
