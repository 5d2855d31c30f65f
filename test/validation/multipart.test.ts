import { gzipSync } from "node:zlib";
import { defineEnum, ServeMux } from "enumux";
import { file, integer, string } from "enumux/fields";
import { validate } from "enumux/middleware";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { start } from "../support/http.ts";
import { FORM } from "../support/validation.ts";
import { multipart, receiving, SAMPLE } from "./support.ts";

const Size = defineEnum("Size", ["small", "large"]);
const body = { size: Size, photo: file({ maxBytes: 5, types: ["image/*"] }) };
const SIZE = ["size", "small"];
const PHOTO = ["photo", "\r\n--e", "a.png", "image/png"];
const arrived = { size: "small", photo: { name: "a.png", type: "image/png", bytes: "\r\n--e" } };

const clean = multipart([SIZE, PHOTO]);
const edited = (change, headers) => ({ body: change(clean.body), headers: { ...clean.headers, ...headers } });
const named = (rest, value = "x") => `Content-Disposition: form-data; ${rest}\r\n\r\n${value}`;

test.each([
  ["a file after the fields", clean],
  ["a file before the fields", multipart([PHOTO, SIZE])],
  ["a quoted boundary", multipart([SIZE, PHOTO], "a b=:?", 'charset=utf-8; Boundary="a b=:?"')],
  ["parts that are not declared", multipart([["other", "x"], SIZE, ["more", "x", "b.exe"], PHOTO])],
  ["bare names and headers in lower case", multipart(["content-disposition:form-data;name=size\r\n\r\nsmall", PHOTO])],
  ["text before and after", edited((bytes) => `A preamble\r\n${bytes}An epilogue`)],
  ["no last line end", edited((bytes) => bytes.subarray(0, -2))],
  ["a byte-order mark", edited((bytes) => `\ufeff${bytes}`)],
  ["gzip", edited(gzipSync, { "content-encoding": "gzip" })],
  ["chunks", edited((bytes) => bytes, { "transfer-encoding": "chunked" })],
])("a form arrives with %s", async (_, request) => {
  expect((await (await receiving({ body }))("/", request)).json).toEqual(arrived);
});

test.each(SAMPLE.names)("fetch sends an enum and a file named %s", async (name) => {
  const form = new FormData();
  form.append("size", "large");
  form.append("photo", new File([SAMPLE.bytes], name, { type: "image/png" }));
  form.append("extra", new File([], ""));
  form.append("title", "Straße €");
  const response = await fetch((await receiving(SAMPLE.options)).serving.url, { method: "POST", body: form });
  expect(await response.json()).toEqual(SAMPLE.arrived(name));
});

test("an empty file input is absent, but an empty file is a file", async () => {
  const call = await receiving({ body: { a: file(), b: file().optional(), c: file().list().optional() } });
  const empty = (name) => [name, "", "", "application/octet-stream"];
  expect((await call("/", multipart([["a", "", "none.txt"], empty("b"), empty("c")]))).json).toEqual({
    a: { name: "none.txt", type: "text/plain", bytes: "" },
  });
  expect((await call("/", multipart([empty("a")]))).json.errors).toMatchObject([{ pointer: "/a", code: "required" }]);
});

test("a repeated name is a list where one is declared, and else rejected", async () => {
  const request = multipart([SIZE, PHOTO, ["size", "large"], ["photo", "2", "b.png"]]);
  const lists = await receiving({ body: { size: Size.list(), photo: file().list() } });
  expect((await lists("/", request)).json).toMatchObject({
    size: ["small", "large"],
    photo: [{ name: "a.png" }, { name: "b.png" }],
  });
  expect((await lists("/", multipart([SIZE, ["photo[]", "1", "a.png"]]))).json.photo).toHaveLength(1);
  const { errors } = (await (await receiving({ body }))("/", request)).json;
  expect(errors.map(({ code }) => code)).toEqual(["repeated", "repeated"]);
});

