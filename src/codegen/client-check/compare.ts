// Compares a mux with the document that deployed clients were built from, operation by operation.

import type { Contract } from "../../openapi/index.ts";
import { fail, showAll } from "../error.ts";
import { Side, type Sides } from "./branch.ts";
import { Document } from "./document.ts";
import {
  type BreakCode,
  type Finding,
  found,
  isAboutNames,
  isBreak,
  notCompared,
  placeOf,
  type WarningCode,
} from "./findings.ts";
import { compareRequests, lostNames } from "./requests.ts";
import { compareResponses } from "./responses.ts";
import { type Match, Routing } from "./routes.ts";

/** One line of the check's output, as data. */
export interface Reported<Code> {
  readonly code: Code;
  /** Such as `GET /tickets/{id}`, as the clients' document has it. */
  readonly operation: string;
  /** Such as `200 body[].status`. It is empty if the change is to the operation as a whole. */
  readonly place: string;
  /** The operation, the place and the change, in one sentence. */
  readonly message: string;
}

export interface ClientReport {
  readonly breaking: Reported<BreakCode>[];
  readonly warnings: Reported<WarningCode>[];
}

export interface ClientCheckOptions {
  /** The name of the clients' document, for messages. */
  readonly file: string;
  readonly enumsOnly?: boolean | undefined;
}

function compareOperation(sides: Sides, routing: Routing, [then, now]: Match): Finding[] {
  if (!now) return [found({ code: "operation_removed", text: "is gone, or is hidden" }), ...lostNames(sides, then)];
  // The mux responds to HEAD with its GET route, and sends no body.
  const responses = now.method === then.method ? compareResponses(sides, then, now) : [];
  return [...routing.compare(then, now), ...compareRequests(sides, then, now), ...responses];
}

/** One line for each change at each place, since several variants or media types may lead there. */
function toLines(operation: string, findings: readonly Finding[]): Reported<BreakCode | WarningCode>[] {
  const groups = new Map<string, { first: Finding; names: Set<string>; variants: Set<string> }>();
  for (const finding of findings) {
    const { code, text, names = [] } = finding.change;
    const key = JSON.stringify([code, placeOf(finding), text]);
    const group = groups.get(key) ?? { first: finding, names: new Set(), variants: new Set() };
    for (const name of names) group.names.add(name);
    group.variants.add(finding.variants.join(" and "));
    groups.set(key, group);
  }
  return Array.from(groups.values(), ({ first, names, variants }) => {
    const { code, text, scope } = first.change;
    const place = placeOf(first);
    const what = names.size ? `${text} ${showAll([...names])}` : text;
    const [variant, ...others] = isAboutNames(first) || scope || variants.has("") ? [] : variants;
    const more =
      others.length > 2 ? `, and in ${others.length} more variants` : others.map((one) => ` or ${one}`).join("");
    const where = variant ? ` (where ${variant}${more})` : "";
    return { code, operation, place, message: `${operation}${place && `, ${place}`}: ${what}${where}.` };
  });
}

/** `text` is that of the clients' document. */
export function checkContract(contract: Contract, text: string, { file, enumsOnly }: ClientCheckOptions): ClientReport {
  const before = new Side(Document.parse(text, file));
  const after = new Side(new Document(contract.document), contract.roleOf);
  const sides = { before, after };
  const routing = new Routing(sides, contract);
  if (!routing.matches.some(([, now]) => now)) {
    const advice = "Is it the document of this mux, and made under the same prefix?";
    fail("invalid_source", `The document and the mux have no operation in common. ${advice}`, { file });
  }

  const report: ClientReport = { breaking: [], warnings: [] };
  /** Under `enumsOnly`, an operation that is gone only warns. */
  const undocumented: Reported<WarningCode>[] = [];
  const isInScope = ({ change: { scope = "whole" } }: Finding) => scope !== (enumsOnly ? "whole" : "enums");
  function add(operation: string, findings: readonly Finding[]): void {
    for (const line of toLines(operation, findings.filter(isInScope))) {
      const { code } = line;
      if (isBreak(code)) report.breaking.push({ ...line, code });
      else report.warnings.push({ ...line, code });
    }
  }
  for (const [then, now] of routing.matches) {
    const operation = `${then.method} ${then.path.replace(/\p{Cc}/gu, encodeURIComponent)}`;
    if (!now) {
      const message = `${operation} is in ${file}, and the mux does not document it.`;
      undocumented.push({ code: "not_compared", operation, place: "", message });
    }
    add(operation, compareOperation(sides, routing, [then, now]));
  }
  for (const operation of contract.unlisted) add(operation, [notCompared("OpenAPI 3.1 has no place for its method")]);
  return enumsOnly ? { ...report, warnings: [...undocumented, ...report.warnings] } : report;
}
