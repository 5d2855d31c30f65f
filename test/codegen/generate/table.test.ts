import { truncateSync } from "node:fs";
import { type GenerateOptions, generate } from "enumux/codegen";
import { describe, expect, test } from "vitest";
import { errorOf, evaluate, folders, pairs } from "../support.ts";

const folder = folders();
const fromTable = (content: string | Uint8Array, options?: GenerateOptions, name = "status.csv") =>
  generate(folder({ [name]: content }).path(name), options);
const statusOf = (...args: Parameters<typeof fromTable>) => evaluate(fromTable(...args)).Status;

const ROWS = [
  ["id", "name", "aliases", "description", "label:fr", "label:de-AT"],
  ["7", "open", "new, fresh", "Costs 5 €; no more", "Cœur", "Offen"],
  ["0", "NA", "", 'Two\nlines, "quoted"', "Élevé", ""],
  ["-3", "007", "", "", "", "Größe"],
  ["12", "null", "", "", "", ""],
];
const quoted = (cell: string) => `"${cell.replaceAll('"', '""')}"`;
const save = (rows: string[][], separator = ",") =>
  rows
    .map((row) => row.map((cell) => (/["\n]/.test(cell) || cell.includes(separator) ? quoted(cell) : cell)))
    .map((row) => `${row.join(separator)}\n`)
    .join("");
const CLEAN = save(ROWS);
const withHeader = (change: (header: string) => string) => save(ROWS.map((row, i) => (i ? row : row.map(change))));
const withId = (id: string) => save(ROWS.map((row) => (row[0] === "7" ? [id, ...row.slice(1)] : row)));
const utf16 = (text: string) => Buffer.from(text, "utf16le");
const windows1252 = (text: string) => Buffer.from(text.replaceAll("€", "\x80").replaceAll("œ", "\x9c"), "latin1");

test("reads every column, and keeps names such as NA, 007 and null as text", () => {
  expect(statusOf(CLEAN)?.members).toMatchObject([
    {
      name: "open",
      id: 7,
      aliases: ["new", "fresh"],
      description: "Costs 5 €; no more",
      labels: { fr: "Cœur", "de-AT": "Offen" },
    },
    { name: "NA", id: 0, description: 'Two\nlines, "quoted"', labels: { fr: "Élevé" } },
    { name: "007", id: -3, description: undefined },
    { name: "null", id: 12, aliases: [] },
  ]);
});

describe("gives the output of the clean table", () => {
  test.each<[string, string | Uint8Array, string?]>([
    ["with a byte-order mark", `\ufeff${CLEAN}`],
    ["in UTF-16LE", utf16(`\ufeff${CLEAN}`)],
    ["in UTF-16BE", utf16(`\ufeff${CLEAN}`).swap16()],
    ["in UTF-16LE with no mark", utf16(CLEAN)],
    ["in UTF-16BE with no mark", utf16(CLEAN).swap16()],
    ["in Windows-1252", windows1252(CLEAN)],
    ["with decomposed accents", CLEAN.normalize("NFD")],
    ["with semicolons", save(ROWS, ";")],
    ["with bars", save(ROWS, "|")],
    ["with tabs", save(ROWS, "\t")],
    ["as TSV", save(ROWS, "\t"), "Status.TSV"],
    ["as Excel's Unicode text", utf16(`\ufeff${save(ROWS, "\t")}`), "status.txt"],
    ["with Excel's sep line", `sep=;\n${save(ROWS, ";")}`],
    ["with CRLF", CLEAN.replaceAll("\n", "\r\n")],
    ["with CR", CLEAN.replaceAll("\n", "\r")],
    ["with no last line end", CLEAN.trimEnd()],
    ["with headers in upper case", withHeader((header) => header.toUpperCase())],
    ["with spaces in headers", withHeader((header) => ` ${header.replace(":", " : ")}\u00a0`)],
    ["with a title", `Statuses, as of May\n\n${CLEAN}`],
    ["with a title that reads like a header", `Name,,,\n${CLEAN}`],
    ["with blank rows", save(ROWS.flatMap((row) => [[], row, ["", " ", ""]]))],
    ["with a blank first column", save(ROWS.map((row) => ["", ...row]))],
    ["with columns in another order", save(ROWS.map((row) => row.toReversed()))],
    ["with a separator after each row", save(ROWS.map((row, i) => (i ? [...row, ""] : row)))],
    ["with short rows", CLEAN.replace(/,+$/gm, "")],
    ["with the header repeated", save([...ROWS.slice(0, 3), ...ROWS.slice(0, 1), ...ROWS.slice(3)])],
    ["with spaces around quoted cells", ROWS.map((row) => row.map(quoted).join(" , ")).join("\n")],
    ["with a name kept as text by a formula", CLEAN.replace("007", '="007"')],
    ...["007", "+7", "7.0", "7,00", "'007", "0x7"].map((id): [string, string] => [`with the id ${id}`, withId(id)]),
    ["with all at once", `\ufeffStatuses;;\n\n${save(ROWS, ";")};;\n`.replaceAll("\n", "\r\n")],
  ])("%s", (_, content, name) => {
    expect(fromTable(content, {}, name)).toBe(fromTable(CLEAN));
  });
});

test("counts ids from 1 when there is no id column, and bits under flags", () => {
  expect(pairs(statusOf('name\nid\n"a,b"\nname\n'))).toEqual([
    ["id", 1],
    ["a,b", 2],
    ["name", 3],
  ]);
  expect(statusOf("name\nread\nwrite\nexec", { flags: true })).toMatchObject({ kind: "flags", ids: [1, 2, 4] });
});

test("keeps wide flags exact", () => {
  expect(statusOf("name,id\nlow,1\ntop,9223372036854775808", { flags: true })?.ids).toEqual([1n, 2n ** 63n]);
});

test("takes other columns by option, and the type name from the file or the option", () => {
  const table = "Alpha 2,Numeric,French name,Capital\nNA,516,Namibie,Windhoek\nAF,004,,Kabul\n";
  const options = { nameColumn: "alpha-2", idColumn: "Numeric", labelColumns: { fr: "French name" } };
  const { IsoCountries } = evaluate(fromTable(table, options, "iso-countries.csv"));
  expect(IsoCountries?.members).toMatchObject([
    { name: "NA", id: 516, labels: { fr: "Namibie" } },
    { name: "AF", id: 4 },
  ]);
  expect(Object.keys(evaluate(fromTable(table, { ...options, type: "Country" })))).toEqual(["Country"]);
});

test("warns of a guessed encoding and of columns that are not used", () => {
  const warnings: string[] = [];
  fromTable(windows1252("name,descripton\na,\né,x"), { onWarning: (warning) => warnings.push(warning) });
  expect(warnings).toEqual([
    expect.stringMatching(/status\.csv:3: .*Windows-1252/),
    expect.stringMatching(/status\.csv:1: .*"descripton"/),
  ]);
});

const CYRILLIC = Buffer.from("name\n\xee\xf2\xea\xf0\xfb\xf2\n", "latin1");

test("reads another code page once it is named", () => {
  expect(statusOf(CYRILLIC, { encoding: "windows-1251" })?.names).toEqual(["открыт"]);
});

describe("names the row and the cause", () => {
  test.each<[string, string | Uint8Array, number | undefined, RegExp, GenerateOptions?]>([
    ["a repeated name", "name\na\n\nb\na", 5, /"a" \(line 2\) and "a" \(line 5\)/],
    ["a repeated id", "id,name\n7,a\n007,b", 3, /"a" \(line 2\) and "b" \(line 3\) both have the id 7/],
    ["an alias that is a name", "name,aliases\na,b\nb,", 3, /both have the name "b"/],
    ["names that differ in case", "name\nmb\nMB", 3, /ignoring case/, { ignoreCase: true }],
    ["a missing id, below a cell of two lines", 'id,name\n1,"a\nb"\n,c', 4, /"c" has no id/],
    ["a missing name", "id,name\n1,", 2, /no name/],
    ["an id that may be a thousand or one", "id;name\n1.000;a", 2, /"1.000".*thousands/],
    ["a fraction", "id,name\n1.5,a", 2, /not a whole number/],
    ["an id that a spreadsheet rounded", "id,name\n1.23E+11,a", 2, /not a whole number/],
    ["an id past 2^53", "id,name\n9007199254740993,a", 2, /too large/],
    ["a negative flag", "id,name\n-1,a", 2, /negative/, { flags: true }],
    ["too many cells", "id,name\n1,a,b", 2, /3 cells.*quotes/],
    ["a comma that shifts text", "name,description,label:de\na,,\nb,Hello, world,", 3, /4 cells.*quotes/],
    ["an open quote", 'id,name\n1,a\n2,"b\n3,c', 3, /quoted cell/],
    ["text after a quote", 'id,name\n1,"a" b\n2,"c"', 2, /quoted cell/],
    ["a column given twice", "name,id,ID\na,1,2", 1, /Columns 2 and 3/],
    ["two rows that could be the header", "Name,Statuses\nid,name\n1,a", 1, /line 2 could be the header/],
    ["a row that may be a header", "name,description\nname,description", 2, /repeats the header/],
    ["no name column", "code;title\na;b", 1, /"code", "title".*--name-column/],
    ["a column that is not there", "name\na", 1, /no column "Nr"/, { idColumn: "Nr" }],
    ["a label with no locale", "name,label:German\na,b", 1, /not a locale/],
    ["no rows", "id,name\n", 1, /no members/],
    ["an empty file", "", undefined, /empty/],
    ["another code page", CYRILLIC, 2, /--encoding/],
    ["mixed encodings", Buffer.concat([Buffer.from("name\né\n"), windows1252("à\n")]), 3, /not UTF-8, but line 2 is/],
    ["bad bytes after a mark", Buffer.concat([Buffer.from("\ufeffname\n"), windows1252("à\n")]), 2, /not utf-8/],
    ["a workbook", Buffer.from("PK\x03\x04\x14\0\x06\0\x08\0\0\0\xff", "latin1"), 1, /as CSV/],
  ])("%s", (_, content, line, message, options) => {
    const error = errorOf(() => fromTable(content, options));
    expect(error.message).toMatch(message);
    expect(error).toMatchObject({ file: expect.stringMatching(/status\.csv$/), line });
  });
});

test("rejects a table past either limit", () => {
  const large = folder({ "status.csv": "name\na\n" }).path("status.csv");
  truncateSync(large, 32 * 2 ** 20 + 1);
  expect(errorOf(() => generate(large))).toMatchObject({
    code: "too_large",
    message: expect.stringContaining("32 MiB"),
  });
  expect(errorOf(() => fromTable(`name\n${"a\n".repeat(500_000)}`)).code).toBe("too_large");
});

test("rejects a cell of millions of quotes", () => {
  expect(errorOf(() => fromTable(`name\n"${'""'.repeat(12e6)}"`)).code).toBe("too_large");
});

test("reads a large table whole", () => {
  const rows = Array.from({ length: 20_000 }, (_, i) => `${i},"member number ${i}"\n`);
  const status = statusOf(`id,name\n${rows.join("")}`);
  expect([status?.names.length, status?.nameOf(19_999)]).toEqual([20_000, "member number 19999"]);
});

test.each<[GenerateOptions, string?]>([
  [{ type: "class" }],
  [{ type: "a; b" }],
  [{}, "2024.csv"],
  [{ fields: "User" }],
  [{ encoding: "klingon" }],
  [{ transform: "constructor" as never }],
  [{ labelColumns: { German: "name" } }],
])("rejects the options %j", (options, name) => {
  expect(errorOf(() => fromTable("name\na", options, name)).code).toBe("invalid_option");
});