test.each([
  ['filename="../../photos/a.png"', "a.png"],
  ['filename="C:\\Users\\me\\a.png"', "a.png"],
  ['filename="photos\\"', ""],
  ['filename=".."', ""],
  ['filename="a\\"b.png"', 'a"b.png'],
  ['filename="100%25 name=x.png"', "100%25 name=x.png"],
  ["filename=\"=?utf-8?B?w6k=?=\"; filename*=utf-8''dir%2F%C3%A9%0A.png", "é.png"],
])("the name of %s is %j", async (parameters, name) => {
  const call = await receiving({ body: { f: file() } });
  expect((await call("/", multipart([named(`name="f"; ${parameters}`)]))).json.f.name).toBe(name);
});

describe("text", () => {
  const typed = (charset, value) => named(`name="s"\r\nContent-Type: text/plain; charset=${charset}`, value);
  test.each([
    ["UTF-8 with a first U+FEFF", multipart([["s", "\ufeffé"]]), "\ufeffé"],
    ["the part's charset", multipart([typed("shift_jis", "\x93\xfa")], "e", "boundary=e; charset=latin1"), "日"],
    ["the request's charset", multipart([named('name="s"', "\x80")], "e", "boundary=e; charset=windows-1252"), "€"],
    ["the charset in _charset_", multipart([named('name="s"', "\xe9"), ["_charset_", "windows-1252"]]), "é"],
    ["the charset of its mark", multipart([typed("utf-8", "\xff\xfe\xe9\x00")]), "é"],
  ])("is read in %s", async (_, request, s) => {
    expect((await (await receiving({ body: { s: string() } }))("/", request)).json).toEqual({ s });
  });
});

test("files and enums share one list of errors", async () => {
  const photo = body.photo;
  const call = await receiving({ body: { size: Size, big: photo, odd: photo, text: photo, title: string() } });
  const { json } = await call(
    "/",
    multipart([
      ["size", "smal"],
      ["big", "123456", "a.png", "image/png"],
      ["odd", "1", "a.png", "text/html"],
      ["text", "a.png"],
      ["title", "x", "a.txt"],
    ]),
  );
  expect(json.errors).toMatchObject([
    { pointer: "/size", suggestion: "small" },
    { pointer: "/big", detail: "Expected a file of at most 5 bytes, got 6." },
    { pointer: "/odd", detail: "Expected a file of type image/*." },
    { pointer: "/text", code: "invalid_type" },
    { pointer: "/title", code: "invalid_type" },
  ]);
});

test("another library's schema gets the file", async () => {
  const call = await receiving({ body: z.object({ size: z.string(), photo: z.file().max(5) }) });
  expect((await call("/", clean)).json).toEqual(arrived);
});

test.each([
  [400, "ends before its last boundary", edited((bytes) => bytes.subarray(0, -12))],
  [400, "lacks the boundary", multipart([SIZE], "edge", "boundary=other")],
  [400, "no usable boundary", multipart([SIZE], "edge", "")],
  [400, "no usable boundary", multipart([SIZE], "e".repeat(300))],
  [400, "end in LF", edited((bytes) => `${bytes}`.replaceAll("\r\n", "\n"))],
  [400, "with a name in part 2", multipart([SIZE, "Content-Type: text/plain\r\n\r\nx"])],
  [400, "with a name in part 1", multipart(['Content-Disposition: form-data; name="size"', PHOTO])],
  [400, "Content-Transfer-Encoding", multipart([named('name="size"\r\nContent-Transfer-Encoding: base64')])],
  [400, "not valid UTF-8", multipart([named('name="size"', "\xe9")])],
  [413, "more than 1000 parts", multipart(Array(1001).fill(SIZE))],
  [413, "more than 1000 parts", edited(() => "\r\n--edge".repeat(100_000))],
  [415, '"klingon"', multipart([SIZE], "edge", "boundary=edge; charset=klingon")],
  [415, "or multipart/form-data", edited((bytes) => bytes, { "content-type": "multipart/mixed; boundary=edge" })],
])("responds with %i, saying %s", async (status, cause, request) => {
  const { json } = await (await receiving({ body }))("/", request);
  expect(json).toMatchObject({ status, detail: expect.stringContaining(cause) });
});

