import { expect, test } from "vitest";
import { runProgram } from "./support/program.ts";

const EXTRAS = ["node_modules/cookie/", "node_modules/@fastify/busboy/", "node_modules/ws/", "dist/src/live/"];

/** Which of the extras a server has loaded once it has answered. V8 lists every script, imported or required. */
async function loadedBy(setUp, request, extras = EXTRAS) {
  const program = await runProgram([
    "--input-type=module",
    "--eval",
    `import { Session } from "node:inspector";
    import { ServeMux, serve } from "enumux";
    const mux = new ServeMux();
    ${setUp}
    mux.all("/", () => "hello").get("/scripts", () => {
      const urls = [];
      const session = new Session().on("Debugger.scriptParsed", ({ params }) => urls.push(params.url));
      session.connect();
      session.post("Debugger.enable");
      return urls;
    });
    await serve(mux);`,
  ]);
  expect(program.status, program.output).toBeUndefined();
  expect((await program.call("/", request)).text).toBe("hello");
  const { json: urls } = await program.call("/scripts");
  return extras.filter((folder) => urls.some((url) => url.includes(folder)));
}

test.each([
  ["a hello server", ""],
  ["one that logs", 'import { logging } from "enumux/middleware"; mux.use(logging());'],
])("%s loads none of the extras", async (_, setUp) => {
  expect(await loadedBy(setUp)).toEqual([]);
});

test("a server that uses them loads each", async () => {
  const setUp = `
    import { string } from "enumux/fields";
    import { cookies, validate } from "enumux/middleware";
    import { websocket } from "enumux/websocket";
    mux.use(cookies()).get("/socket", websocket(() => {}));
    mux.with(validate({ body: { a: string() } })).post("/", () => "hello");`;
  const request = {
    headers: { "content-type": "multipart/form-data; boundary=b" },
    body: '--b\r\nContent-Disposition: form-data; name="a"\r\n\r\n1\r\n--b--\r\n',
  };
  expect(await loadedBy(setUp, request)).toEqual(EXTRAS);
});

const ON_IMPORT = [
  "dist/src/fields/",
  "dist/src/zod/",
  "dist/middleware/",
  "dist/src/validation/",
  "dist/src/response-filter/",
  "node_modules/zod/",
  "node_modules/uuid/",
  "node_modules/pino/",
];

test("a hello server loads no fields, no middleware, no zod and no logger, until it uses them", async () => {
  expect(await loadedBy("", undefined, ON_IMPORT)).toEqual([]);
  const setUp = `import "enumux/fields"; import "enumux/zod"; import { logging } from "enumux/middleware"; mux.use(logging());`;
  expect(await loadedBy(setUp, undefined, ON_IMPORT)).toEqual(ON_IMPORT);
});
