import { fold } from "../../../schema/index.ts";
import { fail, locate, show, showAll } from "../../error.ts";
import { ascending } from "../../text.ts";
import type { GenerateOptions } from "../draft/options.ts";
import { firstLines, firstRows, type Row, rowsFrom } from "./rows.ts";

/** Which cell of a row holds what. */
export interface Columns {
  readonly name: number;
  readonly id?: number;
  readonly aliases?: number;
  readonly description?: number;
  readonly labels: readonly (readonly [locale: string, column: number])[];
}

/** Headers are the same in any case and with any spacing. */
const loose = (header: string) => fold(header).replace(/[\s_-]+/g, "");

/** `de_at` as `de-AT`, or `undefined` for what is not a language tag. */
function toLocale(text: string): string | undefined {
  if (!/^[a-z]{2,3}([-_][a-z\d]{1,8})*$/i.test(text)) return undefined;
  return text
    .toLowerCase()
    .replaceAll("_", "-")
    .replace(/-([a-z]{2}\b|[a-z](?=[a-z]{3}\b))/g, (start) => start.toUpperCase());
}

/** Finds the separator and the header together: under the right separator, a row near the top names the columns. */
export function findHeader(text: string, file: string, options: GenerateOptions): { separator: string; header: Row } {
  const { nameColumn = "name", idColumn = "id", labelColumns = {} } = options;
  const wanted = new Set([nameColumn, idColumn, "aliases", "description", ...Object.values(labelColumns)].map(loose));
  const score = ({ cells }: Row) => new Set(cells.map(loose).filter((cell) => wanted.has(cell))).size;
  const hasName = ({ cells }: Row) => cells.map(loose).includes(loose(nameColumn));

  // Excel's first line may state the separator. In a table of one column, the file's ending breaks the tie.
  const stated = /^"?sep=([,;|\t])/i.exec(text)?.[1];
  const separators = stated ? [stated] : /\.csv$/i.test(file) ? [",", ";", "\t", "|"] : ["\t", ",", ";", "|"];
  const search = (read: typeof firstRows) =>
    separators
      .flatMap((separator) =>
        read(text, separator)
          .filter(hasName)
          .map((header) => ({ separator, header })),
      )
      .sort((a, b) => a.header.line - b.header.line || score(b.header) - score(a.header));
  let found = search(firstRows);
  if (!found.length) found = search(firstLines);

  const [first] = found;
  if (!first) {
    const widest = separators
      .map((separator) => firstRows(text, separator))
      .flatMap((rows) => rows.slice(0, 1).map((row) => ({ row, width: rows.at(-1)?.cells.length ?? 0 })))
      .sort((a, b) => b.row.cells.length - a.row.cells.length || b.width - a.width)[0]?.row;
    if (!widest) rowsFrom(1, text, separators[0] as string, file);
    const seen = widest ? `This row has ${showAll(widest.cells)}. Pick one with --name-column.` : "The file is empty.";
    fail("invalid_source", `No header has a column ${show(nameColumn)}. ${seen}`, { file, line: widest?.line });
  }
  const fuller = found.find(({ header }) => score(header) > score(first.header));
  if (!fuller) return first;
  // A title may read "Name" too, but it stands alone in its row.
  if (first.header.cells.length === 1) return fuller;
  const message = `Both this row and line ${fuller.header.line} could be the header. Remove what stands above the real one.`;
  return fail("invalid_source", message, { file, line: first.header.line });
}

export function readColumns({ cells, line }: Row, file: string, options: GenerateOptions): Columns {
  const { nameColumn, idColumn, labelColumns = {}, onWarning } = options;
  const place = { file, line };
  const used = new Set<number>();
  const find = (header: string): number | undefined => {
    const alike = [...cells.keys()].filter((i) => loose(cells[i] as string) === loose(header));
    const exact = alike.filter((i) => cells[i] === header);
    const [column, other] = exact.length && header !== loose(header) ? exact : alike;
    if (column === undefined) return undefined;
    if (other) fail("invalid_source", `Columns ${column + 1} and ${other + 1} are both ${show(header)}.`, place);
    used.add(column);
    return column;
  };
  const need = (header: string) =>
    find(header) ?? fail("invalid_source", `There is no column ${show(header)}, only ${showAll(cells)}.`, place);

  const labels = new Map<string, number>();
  const notALocale = (text: string) => `${show(text)} is not a locale such as de or de-AT.`;
  for (const cell of cells) {
    const tag = /^label\s*:\s*(.*)$/is.exec(cell)?.[1];
    if (tag !== undefined)
      labels.set(toLocale(tag) ?? fail("invalid_source", notALocale(tag), place), need(loose(cell)));
  }
  for (const [tag, header] of Object.entries(labelColumns)) {
    labels.set(toLocale(tag) ?? fail("invalid_option", notALocale(tag)), need(header));
  }
  const columns = {
    name: need(nameColumn ?? "name"),
    id: idColumn === undefined ? find("id") : need(idColumn),
    aliases: find("aliases") ?? find("alias"),
    description: find("description"),
    labels: [...labels].sort(([a], [b]) => ascending(a, b)),
  };

  // Whoever picks columns by flag knows that there are others. Anyone else may have misspelt a header.
  const unused = cells.filter((cell, i) => cell && !used.has(i));
  if (unused.length && nameColumn === undefined) onWarning?.(locate(`Columns not used: ${showAll(unused)}.`, place));
  return columns;
}
