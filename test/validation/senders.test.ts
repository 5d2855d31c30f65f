// Multipart forms as RFC 7578 allows them, and as client libraries write them.

import { type } from "arktype";
import { file, integer, object, string } from "enumux/fields";
import * as v from "valibot";
import { expect, test } from "vitest";
import { z } from "zod";
import { FORM } from "../support/validation.ts";
import { multipart, receiving } from "./support.ts";

const PHOTO = ["photo", "1", "a.png", "image/png"];
const part = (parameters, value, ...headers) =>
  [`Content-Disposition: form-data; ${parameters}`, ...headers, "", value].join("\r\n");
const post = async (body, ...parts) => (await (await receiving({ body }))("/", multipart(parts))).json;

test.each([[file()], [z.file()], [z.instanceof(File)], [v.file()], [type("File")], [z.any()]])(
  "a part with a type and no file name is a file, case %#",
  async (f) => {
    expect(await post({ f }, part('name="f"', "\x89PNG", "Content-Type: image/png"))).toEqual({
      f: { name: "", type: "image/png", bytes: "\x89PNG" },
    });
  },
);

test("the declaration decides whether such a part is a file or text", async () => {
  const parts = [
    ["f", "a,b", undefined, "text/csv"],
    ["s", "é", undefined, "application/octet-stream"],
  ];
  expect(await post({ f: file().list(), s: string() }, ...parts)).toEqual({
    f: [{ name: "", type: "text/csv", bytes: "a,b" }],
    s: "é",
  });
});

test("a part that is not declared is not decoded", async () => {
  expect(await post({ s: string() }, ["s", "a"], part('name="other"', "\xff"))).toEqual({ s: "a" });
});

test.each([
  [
    "quoted-printable",
    part('name="é"', "=C3=A9=\r\n!", "Content-Transfer-Encoding: quoted-printable").replace("é", "\xc3\xa9"),
  ],
  ["base64", part('name="\xc3\xa9"', "w6\r\nkh", "Content-Transfer-Encoding: BASE64")],
  ["a name as .NET writes it", part('name="=?utf-8?B?w6k=?="', "\xc3\xa9!")],
  ["a name as older Python writes it", part("name*=utf-8''%C3%A9", "\xc3\xa9!")],
  ["a name in Latin-1", part('name="\xe9"', "\xc3\xa9!")],
  ["a folded header", part('\r\n name="\xc3\xa9"', "\xc3\xa9!")],
])("text is read with %s", async (_, sent) => {
  expect(await post({ é: string() }, sent)).toEqual({ é: "é!" });
});

test("spaces may follow a boundary", async () => {
  const { body, headers } = multipart([
    ["a", "1"],
    ["b", "2"],
  ]);
  const call = await receiving({ body: { a: string(), b: string() } });
  expect((await call("/", { headers, body: `${body}`.replaceAll("--edge\r\n", "--edge \t\r\n") })).json).toEqual({
    a: "1",
    b: "2",
  });
});

test.each([
  ["CR", (text) => text.replaceAll("\r\n", "\r")],
  ["LF", (text) => text.replace("\r\n", "\n")],
  ["LF", (text) => text.replace("\r\n--edge--", "\n--edge--")],
])("a line that ends in %s is named as the cause", async (end, change) => {
  const { body, headers } = multipart([["a", "1"]]);
  const { json } = await (await receiving({ body: { a: string() } }))("/", { headers, body: change(`${body}`) });
  expect(json.detail).toContain(`end in ${end}.`);
});

test("several files may come in one multipart/mixed part", async () => {
  const inner = ["a", "b"].map(
    (name) => `--in\r\nContent-Disposition: file; filename="${name}.txt"\r\n\r\n${name}\r\n`,
  );
  const mixed = part('name="f"', `${inner.join("")}--in--`, "Content-Type: multipart/mixed; boundary=in");
  expect((await post({ f: file().list() }, mixed)).f).toMatchObject([
    { name: "a.txt", bytes: "a" },
    { name: "b.txt", bytes: "b" },
  ]);
});

test.each([
  ['The part "s" is not valid UTF-8', part('name="s"', "\xe9")],
  ['In the part "s", the charset "klingon"', part('name="s"', "a", "Content-Type: text/plain; charset=klingon")],
  ['"x-uue" in the part "s"', part('name="s"', "a", "Content-Transfer-Encoding: x-uue")],
])("an error names its part: %s", async (detail, sent) => {
  expect((await post({ s: string() }, sent)).detail).toContain(detail);
});

const metas = [[object({ n: integer() })], [z.object({ n: z.number() })], [object({ n: z.number() })]];

test.each(metas)("an object beside a file may be JSON, in any kind of part, case %#", async (meta) => {
  for (const head of [[], [undefined, "application/json"], ["blob", "application/json"]]) {
    const json = await post(
      { photo: file(), meta, on: z.boolean() },
      PHOTO,
      ["meta", '{"n":1}', ...head],
      ["on", "true"],
    );
    expect(json).toMatchObject({ meta: { n: 1 }, on: true });
  }
});

test.each(metas)("that JSON is checked as a JSON body is, case %#", async (meta) => {
  const errorsOf = async (text) => (await post({ meta }, ["meta", text])).errors;
  expect(await errorsOf('{"n":"1"}')).toMatchObject([{ pointer: "/meta/n", code: "invalid_type" }]);
  expect(await errorsOf('{"n":')).toMatchObject([
    { pointer: "/meta", detail: expect.stringContaining('part "meta" is not valid JSON') },
  ]);
  expect(await errorsOf(`${'{"n":'.repeat(200)}1${"}".repeat(200)}`)).toMatchObject([
    { detail: expect.stringContaining("levels deep") },
  ]);
  const call = await receiving({ body: { meta } });
  expect((await call("/", { body: 'meta={"n":1}', headers: FORM })).status).toBe(400);
});

test("a list may be JSON as a whole, or item by item", async () => {
  const body = { rows: [{ n: integer() }] };
  const rows = [{ n: 1 }, { n: 2 }];
  expect(await post(body, ["rows", JSON.stringify(rows)])).toEqual({ rows });
  expect(await post(body, ...rows.map((row) => ["rows", JSON.stringify(row)]))).toEqual({ rows });
  expect(await post(body, ["rows", '{"n":1}'])).toEqual({ rows: [{ n: 1 }] });
});

test("text that looks like JSON stays text, and a JSON file stays a file", async () => {
  const body = { s: string(), any: z.any(), list: string().list(), f: file() };
  expect(
    await post(body, ["s", "{}"], ["any", "[1]"], ["list", "[1]"], ["f", "{}", "a.json", "application/json"]),
  ).toEqual({
    s: "{}",
    any: "[1]",
    list: ["[1]"],
    f: { name: "a.json", type: "application/json", bytes: "{}" },
  });
});

test("bytes with no file name and no type are rejected as not being a file, and not for their charset", async () => {
  const call = await receiving({ body: { photo: file() } });
  const { json } = await call("/", multipart([["photo", Buffer.from([0x89, 0x50, 0x4e, 0x47])]]));
  expect(json.errors).toMatchObject([
    { name: "photo", code: "invalid_type", detail: expect.stringMatching(/file name/) },
  ]);
});
