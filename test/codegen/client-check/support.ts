import { folders } from "../support.ts";

export const INFO = { title: "T", version: "1" };

const urlOf = (fixture) => JSON.stringify(new URL(`../fixtures/clients/${fixture}`, import.meta.url).href);

/**
 * Gives a function that runs `enumux check --clients` on a document. Its `mux` is an expression, which can use
 * `serviceOf` and, as `fixture`, the exports of this file in fixtures/clients.
 */
export function checker(fixture) {
  const folder = folders();
  return (document, mux, options = {}) => {
    const module = `import * as fixture from ${urlOf(fixture)};
      import { serviceOf } from ${urlOf("routes.js")};
      export const openapiOptions = ${JSON.stringify({ ...INFO, ...options })};
      export const mux = ${mux};`;
    const project = folder({ "old.json": JSON.stringify(document), "app.js": module });
    return project.run("check", "app.js", "--clients", "old.json", "--format", "json");
  };
}

/** The findings and then the warnings of a run, each with its code. */
export function linesOf({ stdout, stderr }) {
  if (stderr) throw new Error(stderr);
  const { breaking, warnings } = JSON.parse(stdout);
  return [...breaking, ...warnings].map(({ code, message }) => `${code}: ${message}`);
}

/** The lines about one route of `serviceOf`, without its name. */
export function linesAt(lines, index) {
  const operation = new RegExp(` [A-Z]+ /${index}(/\\{\\w+\\})*[,:]`);
  return lines.filter((line) => operation.test(line)).map((line) => line.replace(operation, ""));
}
