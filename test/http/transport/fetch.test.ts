import { once } from "node:events";
import { setImmediate as turn } from "node:timers/promises";
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from "node:zlib";
import compression from "compression";
import { HttpError, ServeMux } from "enumux";
import { fromConnect } from "enumux/middleware";
import { sse } from "enumux/sse";
import express from "express";
import createClient from "openapi-fetch";
import { describe, expect, test, vi } from "vitest";
import { gate, loggedMux, start, waitFor } from "../../support/http.ts";
import { runProgram } from "../../support/program.ts";
import { expectTypes } from "../../support/typecheck.ts";

const bytes = (text) => new TextEncoder().encode(text);
const streamOf = (...texts) => ReadableStream.from(texts.map(bytes));
const turns = async (count) => {
  for (let i = 0; i < count; i++) await turn();
};
const CODED = {
  gzip: gzipSync,
  br: brotliCompressSync,
  deflate: deflateSync,
  DEFLATE: deflateRawSync,
  "gzip, br": (text) => brotliCompressSync(gzipSync(text)),
  unknown: (text) => Buffer.from(text),
};

function site() {
  const log = loggedMux({ bodyLimit: 1000 });
  const { mux } = log;
  mux.get("/text", () => "Grüße").get("/empty", () => undefined);
  mux.get("/big", () => "x".repeat(300_000)).get("/items/{id}", (c) => [c.params, c.query.get("q"), c.ip]);
  mux.get("/moved", (c) => c.redirect("/text")).get("/stream", () => streamOf("a", "b"));
  mux.get("/own", (c) => c.res.writeHead(201, "Made", { "x-own": "1" }).end("own"));
  mux.get("/throws", () => Promise.reject(new Error("secret")));
  mux.get("/cookies", (c) => c.setHeader("set-cookie", ["a=1; Expires=Wed, 21 Oct 2099 07:28:00 GMT", "b=2"]));
  mux.all("/echo", async (c) => {
    const names = ["content-type", "content-length", "transfer-encoding", "accept", "accept-encoding", "cookie"];
    return [await c.readText(), names.map((name) => c.header(name))];
  });
  mux.post("/form", async (c) => {
    const form = await new Response(await c.readBytes(), { headers: c.req.headers }).formData();
    return [form.get("size"), form.get("file").name, await form.get("file").text()];
  });
  mux.get("/coded/{coding}", (c) => {
    c.setHeader("content-encoding", c.params.coding);
    return CODED[c.params.coding]("coded");
  });
  mux.get(
    "/events",
    sse(() => [{ id: "1", data: { a: 1 } }]),
  );
  mux.with(fromConnect(compression())).get("/compressed", () => "z".repeat(5000));
  const app = express().use(express.json());
  mux.mount(
    "/express",
    app.post("/in", (req, res) => res.cookie("c", "3").json([req.body, req.ip, req.protocol])),
  );
  return log;
}

function formData() {
  const form = new FormData();
  form.set("size", "large");
  form.set("file", new File(["inside"], "a.txt"));
  return form;
}

describe("mux.fetch and a socket give the same response and log line", () => {
  const post = (body, headers) => ({ method: "POST", body, headers, duplex: "half" });
  const json = { "content-type": "application/json" };

  test.each([
    ["/text", 200],
    ["/text", 200, () => ({ method: "HEAD" })],
    ["/text", 204, () => ({ method: "OPTIONS" })],
    ["/text", 405, () => ({ method: "DELETE" })],
    ["/text", 431, () => ({ headers: { "x-long": "x".repeat(20_000) } })],
    ["/text/", 307],
    ["//text", 307],
    ["/none", 404],
    ["/%zz", 400],
    ["/empty", 204],
    ["/big", 200],
    ["/items/café?q=a b#part", 200],
    ["/moved", 302],
    ["/stream", 200],
    ["/events", 200],
    ["/own", 201],
    ["/throws", 500],
    ["/cookies", 204],
    ["/echo", 200, () => ({ method: "POST", headers: { cookie: "a=1" } })],
    ["/echo", 200, () => post("Grüße")],
    ["/echo", 200, () => post(new URLSearchParams({ a: "1 2" }))],
    ["/echo", 200, () => post(new Blob(["blob"], { type: "text/csv" }))],
    ["/echo", 200, () => ({ ...post(streamOf("a", "b")), method: "DELETE" })],
    ["/echo", 200, () => post(gzipSync("packed"), { "content-encoding": "gzip" })],
    ["/echo", 413, () => post("x".repeat(2000))],
    ["/form", 200, () => post(formData())],
    ...Object.keys(CODED).map((coding) => [`/coded/${coding}`, 200]),
    ["/compressed", 200],
    ["/express/in", 200, () => post('{"a":1}', json)],
    ["/express/none", 404],
  ])("%s → %i (%#)", async (path, status, init = () => ({})) => {
    const { mux, accessLines } = site();
    const { url } = (await start(mux)).serving;
    const read = async (response) => ({
      line: [response.status, response.statusText, response.url, response.body === null],
      headers: [...response.headers].filter(([name]) => !/^(date|keep-alive|connection|x-logger-id)$/.test(name)),
      text: await response.text(),
    });
    const expected = await read(await fetch(url + path, { ...init(), redirect: "manual" }));
    expect(expected.line[0]).toBe(status);
    expect(await read(await mux.fetch(url + path, init()))).toEqual(expected);
    expect(await read(await mux.fetch(new Request(url + path, init())))).toEqual(expected);
    if (status === 431) return;
    const lines = (await accessLines(3)).map(({ request, user, response }) => ({
      request,
      user,
      response: { ...response, time: 0 },
    }));
    expect(lines).toEqual([lines[0], lines[0], lines[0]]);
  });
});

