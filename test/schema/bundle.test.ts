import { runInNewContext } from "node:vm";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { bundle } from "./bundle.ts";

test("all of enumux/enum is under 9,000 bytes, minified and gzipped", async () => {
  const code = await bundle('export * from "enumux/enum";', "esm");
  expect(code).toMatch(/as EnumCache,.*as EnumError,.*as EnumRegistry,.*as defineEnum,.*as defineFlags}/);
  expect(code).not.toMatch(/\b(process|Buffer|require|global)\b/);
  expect(gzipSync(code).length).toBeLessThan(9000);
});

test("the bundle runs where there is no Node", async () => {
  const code = await bundle(
    `import { EnumCache, EnumError, EnumRegistry } from "enumux/enum";
    const enums = new EnumRegistry().register(new EnumCache("Team").set(1, "sales"));
    const Status = enums.define("Status", { open: { labels: { de: "Offen" } } }, { ignoreCase: true });
    const Perm = enums.defineFlags("Perm", { read: 1, top: 2n ** 63n });
    report(typeof process, Status.parse("OPEN"), Status.label("open", "de"), Perm.format(["top", "read"]));
    report(Status.codec().fromDb(new Uint8Array([49])), enums.snapshot().Team.members[0].name);
    try { Status.parse("opne"); } catch (error) { report(error instanceof EnumError, error.suggestion); }`,
    "iife",
  );
  const seen: unknown[] = [];
  // A new context has the language's globals only. TextDecoder is the one that a browser has to add.
  runInNewContext(code, { TextDecoder, report: (...values: unknown[]) => seen.push(...values) });
  expect(seen).toEqual(["undefined", "open", "Offen", "read|top", "open", "sales", true, "open"]);
});
