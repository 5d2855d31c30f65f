import Papa from "papaparse";
import { cutText } from "../../../schema/index.ts";
import { fail } from "../../error.ts";
import { lineAt } from "../../text.ts";

export interface Row {
  readonly line: number;
  /** Trimmed, and with no blank ones at the end. */
  readonly cells: readonly string[];
  /** The cells as the file has them. */
  readonly raw: readonly string[];
}

/**
 * Fits quoted cells to the parser. It would keep the quotes of one that follows a space, as in `a, "b"`. And after
 * each it searches for the next separator, which is quadratic in a table of one column unless the line has one.
 */
function tidyQuotes(text: string, separator: string): string {
  const quoted = new RegExp(`(?<=^|[\\n${separator}]) *("[^"]*(?:""[^"]*)*") *(?=(\\n?))`, "g");
  return text.replace(quoted, (_, cell: string, lineEnd: string, at: number) =>
    lineEnd && text[at - 1] !== separator ? cell + separator : cell,
  );
}

/** Drops what a spreadsheet adds and nobody sees: outer spaces, `="007"` around text, decomposed accents. */
function tidyCell(cell: string): string {
  return cell
    .trim()
    .replace(/^\u200b|\u200b$/g, "")
    .replace(/^="([^"]*)"$/, "$1")
    .trim()
    .normalize();
}

/** The rows that hold anything, and the line of the first whose quotes do not pair up. */
function parse(text: string, separator: string, preview: number, firstLine = 1): { rows: Row[]; brokenLine?: number } {
  const { data, errors } = Papa.parse<string[]>(tidyQuotes(text, separator), {
    delimiter: separator,
    newline: "\n",
    preview,
  });
  const rows: Row[] = [];
  let line = firstLine;
  for (const [index, raw] of data.entries()) {
    if (index === errors[0]?.row) return { rows, brokenLine: line };
    const cells = raw.map(tidyCell);
    while (cells.at(-1) === "") cells.pop();
    if (cells.length) rows.push({ line, cells, raw });
    line += raw.reduce((lines, cell) => lines + lineAt(cell) - 1, 1);
  }
  return { rows };
}

const HEADER_ROWS = 100;
const head = (text: string) => cutText(text, 2 ** 18);

/** The rows among which a header may stand. A wrong separator breaks quotes, so that is no error yet. */
export const firstRows = (text: string, separator: string) => parse(head(text), separator, HEADER_ROWS).rows;

/** The same, with each line read alone, so that stray quotes in a title do not hide what follows it. */
export const firstLines = (text: string, separator: string) =>
  head(text)
    .split("\n", HEADER_ROWS)
    .flatMap((line, i) => parse(line, separator, 1, i + 1).rows);

/** The rows from a line on. What stands above it need not be a table. */
export function rowsFrom(firstLine: number, text: string, separator: string, file: string): Row[] {
  let start = 0;
  for (let line = 1; line < firstLine; line++) start = text.indexOf("\n", start) + 1;
  const { rows, brokenLine: line } = parse(text.slice(start), separator, 0, firstLine);
  if (line) {
    const advice = 'End the cell with a quote, and write a quote inside it twice ("").';
    fail("invalid_source", `A quoted cell in this row is not closed properly. ${advice}`, { file, line });
  }
  return rows;
}
