import { describe, expect, test } from "vitest";
import { errorOf, pairs } from "../support.ts";
import { generating, saying } from "./generating.ts";

const run = generating();
const read = (content, options = {}) => run({ "code.csv": content }, options);

describe("rows that repeat a name and an id", () => {
  test("are one member, and a blank row needs skipInvalid", () => {
    const table = "Country,Code,Number\nFrance,EUR,978\nAlbania,ALL,008\nSpain,EUR,978.0\nAntarctica,,";
    const options = { nameColumn: "Code", idColumn: "Number" };
    expect(errorOf(() => read(table, options)).message).toMatch(/code\.csv:5: .*no name.*--skip-invalid/);
    const { enums, warnings } = read(table, { ...options, skipInvalid: true });
    expect(pairs(enums.Code).join(" ")).toBe("EUR,978 ALL,8");
    expect(warnings).toEqual(saying(/Skipped 1 row .*line 5\./));
  });

  test("pool their aliases and texts, with a warning where those differ", () => {
    const { enums, warnings } = read("id,name,aliases,description,label:de\n1,a,x,,Eins\n1,a,y|x,One,Zwei");
    expect(enums.Code.members).toMatchObject([{ aliases: ["x", "y"], description: "One", labels: { de: "Eins" } }]);
    expect(warnings).toEqual(saying(/code\.csv:3: "a" is repeated with another label:de/));
  });

  test("are compared by the name that is written", () => {
    expect(read("id,name\n1,On Hold\n1,ON_HOLD", { transform: "snake" }).enums.Code.names).toEqual(["on_hold"]);
  });

  test.each(["id,name\n1,a\n2,a", "id,name\n1,a\n1,b", "name\na\na"])("are not those of %j", (table) => {
    expect(errorOf(() => read(table, { skipInvalid: true })).message).toMatch(/line 2.*line 3.*--exclude/);
  });
});

describe("skipInvalid", () => {
  test.each(["104-199", "104–199", "", "N/A", "1.5", "1.000", "1E+3", "9007199254740993"])("takes the id %j", (id) => {
    const table = `id,name\n100,Continue\n${id},Unassigned\n200,OK`;
    expect(errorOf(() => read(table)).message).toMatch(/code\.csv:3: .*"Unassigned".*--skip-invalid/);
    expect(read(table, { skipInvalid: true }).enums.Code.ids).toEqual([100, 200]);
  });

  test("counts all rows in one short warning", () => {
    const { warnings } = read(`id,name\n1,a\n${"2-3,b\n4,\n".repeat(50)}`, { skipInvalid: true });
    expect(warnings).toEqual(saying(/Skipped 100 rows .*lines 3, 4, .* 14 and more\.$/));
  });

  test.each([
    ["id,name\nx,a", /no members/],
    ["id,name\n1,a\n2,b,c", /3 cells/],
    ['id,name\n1,a\n2,"b', /quoted cell/],
  ])("does not excuse %j", (table, message) => {
    expect(errorOf(() => read(table, { skipInvalid: true })).message).toMatch(message);
  });

  test("is for tables, as preferLive is for TypeScript", () => {
    expect(errorOf(() => run({ "a.ts": "export enum E { A }" }, { skipInvalid: true })).code).toBe("invalid_option");
    expect(errorOf(() => read("name\na", { preferLive: true })).code).toBe("invalid_option");
  });
});

test("exclude drops every row with a name, whatever its id, and rejects a name that no row has", () => {
  const table = "id,name\n1,Not Found\n2,Unassigned\n3-9,Unassigned\n10,Unassigned\n11,Top Secret";
  const { enums, warnings } = read(table, { exclude: ["Unassigned", "top_secret"], transform: "snake" });
  expect([enums.Code.names, warnings]).toEqual([["not_found"], []]);
  expect(errorOf(() => read("name\na", { exclude: ["b"] })).message).toMatch(/no member "b"/);
});

describe.each([",", ";", "\t"])("with the separator %j", (separator) => {
  const table = 'id,name\n1,"a"\n2,"b\nc"'.replaceAll(",", separator);

  test.each([
    '"Colours" of 2026',
    '"Colours" of 2026,,',
    '"Colours of 2026',
    'Sizes up to 12"',
    '"A" and "B"\n\n"C" too',
    '"Two\nlines"',
  ])("the title %j changes nothing", (title) => {
    expect(read(`${title}\n${table}`).text).toBe(read(table).text);
  });

  test("lines are counted from the top of the file", () => {
    expect(errorOf(() => read(`"Colours" of 2026\n${table}\nx${separator}d`)).line).toBe(6);
  });
});

describe("with no encoding given", () => {
  const bytes = (text) => Buffer.from(`name\n${text}\n`, "latin1");

  test.each([
    ["gbk", "baecc9ab", "红色"],
    ["gbk", "baec", "红"],
    ["gbk", "cec4c0b3", "文莱"],
    ["gbk", "41d0cd0ab4f2bfaa", "A型 打开"],
    ["euc-kr", "bba1b0ad", "빨강"],
    ["euc-kr", "c0cfbabb", "일본"],
    ["big5", "acf5a6e2", "紅色"],
    ["shift_jis", "90d4", "赤"],
    ["shift_jis", "93fa967b", "日本"],
    ["windows-1251", "e4e00aede5f2", "да нет"],
    ["windows-1253", "ede1e9", "ναι"],
  ])("%s %s is rejected, and read once it is named", (encoding, hex, names) => {
    const table = bytes(Buffer.from(hex, "hex").toString("latin1"));
    expect(errorOf(() => read(table))).toMatchObject({
      code: "invalid_encoding",
      message: expect.stringContaining("--encoding"),
    });
    expect(read(table, { encoding }).enums.Code.names.join(" ")).toBe(names);
  });

  test.each([
    ...["Größe", "GRÖßE", "créée", "ação", "Jääkiekko", "Þjóðerni", "þú", "à", "¿Qué?", "«été»"],
    ...["5 °C", "m²", "µg", "£5", "½", "Nº 1", "Café®", "col·lecció", "d´été", "«\xa0à\xa0»", "±½"],
  ])("%s is Windows-1252", (name) => {
    const { enums, warnings } = read(bytes(name));
    expect([enums.Code.names, warnings]).toEqual([[name], saying(/read as Windows-1252/)]);
  });
});
