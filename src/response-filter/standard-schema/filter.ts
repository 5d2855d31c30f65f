import { isPending, SetupError } from "../../http/index.ts";
import { keysOf, type StandardResult, type StandardSchema } from "../../schema/index.ts";
import { after, type Filter, keptOf, Mismatch, PendingResult } from "../values/result.ts";
import { Branches, type Standing } from "./branch.ts";
import { describeOutput, Uncertain } from "./dialects.ts";
import { type Choice, choiceOf } from "./forms.ts";
import { strip } from "./strip.ts";

function read(schema: StandardSchema, where: string): { choice: Choice; standing: Standing } {
  try {
    const { root, strips } = describeOutput(schema);
    return { choice: choiceOf(root), standing: strips ? "stripped" : "taken" };
  } catch (error) {
    if (!(error instanceof Uncertain)) throw error;
    throw new SetupError("invalid_field", `${where} cannot be filtered: ${error.message}.`);
  }
}

/** The filter for another library's schema: its own output, less the keys that its JSON Schema does not declare. */
export function standardFilter(schema: StandardSchema, where: string): Filter {
  const standard = schema["~standard"];
  const { choice, standing } = read(schema, where);

  function conclude(result: StandardResult, value: unknown): unknown {
    if (!result.issues) return strip(choice, result.value, new Branches(standing));
    // The library's message stays out of the log, as it may quote the value.
    const reason = value === undefined ? "expected a value, got nothing" : `the ${standard.vendor} schema rejects it`;
    const [first] = result.issues;
    return new Mismatch(
      reason,
      keptOf(strip(choice, value, new Branches("rejected"))),
      first && keysOf(first).map(String),
    );
  }

  function check(value: unknown): unknown {
    const result = standard.validate(value);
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
