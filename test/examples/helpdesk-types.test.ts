import { expect, test } from "vitest";
import { typecheck } from "../support/typecheck.ts";

test("the tests that call the helpdesk fit its generated types", async () => {
  const source = `import "../../test/examples/helpdesk-client.test.ts";
    import "../../test/examples/helpdesk-changes.test.ts";`;
  const compilerOptions = { allowImportingTsExtensions: true };
  expect(await typecheck(source, { compilerOptions })).toEqual({ ok: true, output: "" });
});
