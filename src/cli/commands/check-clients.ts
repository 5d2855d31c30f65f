import { clientBreaks, fail, listChanges, readText, type Warn } from "../../codegen/index.ts";
import { loadContract } from "../modules/mux-module.ts";

const ADVICE = {
  answer_widened:
    "For answer_widened: hold the name back until the clients are rebuilt. Those built from an enum with " +
    "`extensible: true` are ready for new names.",
  request_narrowed: "For request_narrowed: keep the name, as a member or as an alias, while clients may send it.",
};

/** `enumux check --clients`. `file` is the document that the clients were built from. */
export async function checkClients(module: string, file: string, mux: string | undefined, warn: Warn): Promise<string> {
  const text = readText(file, { onWarning: warn });
  const breaks = clientBreaks(await loadContract(module, mux, warn), text, file, warn);
  if (!breaks.length) return "No breaking changes.\n";
  const advice = new Set(breaks.map(({ code }) => ADVICE[code]));
  const list = listChanges(breaks.map(({ code, message }) => `${code}: ${message}`));
  return fail("breaking_change", [list, ...advice].join("\n"), { file });
}