describe("mux.fetch", () => {
  test("takes a bare path, a URL or a Request, detached", async () => {
    const { fetch } = new ServeMux().get("/{rest...}", (c) => `${c.header("host")} ${c.req.socket.encrypted ?? false}`);
    expect(await (await fetch("/a")).text()).toBe("localhost false");
    expect(await (await fetch(new URL("https://a.example:8443/"))).text()).toBe("a.example:8443 true");
    expect(await (await fetch(new Request("http://b.example/"), { headers: { host: "c" } })).text()).toBe("c false");
    expect((await fetch("//a/b")).headers.get("location")).toBe("/a/b");
  });

  test.each(["tickets/1", "localhost:3000/a", "ftp://a/", undefined])("rejects %j, and says why", async (input) => {
    await expect(new ServeMux().fetch(input)).rejects.toThrow(`a path that starts with "/"`);
  });

  test("is another client under trustProxy", async () => {
    const { fetch } = new ServeMux({ trustProxy: true }).get("/", (c) => c.ip);
    expect(await (await fetch("/", { headers: { "x-forwarded-for": "192.0.2.7" } })).text()).toBe("192.0.2.7");
  });

  test("serves openapi-fetch", async () => {
    const client = createClient({ baseUrl: "http://localhost", fetch: site().mux.fetch });
    expect((await client.POST("/express/in", { body: { a: 1 } })).data).toEqual([{ a: 1 }, "127.0.0.1", "http"]);
  });

  test("gives a response that a handler can pass on", async () => {
    const outer = new ServeMux().get("/", () => site().mux.fetch("/coded/gzip"));
    expect(await (await outer.fetch("/")).text()).toBe("coded");
  });

  test("streams both ways at once", async () => {
    const mux = new ServeMux().post("/", (c) => c.req.map((chunk) => `${chunk}`.toUpperCase()));
    const { readable, writable } = new TransformStream();
    const writer = writable.getWriter();
    writer.write(bytes("a"));
    const reader = (await mux.fetch("/", { method: "POST", body: readable })).body.getReader();
    expect((await reader.read()).value).toEqual(bytes("A"));
    writer.write(bytes("b"));
    expect((await reader.read()).value).toEqual(bytes("B"));
    writer.close();
    expect((await reader.read()).done).toBe(true);
  });

  test("sends no faster than the other side reads, and closes both sources when the client leaves", async () => {
    const made = { up: 0, down: 0 };
    const closed = [];
    async function* endless(way) {
      try {
        for (; ; made[way]++) yield new Uint8Array(65_536);
      } finally {
        closed.push(way);
      }
    }
    const mux = new ServeMux().post("/", () => endless("down"));
    const response = await mux.fetch("/", { method: "POST", body: ReadableStream.from(endless("up")) });
    await turns(200);
    expect(Math.max(made.up, made.down)).toBeLessThan(20);
    await response.body.cancel();
    await waitFor(() => closed.length === 2);
  });

  test("stops an endless upload that is rejected", async () => {
    const { mux, accessLines } = site();
    const body = new ReadableStream({ pull: (controller) => controller.enqueue(new Uint8Array(500)) });
    expect(await (await mux.fetch("/echo", { method: "POST", body })).json()).toMatchObject({ status: 413 });
    expect((await accessLines())[0].response.status).toBe(413);
  });

  test("takes an aborted signal for a client that left", async () => {
    const { mux, accessLines } = loggedMux();
    const entered = gate();
    mux.get("/waits", (c) => entered.release() ?? once(c.signal, "abort"));
    mux.get("/streams", async function* (c) {
      yield "first";
      await once(c.signal, "abort");
    });
    const reason = new Error("enough");
    await expect(mux.fetch("/waits", { signal: AbortSignal.abort(reason) })).rejects.toBe(reason);

    const [before, during] = [new AbortController(), new AbortController()];
    const waiting = mux.fetch(new Request("http://localhost/waits", { signal: before.signal }));
    await entered;
    before.abort(reason);
    await expect(waiting).rejects.toBe(reason);
    await accessLines();

    const text = (await mux.fetch("/streams", { signal: during.signal })).text();
    during.abort(reason);
    await expect(text).rejects.toBe(reason);
    expect((await accessLines(2)).map((line) => line.response)).toMatchObject([
      { status: 499, aborted: true },
      { status: 200, aborted: true },
    ]);
  });

  test("ends an event stream whose body is cancelled", async () => {
    const ended = gate();
    const events = sse(async function* (c) {
      yield { data: "a" };
      await once(c.signal, "abort");
      ended.release();
    });
    const { mux, accessLines } = loggedMux();
    const { body } = await mux.get("/", events).fetch("/");
    for await (const chunk of body) if (Buffer.from(chunk).includes("data: a")) break;
    await ended;
    expect((await accessLines())[0].response.status).toBe(200);
  });

  test("fails as fetch does on a response that is cut off, and on an upload that fails", async () => {
    const { mux } = site();
    mux.get("/cut", async function* () {
      yield "part";
      throw new HttpError(500);
    });
    mux.get("/dropped", (c) => c.res.destroy());
    await expect((await mux.fetch("/cut")).text()).rejects.toThrow("terminated");
    await expect(mux.fetch("/dropped")).rejects.toThrow("fetch failed");
    const cause = new Error("no more");
    const body = new ReadableStream({ pull: (controller) => controller.error(cause) });
    await expect(mux.fetch("/echo", { method: "POST", body })).rejects.toMatchObject({ cause });
  });

  test("works under fake timers", async () => {
    vi.useFakeTimers();
    expect(await (await new ServeMux().get("/", () => "up").fetch("/")).text()).toBe("up");
    vi.useRealTimers();
  });

  test("gives way to a program's own fetch", () => {
    class WithMethod extends ServeMux {
      fetch() {
        return "method";
      }
    }
    class WithGetter extends ServeMux {
      #own = () => "getter";
      get fetch() {
        return this.#own;
      }
    }
    const assigned = Object.assign(new ServeMux(), { fetch: () => "assigned" });
    const all = [new WithMethod(), new WithGetter(), assigned];
    expect(all.map((mux) => mux.fetch())).toEqual(["method", "getter", "assigned"]);
  });

  test("opens no port and lets the process end, with a stream unread", async () => {
    const program = await runProgram([
      "--input-type=module",
      "-e",
      `import { ServeMux } from "enumux";
      const mux = new ServeMux().get("/", async function* () { for (;;) yield "x".repeat(9999); });
      console.log((await mux.fetch("/")).status);`,
    ]);
    expect(program).toMatchObject({ status: 0, output: "200\n" });
  });

  test("fits where fetch does, and a subclass may have its own", async () => {
    await expectTypes(`
      import { ServeMux } from "enumux";
      import createClient from "openapi-fetch";
      const mux = new ServeMux();
      createClient<{}>({ fetch: mux.fetch });
      export const same: typeof fetch = mux.fetch;
      mux.fetch = fetch;
      interface BunServer { url: URL; requestIP(request: Request): { address: string; port: number; family: string } | null }
      interface DenoInfo { remoteAddr: { transport: "tcp"; hostname: string; port: number } | { transport: "unix"; path: string } }
      export const onBun: (request: Request, server: BunServer) => Promise<Response> = mux.fetch;
      export const onDeno: (request: Request, info: DenoInfo) => Promise<Response> = mux.fetch;
      export class Method extends ServeMux { async fetch(request: Request) { return new Response(request.url); } }
      export class Property extends ServeMux { fetch = async (path: string | URL | Request) => new Response(String(path)); }`);
  });
});
