// What orval and @hey-api/openapi-ts make of a document, as docs/openapi.md states it, and their clients of the helpdesk.

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { defineEnum, ServeMux } from "enumux";
import { lazy, object, string, variants } from "enumux/fields";
import { responds, validate } from "enumux/middleware";
import { openapi } from "enumux/openapi";
import { sse } from "enumux/sse";
import { build } from "esbuild";
import { beforeAll, expect, inject, test } from "vitest";
import { evaluate } from "../codegen/support.ts";
import { startHelpdesk, TOKEN } from "../openapi/helpdesk.ts";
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

/** Starts a helpdesk and saves the document that it serves. Returns its URL. */
async function helpdeskWithDocument() {
  const url = await startHelpdesk();
  writeFileSync(join(app, "helpdesk.json"), await (await fetch(`${url}/docs/openapi.json`)).text());
  return url;
}

/** Type-checks a program with the generated client that it imports, runs it, and returns the JSON that it prints. */
async function runClient(name, source) {
  const file = join(app, `${name}.ts`);
  writeFileSync(file, source);
  const options = "--noEmit --strict --skipLibCheck --target es2023 --module preserve".split(" ");
  await sh(app, join(app, "node_modules/.bin/tsc"), ...options, file);
  await build({ entryPoints: [file], bundle: true, format: "esm", outfile: join(app, `${name}.mjs`) });
  return JSON.parse(await sh(app, process.execPath, `${name}.mjs`));
}

/** This compiles only if `Ticket` is a real type, and not `any`. */
const TICKET_TYPE = `
  const statusOf = (ticket: Ticket): "open" | "in_progress" | "closed" => ticket.status;
  // @ts-expect-error A ticket has no such field.
  const ownerOf = (ticket: Ticket) => ticket.owner;`;

/** What each program prints after it has filed, closed and listed a ticket, and uploaded and downloaded a file. */
const EXCHANGE = {
  filed: { id: 6, title: "Grüße", status: "open", priority: "high", team: "billing" },
  anonymous: 401,
  closed: { id: 6, status: "closed", priority: "high", team: "billing" },
  listed: [6, 2],
  invalid: "limit",
  attached: { name: "note.txt", type: "text/plain", size: 5 },
  downloaded: "Hallo",
};

test(
  "orval's fetch client has a Ticket type, and reads from and writes to the helpdesk",
  async () => {
    const output = { target: "orval-helpdesk.ts", client: "fetch", baseUrl: await helpdeskWithDocument() };
    const config = { helpdesk: { input: "./helpdesk.json", output } };
    writeFileSync(join(app, "orval-helpdesk.config.cjs"), `module.exports = ${JSON.stringify(config)};`);
    await sh(app, join(app, "node_modules/.bin/orval"), "--config", "orval-helpdesk.config.cjs");
    const program = `import * as api from "./orval-helpdesk";
      import type { Ticket } from "./orval-helpdesk";
      ${TICKET_TYPE}
      const signedIn = { headers: { authorization: "Bearer ${TOKEN}" } };
      const created = await api.createTicket({ title: "Grüße", priority: "high", team: "billing" });
      if (created.status !== 201) throw new Error(JSON.stringify(created.data));
      const filed: Ticket = created.data;
      const anonymous = (await api.updateTicket(filed.id, { status: "closed" })).status;
      const closed = (await api.updateTicket(filed.id, { status: "closed" }, signedIn)).data;
      const page = await api.listTickets({ status: ["in_progress", "closed"], priority: ["high", "urgent"] });
      const listed = page.status === 200 && page.data.tickets.map(({ id }) => id);
      const rejected = await api.listTickets({ limit: 0 });
      const invalid = rejected.status === 400 && rejected.data.errors?.[0]?.name;
      const file = new File(["Hallo"], "note.txt", { type: "text/plain" });
      const attached = (await api.putAttachment(filed.id, { file }, signedIn)).data;
      // This client parses every body as JSON, so a download takes only its URL.
      const downloaded = await (await fetch(api.getGetAttachmentUrl(filed.id))).text();
      console.log(JSON.stringify({ filed, anonymous, closed, listed, invalid, attached, downloaded }));`;
    expect(await runClient("use-orval", program)).toMatchObject(EXCHANGE);
  },
  SLOW,
);

test(
  "@hey-api/openapi-ts's client has a Ticket type, and reads from and writes to the helpdesk",
  async () => {
    const url = await helpdeskWithDocument();
    const config = { input: "./helpdesk.json", output: "hey-helpdesk" };
    writeFileSync(join(app, "hey-helpdesk.config.mjs"), `export default ${JSON.stringify(config)};`);
    await sh(app, join(app, "node_modules/.bin/openapi-ts"), "--file", "hey-helpdesk.config.mjs");
    const program = `import * as api from "./hey-helpdesk";
      import type { Ticket } from "./hey-helpdesk";
      import { client } from "./hey-helpdesk/client.gen";
      ${TICKET_TYPE}
      client.setConfig({ baseUrl: "${url}" });
      const body = { title: "Grüße", priority: "high", team: "billing" } as const;
      const filed: Ticket = (await api.createTicket({ body, throwOnError: true })).data;
      const path = { id: filed.id };
      const anonymous = (await api.updateTicket({ path, body: { status: "closed" } })).error?.status;
      // The client sends this only to the operations that the document marks as needing it.
      client.setConfig({ auth: "${TOKEN}" });
      const closed = (await api.updateTicket({ path, body: { status: "closed" } })).data;
      const page = await api.listTickets({ query: { status: ["in_progress", "closed"], priority: ["high", "urgent"] } });
      const listed = page.data?.tickets.map(({ id }) => id);
      const invalid = (await api.listTickets({ query: { limit: 0 } })).error?.errors?.[0]?.name;
      const file = new File(["Hallo"], "note.txt", { type: "text/plain" });
      const attached = (await api.putAttachment({ path, body: { file } })).data;
      const downloaded = await (await api.getAttachment({ path, parseAs: "blob" })).data?.text();
      console.log(JSON.stringify({ filed, anonymous, closed, listed, invalid, attached, downloaded }));`;
    expect(await runClient("use-hey", program)).toMatchObject(EXCHANGE);
  },
  SLOW,
);
