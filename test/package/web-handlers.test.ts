// Runs tRPC and better-auth under fromFetch, with the packed package.

import { once } from "node:events";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { beforeAll, describe, expect, inject, test } from "vitest";
import { waitFor } from "../support/http.ts";
import { runProgram } from "../support/program.ts";
import { install, SLOW } from "./support.ts";

const { temp, tarball } = inject("packed");
const app = join(temp, "web-handlers");
const env = {
  BETTER_AUTH_SECRET: "Zk3v9QpL2xWm8RtY5bNc7HdJ4sGf6AeU",
  BETTER_AUTH_URL: "http://127.0.0.1",
  BETTER_AUTH_TELEMETRY: "0",
};
const ADA = { name: "Ada", email: "ada@example.com", password: "a long password" };
const headers = { authorization: "Bearer good" };

beforeAll(async () => {
  mkdirSync(app);
  writeFileSync(join(app, "package.json"), '{ "type": "module" }');
  await install(app, tarball, "@trpc/server@11", "better-auth@1");
}, SLOW);

async function run(code) {
  writeFileSync(join(app, "server.js"), code);
  const program = await runProgram(["server.js"], { cwd: app, env });
  expect(program.status, program.output).toBeUndefined();
  return program;
}

/** Serves the `handler` that `code` defines at /x, behind logging and a guard. */
const runGuarded = (code) =>
  run(`
    import { once } from "node:events";
    import { ServeMux, serve } from "enumux";
    import { bearer, fromFetch, logging } from "enumux/middleware";
    ${code}
    await serve(new ServeMux().use(logging(), bearer((token) => token === "good" && {})).mount("/x", fromFetch(handler)));
  `);

const runDocs = (heading) =>
  run(/^```js\n(.*?)^```$/ms.exec(readFileSync("docs/mounting.md", "utf8").split(`## ${heading}\n`)[1])[1]);

async function accessLineOf(program, path) {
  const find = () => program.output.split("\n").find((line) => line.includes(`"path":"${path}"`) && line.endsWith("}"));
  return JSON.parse(await waitFor(find));
}

/** Reads a stream that never ends up to its first item, and leaves. The handler must hear of it. */
async function expectStreamUntilLeaving(program, path) {
  const req = request({ host: "127.0.0.1", port: program.port, path, headers, agent: false }).end();
  const [res] = await once(req, "response");
  expect(res.statusCode).toBe(200);
  let received = "";
  for await (const chunk of res) {
    received += chunk;
    if (received.includes("first")) break;
  }
  expect(received).toContain("first");
  await program.printed("the client left");
  expect(await accessLineOf(program, path)).toMatchObject({ level: 30, response: { status: 200, aborted: true } });
}

const cookieOf = (response) => response.headers["set-cookie"].map((line) => line.split(";")[0]).join("; ");

describe("tRPC", () => {
  test("runs behind logging and a guard, with two cookies and a stream that its client leaves", async () => {
    const program = await runGuarded(`
      import { initTRPC } from "@trpc/server";
      import { fetchRequestHandler } from "@trpc/server/adapters/fetch";
      const t = initTRPC.create();
      const router = t.router({
        greet: t.procedure.input((name) => name).mutation(({ input, ctx }) => {
          ctx.resHeaders.append("set-cookie", "a=1");
          ctx.resHeaders.append("set-cookie", "b=2");
          return "Hello, " + input;
        }),
        feed: t.procedure.subscription(async function* ({ signal }) {
          signal.addEventListener("abort", () => console.log("the client left"));
          yield "first";
          await once(signal, "abort");
        }),
      });
      const createContext = ({ resHeaders }) => ({ resHeaders });
      const handler = (req) => fetchRequestHandler({ endpoint: "/x", req, router, createContext });
    `);
    expect(await program.call("/x/greet", { json: "Zoë", headers })).toMatchObject({
      json: { result: { data: "Hello, Zoë" } },
      headers: { "set-cookie": ["a=1", "b=2"] },
    });
    expect((await accessLineOf(program, "/x/greet")).response.status).toBe(200);
    expect((await program.call("/x/greet", { json: "Zoë" })).status).toBe(401);
    await expectStreamUntilLeaving(program, "/x/feed");
  });

  test("runs as the docs show", async () => {
    expect((await (await runDocs("tRPC")).call("/trpc/hello")).json).toEqual({ result: { data: "Hello" } });
  });
});

describe("better-auth", () => {
  test("runs behind logging and a guard, with two cookies and a stream that its client leaves", async () => {
    const program = await runGuarded(`
      import { betterAuth } from "better-auth";
      import { memoryAdapter } from "better-auth/adapters/memory";
      import { createAuthEndpoint } from "better-auth/api";
      const feed = createAuthEndpoint("/feed", { method: "GET" }, async ({ request }) => {
        request.signal.addEventListener("abort", () => console.log("the client left"));
        return new Response(new ReadableStream({ start: (stream) => stream.enqueue(Buffer.from("first")) }));
      });
      const { handler } = betterAuth({
        basePath: "/x",
        database: memoryAdapter({ user: [], session: [], account: [], verification: [] }),
        emailAndPassword: { enabled: true },
        session: { cookieCache: { enabled: true } },
        plugins: [{ id: "feed", endpoints: { feed } }],
        telemetry: { enabled: false },
      });
    `);
    const signUp = await program.call("/x/sign-up/email", { json: ADA, headers });
    expect(signUp.headers["set-cookie"], signUp.text).toEqual([
      expect.stringContaining("session_token="),
      expect.stringContaining("session_data="),
    ]);
    expect((await accessLineOf(program, "/x/sign-up/email")).response.status).toBe(200);
    const cookie = cookieOf(signUp);
    expect((await program.call("/x/get-session", { headers: { ...headers, cookie } })).json.user.name).toBe("Ada");
    expect((await program.call("/x/get-session", { headers: { cookie } })).status).toBe(401);
    await expectStreamUntilLeaving(program, "/x/feed");
  });

  test("runs as the docs show", async () => {
    const { call } = await runDocs("better-auth");
    const cookie = cookieOf(await call("/auth/sign-up/email", { json: ADA }));
    expect((await call("/me", { headers: { cookie } })).json).toEqual({ name: "Ada" });
    expect((await call("/me")).status).toBe(401);
  });
});
