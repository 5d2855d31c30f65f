import { expect, test } from "vitest";
import { runProgram } from "../support/program.ts";

test("Node's fetch classes load with the first web request, and not with the middleware", async () => {
  const { call } = await runProgram([
    "--input-type=module",
    "--eval",
    `import { ServeMux, serve } from "enumux";
    import { bearer, fromFetch, logging } from "enumux/middleware";
    const mux = new ServeMux().use(logging(), bearer(() => ({}), { optional: true }));
    mux.get("/loaded", () => process.moduleLoadList.some((name) => name.includes("undici")));
    await serve(mux.mount("/web", fromFetch(() => new Response("web"))));`,
  ]);
  const texts = [];
  for (const path of ["/loaded", "/loaded", "/web", "/loaded"]) texts.push((await call(path)).text);
  expect(texts).toEqual(["false", "false", "web", "true"]);
});
