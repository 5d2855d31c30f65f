import { expect, test } from "vitest";
import { runProgram } from "../support/program.ts";

// Node loads the code behind each of these globals when it is first read.
test("the web classes are first used by a web request, and not by the import or by other routes", async () => {
  const { call } = await runProgram([
    "--input-type=module",
    "--eval",
    `await import("node:http");
    const used = new Set();
    for (const name of ["Headers", "ReadableStream", "Request", "Response"]) {
      const value = globalThis[name];
      Object.defineProperty(globalThis, name, { get: () => used.add(name) && value });
    }
    const { ServeMux, serve } = await import("enumux");
    const { bearer, fromFetch, logging } = await import("enumux/middleware");
    const mux = new ServeMux().use(logging(), bearer(() => ({}), { optional: true }));
    await serve(mux.get("/used", () => [...used]).mount("/web", fromFetch(() => new Response("web"))));`,
  ]);
  await call("/used");
  expect((await call("/used")).json).toEqual([]);
  expect((await call("/web")).text).toBe("web");
  expect((await call("/used")).json).toContain("Request");
});
