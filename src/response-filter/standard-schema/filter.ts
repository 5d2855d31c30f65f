import { isPending, SetupError } from "../../http/index.ts";
import {
  keysOf,
  type LibraryIssue,
  type StandardResult,
  type StandardSchema,
  unwrapIssue,
} from "../../schema/index.ts";
import { after, type Filter, keptOf, Mismatch, PendingResult } from "../values/result.ts";
import { Branches, type Standing } from "./branch.ts";
import { encoderOf } from "./codecs.ts";
import { describeOutput } from "./dialects/describe.ts";
import { Uncertain } from "./dialects/marks.ts";
import { type Choice, choiceOf } from "./forms.ts";
import { strip } from "./strip.ts";

/** Such a transform often gives a scalar, as `owner?.name` does, which is safe to send. So it is not a set-up error. */
function warnOfTransform(where: string): void {
  const message =
    `${where} transforms an object and does not say into what. If the result holds an object, it is a mismatch. ` +
    "Pipe the transform into a schema of its result.";
  process.emitWarning(message, { code: "ENUMUX_UNDECLARED_TRANSFORM" });
}

function read(schema: StandardSchema, where: string, encode: boolean): { choice: Choice; standing: Standing } {
  try {
    const described = describeOutput(schema, encode);
    if (described.transformsObject) warnOfTransform(where);
    return { choice: choiceOf(described), standing: described.strips ? "stripped" : "taken" };
  } catch (error) {
    if (!(error instanceof Uncertain)) throw error;
    throw new SetupError("invalid_field", `${where} cannot be filtered: ${error.message}.`);
  }
}

/** Why a value does not fit. The library's message stays out of the log, as it may quote the value. */
function reasonFor(vendor: string, issue: (LibraryIssue & { readonly type?: unknown }) | undefined): string {
  if (issue?.enumux) return issue.enumux.message;
  // zod and ArkType have a `code`, and Valibot a `type`. A user's own may be any text, so only a word is told.
  const code = issue?.code ?? issue?.type;
  const isWord = typeof code === "string" && /^[a-z][a-z_]{0,39}$/i.test(code);
  return `the ${vendor} schema rejects it${isWord ? ` (${code})` : ""}`;
}

/** The filter for another library's schema: its own output, less the keys that its JSON Schema does not declare. */
export function standardFilter(schema: StandardSchema, where: string, encode: boolean): Filter {
  const standard = schema["~standard"];
  const { choice, standing } = read(schema, where, encode);
  const encoder = encode ? encoderOf(schema) : undefined;

  function conclude(result: StandardResult, value: unknown): unknown {
    if (!result.issues) return strip(choice, result.value, new Branches(standing));
    const [first] = result.issues[0] ? unwrapIssue(result.issues[0]) : [];
    const reason = value === undefined ? "expected a value, got nothing" : reasonFor(standard.vendor, first);
    return new Mismatch(
      reason,
      keptOf(strip(choice, value, new Branches("rejected"))),
      first && keysOf(first).map(String),
    );
  }

  function check(value: unknown): unknown {
    const result = encoder ? encoder(value) : standard.validate(value);
    return isPending(result)
      ? new PendingResult(result.then((late) => conclude(late, value)))
      : conclude(result, value);
  }

  // A `null` that is rejected counts as absent, if the schema takes that.
  const checkNull = () =>
    after(check(null), (asNull) => {
      if (!(asNull instanceof Mismatch)) return asNull;
      return after(check(undefined), (asAbsent) => (asAbsent instanceof Mismatch ? asNull : asAbsent));
    });

  return (value) => (value === null ? checkNull() : check(value));
}
