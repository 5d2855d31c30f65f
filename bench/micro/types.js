// How long TypeScript takes over a large API.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { output } from "../lib/children.js";
import { ROOT, temporaryProject } from "../lib/project.js";

export const ROUTES = 1000;

/** The compilers among enumux's development dependencies, by version. */
export const COMPILERS = ["typescript-7", "typescript"].map((name) => {
  const folder = join(ROOT, "node_modules", name);
  return {
    version: JSON.parse(readFileSync(join(folder, "package.json"), "utf8")).version,
    tsc: join(folder, "bin/tsc"),
  };
});

const HEAD = `import { defineEnum, HttpError, ServeMux } from "enumux";
import { dateTime, integer, string } from "enumux/fields";
import { responds, validate } from "enumux/middleware";

const Status = defineEnum("Status", ["open", "in_progress", "closed"]);
const mux = new ServeMux();
`;

/** No two routes have the same shapes, which the compiler would work out only once. */
function route(i, checked, status = `c.input.query.status${i}`) {
  const input = `validate({ params: { id: integer({ min: 1 }) }, query: { status${i}: Status } })`;
  const response = `responds({ 200: { id: integer(), title${i}: string(), status: Status, created: dateTime() }, 404: "None" })`;
  const row = `{ id: c.input.params.id, title${i}: "Jam", status: ${status}, created: new Date() }`;
  const handler = `async (c) => (c.input.params.id > 9 ? new HttpError(404) : ${row})`;
  return `mux.with(${input}${checked ? `, ${response}` : ""}).get("/things${i}/{id}", ${handler});\n`;
}

/**
 * Gives a function that compiles the routes against a checkout, each with `responds` if `checked`, and gives the
 * nanoseconds it took.
 */
export function typeChecker({ tsc }, checked, checkout = ROOT) {
  const folder = temporaryProject(checkout, ["@types/node"]);
  const routes = Array.from({ length: ROUTES }, (_, i) => route(i, checked));
  // Types that had collapsed to `any` would be quick to check, and would let this mistake through.
  const mistake = `// @ts-expect-error\n${route(ROUTES, checked, checked ? '"opne" as const' : "c.input.query.opne")}`;
  writeFileSync(join(folder, "app.ts"), HEAD + routes.join("") + mistake);
  const compilerOptions = {
    noEmit: true,
    strict: true,
    skipLibCheck: true,
    module: "nodenext",
    target: "es2022",
    types: ["node"],
  };
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions, files: ["app.ts"] }));
  return async () => {
    const start = performance.now();
    await output([process.execPath, tsc, "--project", folder]);
    return (performance.now() - start) * 1e6;
  };
}
