// The documents that release 0.2 wrote, against this release.

import { join } from "node:path";
import { expect, test } from "vitest";
import { folders, ROOT } from "../support.ts";
import { linesOf } from "./support.ts";

const folder = folders();
const FIXTURES = join(import.meta.dirname, "../fixtures/clients/0.2.0");
const HELPDESK = join(ROOT, "examples/helpdesk/contract.ts");

/**
 * What has really changed in the helpdesk since 0.2, as the check prints it. When a change to the helpdesk fails this
 * test, make sure that each new line is true of that change, and add it here.
 */
const HELPDESK_CHANGES = [];

test("a service passes in silence against the document that 0.2 wrote for it", async () => {
  const run = await folder().run("check", join(FIXTURES, "service.js"), "--clients", join(FIXTURES, "service.json"));
  expect(run).toEqual({ status: 0, stdout: "No breaking changes.\n", stderr: "" });
});

test("the helpdesk's document from 0.2 gives only the changes that were made", async () => {
  const run = await folder().run("check", HELPDESK, "--clients", join(FIXTURES, "helpdesk.json"), "--format", "json");
  expect(linesOf(run)).toEqual(HELPDESK_CHANGES);
});
