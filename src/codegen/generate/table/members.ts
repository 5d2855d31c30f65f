import { fail, locate, show } from "../../error.ts";
import { nameFrom } from "../../naming.ts";
import { type DraftMember, nameOf } from "../draft/draft.ts";
import { idMistake } from "../draft/ids.ts";
import type { Job } from "../draft/options.ts";
import type { Columns } from "./header.ts";
import type { Row } from "./rows.ts";

/** Reads `7`, `007`, `'007`, `7.0`, `7,00`, `0x07` and `0b111` as 7. For anything else it says what is wrong. */
function readId(cell: string, key: string, job: Job): bigint | string {
  const digits = /^'?([-+]?\d{1,400}|0x[\da-f]{1,400}|0b[01]{1,2000})(?:[.,]00?)?$/i.exec(cell.replace("\u2212", "-"));
  if (digits) {
    const id = BigInt(digits[1] as string);
    const mistake = idMistake(id, job);
    return mistake ? `The id of ${show(key)} ${mistake}.` : id;
  }
  if (!cell) return `${show(key)} has no id.`;
  const why = /^[-+]?\d{1,3}([.,'\s]\d{3})+$/.test(cell)
    ? "whose mark may group thousands or start a fraction. Write it in plain digits"
    : "which is not a whole number in plain digits";
  return `${show(key)} has the id ${show(cell)}, ${why}.`;
}

/** A row's member, or why it has none. */
function readMember({ cells, line }: Row, columns: Columns, file: string, job: Job): DraftMember | string {
  const cell = (column: number | undefined) => (column === undefined ? "" : (cells[column] ?? ""));
  const key = cell(columns.name);
  if (!key) return "This row has no name.";
  const id = columns.id === undefined ? undefined : readId(cell(columns.id), key, job);
  if (typeof id === "string") return id;
  return {
    key,
    id,
    aliases: cell(columns.aliases)
      .split(/[,;|\n]/)
      .map((alias) => alias.trim()),
    description: cell(columns.description),
    labels: columns.labels.flatMap(([locale, column]) => (cell(column) ? [[locale, cell(column)] as const] : [])),
    place: { file, line },
  };
}

/** One member for rows that repeat a name and an id. It has all their aliases, and the first of each text. */
function join(rows: readonly [DraftMember, ...DraftMember[]], columns: Columns, job: Job): DraftMember {
  const [first] = rows;
  if (rows.length === 1) return first;
  const firstText = (what: string, textOf: (row: DraftMember) => string | undefined) => {
    const text = rows.map(textOf).find(Boolean);
    const other = rows.find((row) => textOf(row) && textOf(row) !== text);
    if (other) {
      job.onWarning?.(locate(`${show(first.key)} is repeated with another ${what}. The first is kept.`, other.place));
    }
    return text;
  };
  return {
    ...first,
    aliases: rows.flatMap(({ aliases = [] }) => aliases),
    description: firstText("description", ({ description }) => description),
    labels: columns.labels.flatMap(([locale]) => {
      const label = firstText(`label:${locale}`, ({ labels }) => new Map(labels).get(locale));
      return label ? [[locale, label] as const] : [];
    }),
  };
}

function skippedWarning(lines: readonly number[]): string {
  const [rows, where] = lines.length === 1 ? ["1 row", "line"] : [`${lines.length} rows`, "lines"];
  const listed = lines.slice(0, 12).join(", ") + (lines.length > 12 ? " and more" : "");
  return `Skipped ${rows} with no name or no usable id: ${where} ${listed}.`;
}

/** The members that the rows below a header give. */
export function readMembers(
  typeName: string,
  rows: readonly Row[],
  columns: Columns,
  file: string,
  job: Job,
): DraftMember[] {
  const repeats = new Map<string | Row, [DraftMember, ...DraftMember[]]>();
  const skipped: number[] = [];
  for (const row of rows) {
    const key = row.cells[columns.name];
    if (key && job.exclusions.covers(typeName, key, nameFrom(key, job))) continue;
    const member = readMember(row, columns, file, job);
    if (typeof member === "string") {
      const advice = "Mend the row, or pass --skip-invalid to go without such rows.";
      if (!job.skipInvalid) fail("invalid_source", `${member} ${advice}`, { file, line: row.line });
      skipped.push(row.line);
      continue;
    }
    // With no id to agree on, a repeated name may be a typo for another name, so such rows are not merged.
    const identity = member.id === undefined ? row : `${member.id} ${nameOf(member, job)}`;
    const earlier = repeats.get(identity);
    if (earlier) earlier.push(member);
    else repeats.set(identity, [member]);
  }
  job.exclusions.checkAllMatched(file);
  if (skipped.length) job.onWarning?.(locate(skippedWarning(skipped), { file }));
  return Array.from(repeats.values(), (same) => join(same, columns, job));
}
