// A `zodEnum` puts the enum's own validation error into zod's issue. zod may then bury that issue inside one of its own,
// for a record's key or for a union. This brings it back out.

import type { EnumIssue } from "../issue.ts";
import { MAX_ALLOWED } from "../limits.ts";
import { keysOf, type StandardIssue } from "../standard.ts";

/** An issue of any library, with what zod and `zodEnum` add. */
export interface LibraryIssue extends StandardIssue {
  readonly code?: unknown;
  /** Set by `zodEnum`. Installed copies of enumux share this name. */
  readonly enumux?: EnumIssue;
  /** What a literal or an enum takes. */
  readonly values?: readonly unknown[];
  /** Why a record's key is not valid. */
  readonly issues?: readonly LibraryIssue[];
  /** The issues of each branch of a union. */
  readonly errors?: readonly (readonly LibraryIssue[])[];
}

const placeOf = (issue: LibraryIssue) => JSON.stringify(keysOf(issue).map(String));

/** Whether an issue shows that the value was meant for another branch: it has the wrong type, or the wrong tag. */
function rulesOut(issue: LibraryIssue): boolean {
  const depth = keysOf(issue).length;
  if (depth === 0 && issue.enumux) return issue.enumux.code !== "invalid_value";
  if (depth === 0) return issue.code === "invalid_type" || issue.code === "invalid_value";
  return depth === 1 && issue.values?.length === 1;
}

/** One issue for a value that each branch rejects by an enum of its own. */
function joinEnums(branches: readonly LibraryIssue[][]): LibraryIssue | undefined {
  const enumAt = (branch: LibraryIssue[], place: string) => branch.find((it) => it.enumux && placeOf(it) === place);
  const shared = branches[0]?.find((issue) => branches.every((branch) => enumAt(branch, placeOf(issue))));
  if (!shared) return undefined;
  const errors = branches.flatMap((branch) => enumAt(branch, placeOf(shared))?.enumux ?? []);
  const best = errors.find((error) => error.suggestion) ?? errors[0];
  if (!best?.allowed) return undefined;
  const names = [...new Set(errors.flatMap(({ allowed = [] }) => allowed))];
  const unlisted = errors.reduce((sum, { allowedCount = MAX_ALLOWED }) => sum + allowedCount - MAX_ALLOWED, 0);
  const count = names.length + unlisted;
  const allowedCount = count > MAX_ALLOWED ? count : undefined;
  return { ...shared, enumux: { ...best, allowed: names.slice(0, MAX_ALLOWED), allowedCount } };
}

/** The issues that stand for a union's, if it has to do with an enum and the branch that was meant can be told. */
function ofUnion(errors: NonNullable<LibraryIssue["errors"]>): LibraryIssue[] | undefined {
  const branches = errors.map((issues) => issues.flatMap(unwrapIssue));
  if (!branches.flat().some((issue) => issue.enumux)) return undefined;
  const meant = branches.filter((issues) => !issues.some(rulesOut));
  if (meant.length === 1) return meant[0];
  const objects = branches.filter((issues) => issues.every((issue) => keysOf(issue).length > 0));
  const joined = joinEnums(meant.length > 0 ? meant : objects);
  return joined && [joined];
}

/** The issue itself, or those within it that say which enum rejected what. */
export function unwrapIssue(issue: LibraryIssue): LibraryIssue[] {
  let inner: readonly LibraryIssue[] | undefined;
  if (issue.code === "invalid_key" && issue.issues?.some((cause) => cause.enumux)) inner = issue.issues;
  if (issue.code === "invalid_union" && issue.errors) inner = ofUnion(issue.errors);
  return inner?.map((cause) => ({ ...cause, path: [...keysOf(issue), ...keysOf(cause)] })) ?? [issue];
}
