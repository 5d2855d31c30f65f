import { parse } from "node:path";
import { fail, show } from "../../error.ts";
import { readSource } from "../../files/files.ts";
import { TRANSFORMS, typeNameFrom } from "../../naming.ts";
import { lineAt } from "../../text.ts";
import { type Draft, type SettledMember, settle } from "../draft/draft.ts";
import type { Job } from "../draft/options.ts";
import { findHeader, readColumns } from "./header.ts";
import { readMembers } from "./members.ts";
import { type Row, rowsFrom } from "./rows.ts";

const MAX_LINES = 500_000;

const isSpaced = ({ raw }: Row) => raw.some((cell, i) => i > 0 && /^ \S/.test(cell));

/** Reads a CSV or TSV file: one enum, with a member for each row below the header. */
export function readTable(file: string, job: Job): Draft<SettledMember>[] {
  const text = readSource(file, job);
  if (lineAt(text, text.length - 1) > MAX_LINES) {
    const limit = MAX_LINES.toLocaleString("en");
    fail("too_large", `The file has over ${limit} lines. Load a table of this size into an EnumCache.`, { file });
  }
  const typeName = typeNameFrom(job.type, TRANSFORMS.pascal(parse(file).name.normalize()));
  const { separator, header } = findHeader(text, file, job);
  const columns = readColumns(header, file, job);
  const width = header.cells.length;

  const rows = rowsFrom(header.line, text, separator, file).slice(1);
  const narrowest = rows.reduce((least, { raw }) => Math.min(least, raw.length), Number.POSITIVE_INFINITY);
  // A stray separator at the end of a row is harmless. One in "Hello, world" pushes text into the next column,
  // and if the last cell is blank, only the space and the odd count give it away.
  const isShifted = (row: Row) =>
    row.raw.length > Math.max(header.raw.length, narrowest) && isSpaced(row) && !isSpaced(header);

  const body: Row[] = [];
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
    body.push(row);
  }
  const members = readMembers(typeName, body, columns, file, job);
  return [settle({ typeName, naming: job, members, place: { file, line: header.line } }, job.locked)];
}
