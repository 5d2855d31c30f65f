// Runs one small service from the packed package on Bun and on Deno, each from its makers' npm package.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { afterAll, beforeAll, describe, expect, inject, test } from "vitest";
import { open, send, waitFor } from "../support/http.ts";
import { install, SLOW } from "./support.ts";

const { temp, tarball } = inject("packed");
const app = join(temp, "runtimes");

const service = `
  import { gzipSync } from "node:zlib";
  import { defineEnum, ServeMux, serve } from "enumux";
  import { file, integer, string } from "enumux/fields";
  import { logging, responds, validate } from "enumux/middleware";

  const Size = defineEnum("Size", ["small", "large"]);
  const mux = new ServeMux({ bodyLimit: 1000 }).use(logging());
  mux
    .with(validate({ params: { id: integer() }, query: { size: Size }, body: { note: string() } }))
    .with(responds({ 200: { id: integer(), size: Size, note: string() } }))
    .put("/orders/{id}", ({ input }) => ({ ...input.params, ...input.query, ...input.body, cost: 1 }));
  mux.with(validate({ body: { title: string(), photo: file() } })).post("/photos", async (c) => {
    const { title, photo } = c.input.body;
    return { title, name: photo.name, type: photo.type, bytes: [...new Uint8Array(await photo.arrayBuffer())] };
  });
  mux.get("/me", (c) => {
    c.appendHeader("set-cookie", ["a=1", "b=2"]);
    return { ip: c.ip, encodings: c.header("accept-encoding") };
  });
  mux.get("/zipped", (c) => {
    c.setHeader("content-encoding", "gzip");
    return gzipSync("zipped");
  });
  mux.get("/count/{end}", async function* (c) {
    for (let n = 0; n < Number(c.params.end); n++) yield await new Promise((resolve) => setTimeout(resolve, 5, n + ","));
  });`;

const LOOPBACK = 'port: 0, hostname: "127.0.0.1"';
const SERVE = "console.log((await serve(mux, { port: 0 })).url);";
// Deno needs the last flag for a package that was installed from a tarball.
const COMMANDS = { Bun: ["bun"], Deno: ["deno", "run", "--allow-all", "--node-modules-dir=manual"] };

beforeAll(async () => {
  mkdirSync(app);
  writeFileSync(join(app, "package.json"), "{}");
  await install(app, tarball, "bun@1.5.0", "deno@2.9.6");
}, SLOW);

describe.each([
  ["Bun", "serve()", SERVE],
  ["Bun", "mux.fetch", `export default { ${LOOPBACK}, fetch: mux.fetch };`],
  ["Deno", "serve()", SERVE],
  ["Deno", "mux.fetch", `Deno.serve({ ${LOOPBACK} }, mux.fetch);`],
])("on %s, through %s", (runtime, _, ending) => {
  let child;
  let port;
  let output = "";

  beforeAll(async () => {
    writeFileSync(join(app, "app.mjs"), `${service}\n${ending}`);
    const [name, ...args] = COMMANDS[runtime];
    const env = { ...process.env, NO_COLOR: "1", DO_NOT_TRACK: "1", DENO_NO_UPDATE_CHECK: "1", DENO_DIR: app };
    // In a group of its own, since Deno's package starts the runtime from a Node script.
    child = spawn(join(app, "node_modules/.bin", name), [...args, "app.mjs"], { cwd: app, env, detached: true });
    for (const stream of [child.stdout, child.stderr]) {
      stream.on("data", (chunk) => {
        output += chunk;
      });
    }
    const printedPort = () => /http:\/\/127\.0\.0\.1:(\d+)/.exec(output)?.[1];
    await waitFor(() => printedPort() || child.exitCode !== null);
    expect(child.exitCode, output).toBeNull();
    port = Number(printedPort());
  });

  afterAll(async () => {
    if (child.exitCode !== null) return;
    process.kill(-child.pid, "SIGKILL");
    await once(child, "exit");
  });

  const order = (query, note) => send(port, `/orders/7?${query}`, { method: "PUT", json: { note } });

  test("a route is validated, filtered and logged", async () => {
    expect((await order("size=small", "é")).json).toEqual({ id: 7, size: "small", note: "é" });
    expect((await order("size=smal", "é")).json).toMatchObject({ status: 400, errors: [{ suggestion: "small" }] });
    await waitFor(() => output.includes('"route":"/orders/{id}"'));
  });

  test("an upload arrives whole", async () => {
    const body = new FormData();
    body.set("title", "Café");
    body.set("photo", new File([new Uint8Array([0, 255, 13, 10])], "a.png", { type: "image/png" }));
    const response = await fetch(`http://127.0.0.1:${port}/photos`, { method: "POST", body });
    expect(await response.json()).toEqual({ title: "Café", name: "a.png", type: "image/png", bytes: [0, 255, 13, 10] });
  });

  test("a body over the limit is rejected", async () => {
    expect((await order("size=small", "a".repeat(2000))).status).toBe(413);
  });

  test("the handler sees the client's own address and headers, and each cookie is sent", async () => {
    // Only Linux has more than one loopback address.
    const localAddress = process.platform === "linux" ? "127.0.0.2" : "127.0.0.1";
    const { json, headers } = await send(port, "/me", { localAddress });
    expect([json, headers["set-cookie"]]).toEqual([{ ip: localAddress }, ["a=1", "b=2"]]);
  });

  test("a compressed response stays compressed", async () => {
    const { headers, bytes } = await send(port, "/zipped", { headers: { "accept-encoding": "gzip" } });
    expect([headers["content-encoding"], `${gunzipSync(bytes)}`]).toEqual(["gzip", "zipped"]);
  });

  test("a stream arrives whole, and ends when its client leaves", async () => {
    expect((await send(port, "/count/3")).text).toBe("0,1,2,");
    const client = open(port);
    client.write("GET /count/10000 HTTP/1.1\r\nHost: x\r\n\r\n");
    await client.until("1,");
    client.socket.destroy();
    await waitFor(() => /"path":"\/count\/10000".*"aborted":true/.test(output));
  });
});
