import { expect, test } from "vitest";
import { folders } from "../codegen/support.ts";
import { expectTypes } from "../support/typecheck.ts";

const folder = folders();

/** A service whose two enums stand only inside zod. */
const service = (status, tier) => `
  import { defineEnum, ServeMux } from "enumux";
  import { responds, validate } from "enumux/middleware";
  import { zodEnum } from "enumux/zod";
  import { z } from "zod";
  const status = zodEnum(defineEnum("Status", ${JSON.stringify(status)}));
  const tier = zodEnum(defineEnum("Tier", ${JSON.stringify(tier)}, { extensible: true }));
  const responses = { 200: z.object({ tier, counts: z.record(tier, z.int()) }) };
  export const mux = new ServeMux();
  mux.with(validate({ body: z.object({ status }) }), responds(responses)).post("/", () => ({ tier: "free", counts: {} }));
`;

const files = () =>
  folder({
    "old.js": service(["open", "done"], ["free"]),
    "safe.js": service({ open: {}, closed: { aliases: ["done"] } }, ["free", "pro"]),
    "breaking.js": service(["open", "closed"], ["free"]),
  });

test("the client check knows the aliases of an enum inside zod, and that it may grow", async () => {
  const { run } = files();
  expect(await run("openapi", "old.js", "--out", "old.json")).toMatchObject({ status: 0 });
  const [safe, breaking] = await Promise.all(
    ["safe.js", "breaking.js"].map((module) => run("check", module, "--clients", "old.json")),
  );
  expect(safe).toMatchObject({ status: 0, stdout: "No breaking changes.\n" });
  expect(breaking).toMatchObject({ status: 1, stderr: expect.stringMatching(/request_narrowed.*status.*"done"/) });
});

test("the client has the enum's type", async () => {
  const { run, read } = files();
  expect(await run("client", "old.js", "--out", "client.ts")).toMatchObject({ status: 0 });
  await expectTypes(`${read("client.ts")}
    type Post = paths["/"]["post"];
    const status: Status = "done";
    export const body: NonNullable<Post["requestBody"]>["content"]["application/json"] = { status };
    // @ts-expect-error
    body.status = "closed";
    export const sent: Post["responses"][200]["content"]["application/json"] = { tier: "one to come", counts: {} };
  `);
});
