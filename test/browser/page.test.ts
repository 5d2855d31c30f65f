import type { RequestListener } from "node:http";
import { defineEnum, ServeMux } from "enumux";
import { file } from "enumux/fields";
import { validate } from "enumux/middleware";
import { describe, docs, type OpenApiOptions } from "enumux/openapi";
import express from "express";
import helmet from "helmet";
import { expect, test } from "vitest";
import { z } from "zod";
import { FORM, INFO, Permission, Status, urlOf } from "../openapi/support.ts";
import { choicesOf, dropDown, execute, useBrowser } from "./support.ts";

const open = useBrowser();

function createApi(options: Partial<OpenApiOptions> = {}, prefix = "/help/docs") {
  const mux = new ServeMux();
  const query = {
    one: Status.nullable().default("closed"),
    some: Status.pick("open").optional(),
    can: Permission.optional(),
  };
  mux.with(validate({ query })).get("/echo", (c) => c.input.query);
  return mux.mount(prefix, docs(mux, { ...INFO, ...options }));
}

/** Does to a request what a proxy does that serves an app below a prefix: the app is told nothing. */
const stripping =
  (prefix: string, mux: ServeMux): RequestListener =>
  (req, res) => {
    if (req.url?.startsWith(`${prefix}/`)) mux.handler(Object.assign(req, { url: req.url.slice(prefix.length) }), res);
    else res.writeHead(404).end();
  };

test.each<[string, () => RequestListener, string, string]>([
  ["at the root", () => createApi({}, "/").handler, "/", ""],
  ["in a mux that is itself mounted", () => new ServeMux().mount("/{org}", createApi()).handler, "/a/help/docs", "/a"],
  ["under Express and helmet", () => express().use(helmet()).use("/v1", createApi().handler), "/v1/help/docs", "/v1"],
  ["behind a proxy that strips a prefix", () => stripping("/edge", createApi()), "/edge/help/docs", "/edge"],
  [
    "with servers of its own",
    () => new ServeMux().mount("/v1", createApi({ servers: [{ url: "/v2" }] })).mount("/v2", createApi()).handler,
    "/v1/help/docs",
    "/v2",
  ],
])("the page %s calls the API", async (_, createListener, path, prefix) => {
  const url = await urlOf(createListener());
  const { faults, operation } = await open(url + path);
  expect(await execute(await operation("get", "/echo"))).toEqual({
    status: 200,
    body: { one: "closed" },
    url: `${url}${prefix}/echo?one=closed`,
  });
  expect(faults).toEqual([]);
});

test("nullable enums, subsets and flags are drop-downs of their own names", async () => {
  const { faults, operation } = await open(`${await urlOf(createApi().handler)}/help/docs`);
  const echo = await operation("get", "/echo");
  expect(await choicesOf(dropDown(echo, "one"))).toEqual(Status.names);
  expect(await choicesOf(dropDown(echo, "some"))).toEqual(["open"]);
  await dropDown(echo, "can").selectOption(["read", "exec"]);
  expect((await execute(echo)).body).toEqual({ one: "closed", can: ["read", "exec"] });
  expect(faults).toEqual([]);
});

test("the viewer's own labels show no markup", async () => {
  const { operation } = await open(`${await urlOf(createApi().handler)}/help/docs`);
  const echo = await operation("get", "/echo");
  await echo.getByRole("button", { name: "Cancel" }).click();
  expect(await echo.locator(".parameter__enum").first().textContent()).toBe(
    "Available values: open, in_progress, closed",
  );
  expect(await echo.locator(".parameter__default").textContent()).toBe("Default value: closed");
});

test("the page's example of a body passes, as JSON and as a form", async () => {
  const mux = new ServeMux();
  mux.with(validate({ body: { status: Status, can: Permission } })).post("/echo", (c) => ({
    type: c.header("content-type"),
    ...c.input.body,
  }));
  const url = await urlOf(mux.mount("/docs", docs(mux, { ...INFO, forms: true })).handler);
  for (const type of ["application/json", FORM]) {
    const { faults, operation } = await open(`${url}/docs`);
    const echo = await operation("post", "/echo");
    await echo.getByLabel("Request content type").selectOption(type);
    expect((await execute(echo)).body).toEqual({ type, status: "open", can: ["read"] });
    expect(faults).toEqual([]);
  }
});

test("the page sends files beside enums, and leaves out a file that was not chosen", async () => {
  const body = {
    status: Status,
    can: Permission,
    scan: file({ types: ["image/*"] }),
    back: file().optional(),
    more: file().list().optional(),
    none: file().list().optional(),
  };
  const mux = new ServeMux();
  mux.with(validate({ body })).post("/upload", async (c) => {
    const { status, can, scan, back, more } = c.input.body;
    return { status, can, scan: [scan.name, await scan.text()], back, more: more?.map(({ name }) => name) };
  });
  const { faults, operation } = await open(`${await urlOf(mux.mount("/docs", docs(mux, INFO)).handler)}/docs`);
  const upload = await operation("post", "/upload");
  const row = (name) => upload.locator(`[data-property-name="${name}"]`);
  const choose = (field, name) =>
    row(field)
      .locator("[type=file]")
      .setInputFiles({ name, mimeType: "image/png", buffer: Buffer.from("pixels") });
  await row("status").locator("select").selectOption("closed");
  await row("can").locator("select").selectOption(["read", "exec"]);
  await choose("scan", "Grüße.png");
  await row("more").getByRole("button", { name: "Add" }).click();
  await choose("more", "b.png");
  const answer = await execute(upload);
  expect(answer.body).toEqual({
    status: "closed",
    can: ["read", "exec"],
    scan: ["Grüße.png", "pixels"],
    more: ["b.png"],
  });
  expect(faults).toEqual([]);
});

test("titles and descriptions stay text", async () => {
  const text = (where: string) => `${where} <img src="/pixel"> ![a](/pixel) <b>List<T></b> *a* </title>`;
  const Kind = defineEnum("Kind", { a: { description: text("member") } }, { description: text("enum") });
  const mux = new ServeMux();
  const about = { summary: text("summary"), description: text("route"), responses: { 200: text("response") } };
  const query = { kind: Kind, q: z.string().describe(text("field")) };
  mux.with(describe({ ...about, tags: ["t"] }), validate({ query })).get("/x", () => ({}));
  const tags = [{ name: "t", description: text("tag") }];
  mux.mount("/docs", docs(mux, { title: text("title"), version: "1", description: text("info"), tags }));

  const { page, faults, operation } = await open(`${await urlOf(mux.handler)}/docs`);
  await operation("get", "/x");
  await page.locator(".models").getByRole("button", { name: "Kind" }).click();
  await page.locator(".models").getByText(text("enum")).waitFor();
  const shown = await page.locator("#docs").textContent();
  for (const where of ["title", "info", "tag", "summary", "route", "response", "enum", "member", "field"]) {
    expect(shown).toContain(text(where));
  }
  expect(await page.title()).toBe(text("title"));
  expect(await page.locator("#docs img, #docs b").count()).toBe(0);
  expect(faults).toEqual([]);
});
