// What a comparison finds: a change, at a place within a request or a response.

import { show } from "../error.ts";

export type Direction = "request" | "response";

/** How a change breaks a deployed client. */
export type BreakCode =
  | "request_narrowed"
  | "answer_widened"
  | "operation_removed"
  | "credentials_required"
  | "status_changed"
  | "media_type_changed"
  | "field_required"
  | "field_rejected"
  | "field_removed"
  | "field_optional"
  | "value_narrowed"
  | "value_widened";

const WARNING_CODES = ["not_compared", "limit_widened", "field_added", "status_moved"] as const;

/** Why a change may break a client, though it does not fail the check. */
export type WarningCode = (typeof WARNING_CODES)[number];

export const isBreak = (code: BreakCode | WarningCode): code is BreakCode =>
  !WARNING_CODES.some((warning) => warning === code);

/** Which check reports a change: that of the whole contract, that of `--enums-only`, or both. */
export type Scope = "whole" | "enums" | "both";

export interface Change {
  readonly code: BreakCode | WarningCode;
  /** The end of a sentence that starts with the place: "is now required". */
  readonly text: string;
  /** The enum names that follow the text. Those of one place are joined into one line. */
  readonly names?: readonly string[];
  /** "whole" unless given. */
  readonly scope?: Scope;
}

/** A step into a value: to a field, or else as it is written, such as "[]". */
export type Step = { readonly field: string } | string;

export interface Finding {
  readonly change: Change;
  readonly steps: readonly Step[];
  /** The variants on the way there: `kind is "card"`. */
  readonly variants: readonly string[];
}

export const found = (change: Change): Finding => ({ change, steps: [], variants: [] });

export const NO_SHAPE = "the mux declares no shape for it";

export const notCompared = (why: string, scope?: Scope): Finding =>
  found({ code: "not_compared", text: `not compared, since ${why}`, ...(scope && { scope }) });

export const isAboutNames = ({ change: { code } }: Finding) => code === "request_narrowed" || code === "answer_widened";

export const countBreaks = (findings: readonly Finding[]) =>
  findings.filter(({ change }) => isBreak(change.code)).length;

/** 0 for no findings, 1 for warnings alone, and 2 if something breaks. */
export const severityOf = (findings: readonly Finding[]) => (countBreaks(findings) ? 2 : Math.min(findings.length, 1));

/** Tries each comparison until one finds nothing, and else gives the findings of the one that has the fewest. */
export function nearest(comparisons: readonly (() => Finding[])[]): Finding[] {
  let best: Finding[] | undefined;
  for (const compare of comparisons) {
    const findings = compare();
    if (!findings.length) return findings;
    if (!best || (countBreaks(findings) - countBreaks(best) || findings.length - best.length) < 0) best = findings;
  }
  return best ?? [];
}

/** The same findings, as seen from one step further out. */
export const under = (step: Step, findings: readonly Finding[]): Finding[] =>
  findings.map((finding) => ({ ...finding, steps: [step, ...finding.steps] }));

function spell(step: Step): string {
  if (typeof step === "string") return step;
  return /^[\w$-]+$/.test(step.field) ? `.${step.field}` : `[${show(step.field)}]`;
}

/** Such as `200 body[].status`. It is empty for an operation as a whole. */
export const placeOf = ({ steps }: Finding) => steps.map(spell).join("");
