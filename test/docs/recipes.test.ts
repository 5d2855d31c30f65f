import { brotliDecompressSync, gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { runRecipe } from "../support/recipe.ts";

const [PAGE, SCRIPT] = ["<p>the app</p>", "console.log(1);\n".repeat(200)];
const files = {
  "public/index.html": PAGE,
  "public/app.js": SCRIPT,
  "public/Grüße 日本.txt": "greetings",
  "public/.env": "private",
  "outside.txt": "private",
};
const recipe = async (heading) => (await runRecipe("docs/recipes.md", heading, { files })).call;
const withHeaders = (headers) => ({ headers });

async function expectNothingPrivate(call, prefix) {
  for (const path of ["/.env", "/../outside.txt", "/%2e%2e/outside.txt", "/..%2foutside.txt", "/%00", "/%E0%A4%A"]) {
    const { status, text } = await call(`${prefix}${path}`);
    expect([307, 400, 404], path).toContain(status);
    expect(text).not.toContain("private");
  }
}

test("static files", async () => {
  const call = await recipe("Static files");
  const script = await call("/static/app.js?v=1");
  expect(script).toMatchObject({
    text: SCRIPT,
    headers: { "content-type": "text/javascript; charset=utf-8", "cache-control": "public, max-age=3600" },
  });
  expect((await call("/static/app.js", withHeaders({ "if-none-match": script.headers.etag }))).status).toBe(304);
  expect(await call("/static/app.js", withHeaders({ range: "bytes=0-6" }))).toMatchObject({
    status: 206,
    text: "console",
  });
  expect(await call("/static/app.js", withHeaders({ range: "bytes=9999-" }))).toMatchObject({
    json: { status: 416 },
    headers: { "content-range": `bytes */${SCRIPT.length}` },
  });
  expect((await call(encodeURI("/static/Grüße 日本.txt"))).text).toBe("greetings");
  expect((await call("/static/")).text).toBe(PAGE);
  expect((await call("/static/none.js")).json.status).toBe(404);
  await expectNothingPrivate(call, "/static");
});

test("a single-page app", async () => {
  const call = await recipe("A single-page app");
  const accept = "text/html,application/xhtml+xml,*/*;q=0.8";
  for (const path of ["/", "/tickets/7", "/tickets/", "/users/ada.lovelace?tab=1"]) {
    expect(await call(path, withHeaders({ accept })), path).toMatchObject({
      status: 200,
      text: PAGE,
      headers: { "content-type": "text/html; charset=utf-8" },
    });
  }
  const { headers } = await call("/tickets/7", withHeaders({ accept }));
  expect(headers).toMatchObject({ vary: "Accept", "cache-control": "no-cache" });
  expect((await call("/tickets/7", withHeaders({ accept, "if-none-match": headers.etag }))).status).toBe(304);
  expect((await call("/app.js")).text).toBe(SCRIPT);
  expect((await call("/none.js", withHeaders({ accept: "*/*" }))).json.status).toBe(404);
  expect((await call("/api/tickets", withHeaders({ accept }))).json).toEqual([]);
  expect((await call("/api/none", withHeaders({ accept }))).json.status).toBe(404);
  expect((await call("/tickets/7", { method: "POST", headers: { accept } })).status).toBe(405);
  await expectNothingPrivate(call, "");
});

test("compression", async () => {
  const call = await recipe("Compression");
  const plain = await call("/numbers");
  expect(plain.json).toHaveLength(1000);
  for (const [coding, undo] of Object.entries({ gzip: gunzipSync, br: brotliDecompressSync })) {
    for (const [path, text] of Object.entries({ "/numbers": plain.text, "/static/app.js": SCRIPT })) {
      const { headers, bytes } = await call(path, withHeaders({ "accept-encoding": coding }));
      expect(headers).toMatchObject({ "content-encoding": coding, vary: "Accept-Encoding" });
      expect(undo(bytes).toString()).toBe(text);
      const again = await call(path, withHeaders({ "accept-encoding": coding, "if-none-match": headers.etag }));
      expect([again.status, again.text, again.headers["content-encoding"]]).toEqual([304, "", undefined]);
      expect(again.headers).toMatchObject({ vary: headers.vary, etag: expect.stringMatching(/^W\//) });
    }
  }
});
