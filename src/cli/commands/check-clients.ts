import {
  type BreakCode,
  type ClientReport,
  checkContract,
  fail,
  listChanges,
  readText,
  show,
  type Warn,
} from "../../codegen/index.ts";
import { loadContract } from "../modules/mux-module.ts";
import { FailedCheck } from "./command.ts";

const ADVICE: Record<BreakCode, string> = {
  answer_widened:
    "do not send the new name until the clients are rebuilt. To prepare clients for later names, set `extensible: true` on the enum",
  request_narrowed: "keep the name, as a member or as an alias, while clients may send it",
  operation_removed: "keep the route, and mark it with describe({ deprecated: true }), while clients may call it",
  credentials_required: "accept requests with and without the new credentials until the clients send them",
  status_changed: "keep the status codes that the clients know, or add a new route",
  media_type_changed: "keep the media types that the clients know, or add a new route",
  field_required: "make the field optional, or give it a default",
  field_rejected: "keep declaring the field, as optional, or leave out `strict`",
  field_removed: "keep sending it until no client reads it",
  field_optional: "keep sending a value until the clients are rebuilt",
  value_narrowed: "keep accepting the earlier values while clients may send them",
  value_widened: "send the new values in a new field, or hold them back until the clients are rebuilt",
};

interface Flags {
  readonly mux?: string | undefined;
  readonly format?: string | undefined;
  readonly "enums-only"?: boolean | undefined;
}

const counted = (count: number, noun: string) => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** The last line of a check that passed. It gives the all-clear only if everything was compared. */
function verdictOf({ warnings }: ClientReport): string {
  if (!warnings.length) return "No breaking changes.";
  const skipped = warnings.filter(({ code }) => code === "not_compared").length;
  if (!skipped) return `No breaking changes, but see the ${counted(warnings.length, "warning")} above.`;
  return `Nothing that was compared breaks a client, but ${counted(skipped, "place")} could not be compared. See the warnings above.`;
}

/** `enumux check --clients`. `file` is the document that the clients were built from. */
export async function checkClients(module: string, file: string, flags: Flags, warn: Warn): Promise<string> {
  const { mux, format = "text", "enums-only": enumsOnly } = flags;
  if (format !== "text" && format !== "json")
    fail("invalid_option", `--format is "text" or "json", not ${show(format)}.`);
  const text = readText(file, { onWarning: warn });
  const report = checkContract(await loadContract(module, mux, warn), text, { file, enumsOnly });
  const { breaking, warnings } = report;
  if (format === "json") {
    const json = `${JSON.stringify(report, null, 2)}\n`;
    if (breaking.length) throw new FailedCheck(json);
    return json;
  }
  for (const { message } of warnings) warn(message);
  if (!breaking.length) return enumsOnly ? "No breaking changes.\n" : `${verdictOf(report)}\n`;
  const advice = new Set(breaking.map(({ code }) => `For ${code}: ${ADVICE[code]}.`));
  const list = listChanges(breaking.map(({ code, message }) => `${code}: ${message}`));
  return fail("breaking_change", [list, ...advice].join("\n"), { file });
}