test("1,000 parts pass, and so do none", async () => {
  const call = await receiving({ body: { n: integer().list().default([]) } });
  expect((await call("/", multipart(Array(1000).fill(["n", "1"])))).json.n).toHaveLength(1000);
  expect((await call("/", multipart([]))).json).toEqual({ n: [] });
});

test("a body that is cut anywhere is a 400, and a damaged one is never a server error or a hang", async () => {
  const call = await receiving({ body });
  for (let end = 0; end < clean.body.length - 2; end++) {
    expect(
      (
        await call(
          "/",
          edited((bytes) => bytes.subarray(0, end)),
        )
      ).status,
      `${end} bytes`,
    ).toBe(400);
  }
  const piece = fc.constantFrom("\r\n--edge", "\r\n--edge--", "\r\n", "-", named('name="a"'), "x".repeat(70_000));
  const rejected = async (pieces) =>
    expect(
      (
        await call(
          "/",
          edited(() => pieces.join("")),
        )
      ).status,
    ).toBe(400);
  await fc.assert(
    fc.asyncProperty(fc.array(piece, { maxLength: 10 }), async (pieces) => void (await rejected(pieces))),
    { seed: 1, numRuns: 150 },
  );
});

test("a body that is a list takes no multipart form", async () => {
  expect((await (await receiving({ body: [{ size: Size }] }))("/", clean)).status).toBe(415);
});

describe("bodyLimit", () => {
  const text = "x".repeat(300);
  test.each([
    ["JSON", { json: { text } }],
    ["a form", { body: `text=${text}`, headers: FORM }],
    ["multipart", multipart([["text", text]])],
  ])("raises or lowers the mux's limit for %s", async (_, request) => {
    const raised = await receiving({ body: { text: string() }, bodyLimit: 500 }, new ServeMux({ bodyLimit: 10 }));
    expect((await raised("/", request)).json).toEqual({ text });
    const lowered = await receiving({ body: { text: string() }, bodyLimit: 299 });
    expect((await lowered("/", request)).json).toMatchObject({ status: 413, detail: expect.stringContaining("299") });
  });

  test("holds for the handler's own read, and for no other route", async () => {
    const mux = new ServeMux({ bodyLimit: 10 }).post("/other", (c) => c.readText());
    mux.with(validate({ bodyLimit: 300 })).post("/", (c) => c.readText());
    const call = await start(mux);
    expect([(await call("/", { body: text })).status, (await call("/other", { body: text })).status]).toEqual([
      200, 413,
    ]);
  });
});

test.each([
  ["IMAGE/PNG; x=1", "image/png; x=1"],
  ["image/png;,text/html", "image/png"],
  ["image/png, text/html", "image/png"],
  ["text/html;,image/png", undefined],
  ["image/*", undefined],
  ["image/ png", undefined],
])("a file that is sent as %s arrives with the type that was checked, or not at all", async (sent, type) => {
  const { json } = await (await receiving({ body }))("/", multipart([SIZE, ["photo", "1", "a.png", sent]]));
  expect(json).toMatchObject(type ? { photo: { type } } : { errors: [{ pointer: "/photo" }] });
});

test("a file's name has at most 255 characters, its directory aside", async () => {
  const call = await receiving({ body: { f: file() } });
  expect((await call("/", multipart([["f", "1", `photos/${"é".repeat(255)}`]]))).json.f.name).toHaveLength(255);
  expect((await call("/", multipart([["f", "1", "e".repeat(256)]]))).json.errors[0].detail).toContain("255");
});
