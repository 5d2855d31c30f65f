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

test("a service passes against the document that 0.2 wrote for it, and warns only of what 0.2 left out", async () => {
  const run = await folder().run("check", join(FIXTURES, "service.js"), "--clients", join(FIXTURES, "service.json"));
  expect(run).toEqual({
    status: 0,
    stdout: "Nothing that was compared breaks a client, but 1 place could not be compared. See the warnings above.\n",
    stderr: `enumux: warning: GET /variants, query "last4": not compared, since it is required, and the clients' document does not say whether it was (where by is "card").\n`,
  });
});

test("the helpdesk's document from 0.2 gives only the changes that were made", async () => {
  const run = await folder().run("check", HELPDESK, "--clients", join(FIXTURES, "helpdesk.json"), "--format", "json");
  expect(linesOf(run)).toEqual(HELPDESK_CHANGES);
});
