import { parse } from "node:path";
import type { Draft, DraftMember } from "../draft.ts";
import { fail, type Place, show } from "../error.ts";
import { readSource } from "../files.ts";
import { TRANSFORMS, typeNameFrom } from "../naming.ts";
import type { GenerateOptions } from "../options.ts";
import { lineAt } from "../text.ts";
import { type Columns, findHeader, readColumns } from "./header.ts";
import { allRows, type Row } from "./rows.ts";

const MAX_LINES = 500_000;

/** Reads `7`, `007`, `'007`, `7.0`, `7,00`, `0x07` and `0b111` as 7. */
function readId(cell: string, key: string, place: Place): bigint {
  const digits = /^'?([-+]?\d{1,400}|0x[\da-f]{1,400}|0b[01]{1,2000})(?:[.,]00?)?$/i.exec(cell.replace("\u2212", "-"));
  if (digits) return BigInt(digits[1] as string);
  const why = !cell
    ? "has no id. Give it one, or remove the row"
    : /^[-+]?\d{1,3}([.,'\s]\d{3})+$/.test(cell)
      ? `has the id ${show(cell)}, whose mark may group thousands or start a fraction. Write it in plain digits`
      : `has the id ${show(cell)}, which is not a whole number in plain digits`;
  return fail("invalid_source", `${show(key)} ${why}.`, place);
}

function readMember(cells: readonly string[], columns: Columns, place: Place): DraftMember {
  const cell = (column: number | undefined) => (column === undefined ? "" : (cells[column] ?? ""));
  const key = cell(columns.name) || fail("invalid_source", "This row has no name. Give it one, or remove it.", place);
  return {
    key,
    id: columns.id === undefined ? undefined : readId(cell(columns.id), key, place),
    aliases: cell(columns.aliases)
      .split(/[,;|\n]/)
      .map((alias) => alias.trim()),
    description: cell(columns.description),
    labels: columns.labels.flatMap(([locale, column]) => (cell(column) ? [[locale, cell(column)] as const] : [])),
    place,
  };
}

const isSpaced = ({ raw }: Row) => raw.some((cell, i) => i > 0 && /^ \S/.test(cell));

/** Reads a CSV or TSV file: one enum, with a member for each row below the header. */
export function readTable(file: string, options: GenerateOptions): Draft[] {
  const text = readSource(file, options);
  if (lineAt(text, text.length - 1) > MAX_LINES) {
    const limit = MAX_LINES.toLocaleString("en");
    fail("too_large", `The file has over ${limit} lines. Load a table of this size into an EnumCache.`, { file });
  }
  const typeName = typeNameFrom(options.type, TRANSFORMS.pascal(parse(file).name.normalize()));
  const { separator, header } = findHeader(text, file, options);
  const columns = readColumns(header, file, options);
  const width = header.cells.length;

  const rows = allRows(text, separator, file).filter(({ line }) => line > header.line);
  const narrowest = rows.reduce((least, { raw }) => Math.min(least, raw.length), Number.POSITIVE_INFINITY);
  // A stray separator at the end of a row is harmless. One in "Hello, world" pushes text into the next column,
  // and if the last cell is blank, only the space and the odd count give it away.
  const isShifted = (row: Row) =>
    row.raw.length > Math.max(header.raw.length, narrowest) && isSpaced(row) && !isSpaced(header);

  const members: DraftMember[] = [];
  for (const row of rows) {
    const { line, cells, raw } = row;
    const place = { file, line };
    if (cells.length > width || isShifted(row)) {
      const advice = `Put quotes around a cell that holds ${show(separator)}.`;
      fail("invalid_source", `This row has ${raw.length} cells, and the header has ${width}. ${advice}`, place);
    }
    // Joined exports repeat their header. With one column that cannot be told from a member called "name".
    if (width > 1 && header.cells.every((cell, i) => cell === cells[i])) {
      if (columns.id !== undefined) continue;
      fail("invalid_source", "This row repeats the header. Remove it.", place);
    }
    members.push(readMember(cells, columns, place));
  }
  return [{ typeName, naming: options, members, place: { file, line: header.line } }];
}
