// Installs the lowest version that each peer's range allows, beside the packed package, and runs what needs that peer.

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, inject, test } from "vitest";
import { dial, fragments, frame, handshake } from "../live/support.ts";
import { open } from "../support/http.ts";
import { runProgram } from "../support/program.ts";
import { devDependencies, install, SLOW, sh } from "./support.ts";

const { temp, tarball } = inject("packed");
const app = join(temp, "peers");
const write = (file, text) => writeFileSync(join(app, file), text);
const readJson = (...path) => JSON.parse(readFileSync(join(...path), "utf8"));
const enumux = (...args) => sh(app, "npx", "--no", "--", "enumux", ...args);

/** zod's range is wider than `enumux/zod` needs, since a project may have any zod for other reasons. The last test covers that. */
const needed = { ...readJson("package.json").peerDependencies, zod: "^4.2.0" };

/** Each peer, with the version that its range starts from. */
const lowest = Object.entries(needed).map(([name, range]) => {
  const version = /^\^(\d+\.\d+\.\d+)$/.exec(range)?.[1];
  if (!version) throw new Error(`The range of ${name} is ${range}, but this test reads only the form ^1.2.3.`);
  return [name, version];
});

/** Serves the `mux` that some code has added its routes to. */
async function serving(file, code) {
  write(
    file,
    `import { defineEnum, ServeMux, serve } from "enumux";
    const Status = defineEnum("Status", { open: {}, closed: { aliases: ["done"] } });
    const mux = new ServeMux();
    ${code}
    await serve(mux);`,
  );
  const program = await runProgram([file], { cwd: app });
  expect(program.port, program.output).toBeDefined();
  return program;
}

const FEATURES = {
  async "@babel/parser"() {
    write(
      "size.ts",
      `import data from "./data.json" with { type: "json" };
      class Box { @tracked accessor size = data; open() { using lid = lift(); } }
      export enum Size { /** The least. */ Small = 1, Large = Small << 1 }
      export const shade = { Light: "light" } as const satisfies object;`,
    );
    const generated = await enumux("generate", "size.ts");
    expect(generated).toContain('{ name: "Small", id: 1, description: "The least." }');
    expect(generated).toContain('{ name: "Large", id: 2 }');
  },

  async "@opentelemetry/api"() {
    const { call } = await serving(
      "traced.mjs",
      `import { InMemorySpanExporter, NodeTracerProvider, SimpleSpanProcessor } from "@opentelemetry/sdk-trace-node";
      import { logging, telemetryTag, tracing, validate } from "enumux/middleware";
      const exporter = new InMemorySpanExporter();
      new NodeTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] }).register();
      mux.use(tracing(), logging(), telemetryTag());
      mux.with(validate({ params: { status: Status } })).get("/tickets/{status}", () => "ok");
      mux.get("/spans", () => exporter.getFinishedSpans().map((span) => [span.name, span.spanContext().traceId]));`,
    );
    const traceId = "1".repeat(32);
    await call("/tickets/open", { headers: { traceparent: `00-${traceId}-${"2".repeat(16)}-01` } });
    expect((await call("/spans")).json).toEqual([["GET /tickets/{status}", traceId]]);
  },

  async "swagger-ui-dist"() {
    const { call } = await serving(
      "docs.mjs",
      `import { docs } from "enumux/openapi";
      mux.mount("/", docs(mux, { title: "Tickets", version: "1" }));`,
    );
    const linked = [...(await call("/")).text.matchAll(/(?:src|href)="([^"]+)"/g)].map(([, path]) => path);
    expect(linked.join()).toContain("swagger-ui-bundle.js");
    for (const path of [...linked, "oauth2-redirect.html"]) {
      expect((await call(new URL(path, "http://x").pathname)).status, path).toBe(200);
    }
  },

  async tsx() {
    // A TypeScript enum is beyond what Node strips by itself.
    const module = `import { defineEnum } from "enumux";
      enum Id { Small = 7 }
      export const Size = defineEnum("Size", { small: Id.Small });`;
    for (const file of ["enums.ts", "enums.mts", "enums.cts"]) {
      write(file, module);
      await enumux("lock", file, "--file", `${file}.json`);
      expect(readFileSync(join(app, `${file}.json`), "utf8"), file).toContain('"id": 7, "name": "small"');
    }
  },

  async ws() {
    const { port } = await serving(
      "socket.mjs",
      `import { websocket } from "enumux/websocket";
      mux.get("/", websocket((socket, c, messages) => messages.on(messages.send), { receives: Status, sends: Status }));
      mux.get("/wordy", websocket((socket) => socket.close(1000, "x".repeat(124)), { heartbeat: 0 }));`,
    );
    const client = await dial(port);
    client.socket.send('"done"');
    expect(await client.received()).toEqual(['"closed"']);

    // Too many fragments close the socket with 1008. A version with no limit would echo the close frame after them.
    const fragmenter = open(port);
    fragmenter.write(handshake() + fragments(20_000) + frame("", 8));
    expect(await fragmenter.closed).toContain("\x88\x02\x03\xf0");

    // A reason that is too long makes `close()` throw, which must not leave the socket open.
    expect([1006, 1011]).toContain(await (await dial(port, "/wordy")).closed);
  },

  async zod() {
    const { call } = await serving(
      "zod.mjs",
      `import { responds, validate } from "enumux/middleware";
      import { openapi } from "enumux/openapi";
      import { zodEnum } from "enumux/zod";
      import { z } from "zod";
      const Ticket = z.object({ status: zodEnum(Status) });
      mux.with(validate({ body: Ticket }), responds({ 200: Ticket })).post("/", (c) => ({ ...c.input.body, hash: "x" }));
      mux.get("/schemas", () => openapi(mux, { title: "Tickets", version: "1" }).components.schemas);`,
    );
    expect((await call("/", { json: { status: "done" } })).json).toEqual({ status: "closed" });
    const { errors } = (await call("/", { json: { status: "opne" } })).json;
    expect(errors).toMatchObject([{ pointer: "/status", suggestion: "open", allowed: ["open", "closed"] }]);
    expect((await call("/schemas")).json.Status.enum).toEqual(["open", "closed"]);
  },
};

beforeAll(async () => {
  mkdirSync(app);
  write("package.json", '{ "scarfSettings": { "enabled": false } }');
  const sdk = "@opentelemetry/sdk-trace-node";
  await install(
    app,
    "--save-exact",
    tarball,
    ...lowest.map((peer) => peer.join("@")),
    `${sdk}@${devDependencies[sdk]}`,
  );
}, SLOW);

test.each(lowest)("%s works at %s", async (name, version) => {
  expect(readJson(app, "node_modules", name, "package.json").version).toBe(version);
  expect(Object.keys(FEATURES), "Each peer needs a check in this file.").toContain(name);
  await FEATURES[name]();
});

test.each(["3.0.0", "4.0.0"])(
  "enumux installs beside zod %s, and enumux/zod says what it needs",
  { timeout: SLOW },
  async (version) => {
    const older = join(temp, `zod-${version}`);
    mkdirSync(older);
    writeFileSync(join(older, "package.json"), "{}");
    await install(older, tarball, `zod@${version}`);
    const load = (entry) =>
      sh(older, process.execPath, "--eval", `import("${entry}").then(() => console.log("loaded"))`);
    expect(await load("enumux/middleware")).toContain("loaded");
    await expect(load("enumux/zod")).rejects.toThrow("needs zod 4.2 or later");
  },
);
