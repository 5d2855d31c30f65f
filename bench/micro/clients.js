// How long `enumux check --clients` takes over a large API, from the command's start to its end.

import { equal } from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { output } from "../lib/children.js";
import { ROOT, temporaryProject } from "../lib/project.js";

const COMMAND = [process.execPath, join(ROOT, "dist/src/cli/bin.js")];

/** Each operation has an enum and shapes of its own, and all share one recursive shape. Only the last one has `extra`. */
const service = (operations, extra) => `import { defineEnum, ServeMux } from "enumux";
import { dateTime, integer, lazy, object, string } from "enumux/fields";
import { responds, validate } from "enumux/middleware";

const Comment = object({ text: string({ max: 500 }), replies: lazy(() => Comment).list() }, { name: "Comment" });
export const mux = new ServeMux();
for (let i = 1; i <= ${operations}; i++) {
  const Status = defineEnum("Status" + i, ["open", "in_progress", "closed"]);
  const body = { ["title" + i]: string({ max: 200 }), status: Status, tags: string().list(), comments: [Comment] };
  const row = { id: integer(), ...body, created: dateTime() };
  const query = { status: Status.list().optional(), ...(i === ${operations} && ${extra}) };
  mux
    .with(validate({ params: { id: integer({ min: 1 }) }, query, body }), responds({ 200: row, 404: "None" }))
    .put("/things" + i + "/{id}", () => {});
}
`;

/** Gives a function that checks a service against its earlier document, and gives the nanoseconds it took. */
export async function clientChecker(operations) {
  const folder = temporaryProject(ROOT);
  const [before, after, document] = ["before.js", "after.js", "openapi.json"].map((name) => join(folder, name));
  writeFileSync(before, service(operations, "{ dropped: string() }"));
  writeFileSync(after, service(operations, "{}"));
  await output([...COMMAND, "openapi", before, "--out", document]);
  return async () => {
    const start = performance.now();
    const report = await output([...COMMAND, "check", after, "--clients", document, "--format", "json"]);
    const nanoseconds = (performance.now() - start) * 1e6;
    // A check that stopped early would be quick, and would miss the change to the last operation.
    equal(`${JSON.parse(report).warnings.map(({ operation }) => operation)}`, `PUT /things${operations}/{id}`);
    return nanoseconds;
  };
}
