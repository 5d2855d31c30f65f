// What orval and @hey-api/openapi-ts make of a document, as docs/openapi.md states it.

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { defineEnum, ServeMux } from "enumux";
import { lazy, object, string, variants } from "enumux/fields";
import { responds, validate } from "enumux/middleware";
import { openapi } from "enumux/openapi";
import { sse } from "enumux/sse";
import { beforeAll, expect, inject, test } from "vitest";
import { evaluate } from "../codegen/support.ts";
import { expectTypes } from "../support/typecheck.ts";
import { install, SLOW, sh } from "./support.ts";

const app = join(inject("packed").temp, "generated-types");
const GRADES = ["A+", "A-", "A", "on hold", "on_hold", "1st", "__proto__", "+"];
const [guard] = /^function isKind.*?^}$/ms.exec(readFileSync("docs/openapi.md", "utf8"));

function documentText() {
  const shapes = { moved: { to: string() }, noted: { text: string() } };
  const tagged = (name, extensible) =>
    variants("kind", defineEnum(`${name}Kind`, ["moved", "noted"], { extensible }), shapes, { name });
  const Comment = object({ text: string(), replies: lazy(() => Comment).list() }, { name: "Comment" });
  const Ticket = object(
    { grade: defineEnum("Grade", GRADES).default("A"), comments: [Comment] },
    { name: "Ticket", description: "A request for help." },
  );
  const mux = new ServeMux();
  mux.with(validate({ body: Ticket }), responds({ 200: Ticket })).post("/tickets", (c) => c.input.body);
  mux.with(responds({ 200: [tagged("Closed", false)] })).get("/closed", () => []);
  mux.get(
    "/feed",
    sse(() => [], { events: { changed: tagged("Change", true) } }),
  );
  return JSON.stringify(openapi(mux, { title: "Tickets", version: "1" }));
}

beforeAll(async () => {
  mkdirSync(app);
  const config = {
    input: "./openapi.json",
    output: "hey",
    plugins: [{ name: "@hey-api/typescript", enums: "javascript" }],
  };
  writeFileSync(join(app, "package.json"), '{ "private": true }');
  writeFileSync(join(app, "openapi.json"), documentText());
  writeFileSync(join(app, "openapi-ts.config.mjs"), `export default ${JSON.stringify(config)};`);
  await install(app, "--ignore-scripts", "orval@7.13.2", "@hey-api/openapi-ts@0.95.0", "typescript@5.9");
}, SLOW);

test.each([
  ["orval", ["--input", "openapi.json", "--output", "orval.ts", "--client", "fetch"], "orval.ts"],
  ["openapi-ts", [], "hey/types.gen.ts"],
])(
  "%s gives the named types, a constant for each member, and variants that narrow",
  async (command, args, output) => {
    await sh(app, join(app, "node_modules/.bin", command), ...args);
    const source = readFileSync(join(app, output), "utf8");
    expect(Object.values(evaluate(source).Grade).sort()).toEqual(GRADES.toSorted());
    const uses = `${guard}
      const draft: TicketInput = { comments: [{ text: "a", replies: [{ text: "b", replies: [] }] }] };
      // @ts-expect-error A response always has the grade.
      const saved: Ticket = draft;
      const ofClosed = (value: Closed): string => (value.kind === "noted" ? value.text : value.to);
      // @ts-expect-error The branch for tags to come is not ruled out.
      const unguarded = (value: Change) => value.kind === "noted" && value.text;
      const guarded = (value: Change): string => (isKind(value, "noted") ? value.text : value.kind);`;
    await expectTypes(source + uses, { compilerOptions: { types: [], lib: ["es2023", "dom"] } });
  },
  SLOW,
);
