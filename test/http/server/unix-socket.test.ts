import { existsSync, linkSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ServeMux, serve } from "enumux";
import { beforeEach, expect, onTestFinished, test } from "vitest";
import { tempFolder } from "../../support/folder.ts";
import { send } from "../../support/http.ts";

let path: string;
beforeEach(() => {
  path = join(tempFolder(), "app.sock");
});

async function serveAt(at, options) {
  const mux = new ServeMux(options).get("/", (c) => `from ${c.ip}`);
  const serving = await serve(mux, { path: at });
  onTestFinished(() => serving.close());
  return serving;
}

const ask = async (headers) => (await send(undefined, "/", { socketPath: path, headers })).text;

test("serves on the socket, and removes it on closing", async () => {
  const serving = await serveAt(path);
  expect(serving).toMatchObject({ port: 0, url: `unix:${path}` });
  expect(await ask({ "x-forwarded-for": "192.0.2.1" })).toBe("from undefined");
  await serving.close();
  expect(existsSync(path)).toBe(false);
});

test("takes the client's address from a trusted proxy", async () => {
  await serveAt(path, { trustProxy: true });
  expect(await ask({ "x-forwarded-for": "192.0.2.1" })).toBe("from 192.0.2.1");
});

test("replaces a socket file that nothing listens on", async () => {
  // A second name for the socket outlasts its server, as the file of a killed process does.
  const earlier = await serveAt(`${path}.old`);
  linkSync(`${path}.old`, path);
  await earlier.close();
  await expect(ask()).rejects.toMatchObject({ code: "ECONNREFUSED" });
  await serveAt(path);
  expect(await ask()).toBe("from undefined");
});

test("leaves a socket that is in use alone", async () => {
  await serveAt(path);
  await expect(serveAt(path)).rejects.toMatchObject({ code: "EADDRINUSE", message: expect.stringContaining(path) });
  expect(await ask()).toBe("from undefined");
});

test("leaves any other file alone", async () => {
  writeFileSync(path, "precious");
  await expect(serveAt(path)).rejects.toThrow(/a file that is no socket/);
  expect(readFileSync(path, "utf8")).toBe("precious");
});

test("says that the folder is missing", async () => {
  await expect(serveAt(join(path, "deeper.sock"))).rejects.toThrow(/folder does not exist/);
});

test("rejects an empty path, one that would be cut short, and one beside a port or a host", async () => {
  for (const options of [{ path: "" }, { path: path + "x".repeat(300) }, { path, port: 0 }, { path, host: "::1" }]) {
    await expect(serve(new ServeMux(), options)).rejects.toMatchObject({ code: "invalid_option" });
  }
});
