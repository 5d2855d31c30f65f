// Follows docs/changing-an-enum.md, with two versions of one service running on one database at every step.

import { readFileSync } from "node:fs";
import { checkEnums, lockEnums, migrateEnums } from "enumux/codegen";
import { defineEnum } from "enumux/enum";
import { validate } from "enumux/middleware";
import { beforeEach, expect, test } from "vitest";
import { loggedMux, start } from "../../support/http.ts";
import { evaluate } from "../support.ts";
import { recipe, servePostgres } from "./support.ts";

const PAGE = "docs/changing-an-enum.md";
const { countTickets } = await recipe(PAGE, "countTickets");

let pool;
let lock;
beforeEach(async () => {
  ({ pool } = await servePostgres());
  lock = undefined;
});

/** Locks, migrates and starts one version of the service. */
async function deploy(Status, { taken = Status, fallback, acceptBreaking, rename } = {}) {
  lock = lockEnums([Status], lock, { acceptBreaking });
  await pool.query(migrateEnums([Status], "postgres", { rename, lock }));
  await pool.query('CREATE TABLE IF NOT EXISTS ticket (id serial, status "Status")');

  const { toDb, fromDb } = Status.codec("name", { fallback });
  const { mux } = loggedMux();
  mux.get("/tickets", async () => {
    const { rows } = await pool.query("SELECT status FROM ticket ORDER BY id");
    return rows.map(({ status }) => fromDb(status));
  });
  mux.with(validate({ body: { status: taken } })).post("/tickets", async (c) => {
    await pool.query("INSERT INTO ticket (status) VALUES ($1)", [toDb(c.input.body.status)]);
  });
  const call = await start(mux);
  return {
    add: async (status) => (await call("/tickets", { method: "POST", json: { status } })).status,
    count: (name) => countTickets(pool, Status, name),
    async list() {
      const { status, text } = await call("/tickets");
      return status === 200 ? JSON.parse(text) : status;
    },
  };
}

const status = (members) => defineEnum("Status", members);

test("an old process with a fallback keeps responding after a new one stores a new member", async () => {
  const Old = status({ open: 1, unknown: 0 });
  const [old, strict] = [await deploy(Old, { fallback: "unknown" }), await deploy(Old)];
  const next = await deploy(status({ open: 1, blocked: 2, unknown: 0 }));
  expect([await next.add("blocked"), await old.add("open"), await old.add("blocked")]).toEqual([204, 204, 400]);
  expect(await next.list()).toEqual(["blocked", "open"]);
  expect(await old.list()).toEqual(["unknown", "open"]);
  expect(await strict.list()).toBe(500);
});

test("with no fallback, a member is added in two deploys", async () => {
  const Next = status({ open: 1, blocked: 2 });
  const old = await deploy(status({ open: 1 }));
  const reader = await deploy(Next, { taken: Next.omit("blocked") });
  expect([await reader.add("blocked"), await reader.add("open"), await old.list()]).toEqual([400, 204, ["open"]]);
  const writer = await deploy(Next);
  expect([await writer.add("blocked"), await reader.list()]).toEqual([204, ["open", "blocked"]]);
});

const page = readFileSync(PAGE, "utf8");
const [Before, Taught, Swapped, After] = [...page.matchAll(/^\| (?:before|\d) \| `(.*?)` \|/gm)].map(([, member]) =>
  status(evaluate(`export default { open: 1, ${member} }`).default),
);

test("a rename by the page's steps fails no request and hides no row", async () => {
  const before = await deploy(Before);
  const taught = await deploy(Taught);
  expect([await before.add("wip"), await taught.add("wip")]).toEqual([204, 204]);
  expect([await before.list(), await taught.count("wip")]).toEqual([["wip", "wip"], 2]);

  const swapped = await deploy(Swapped);
  expect([await swapped.add("wip"), await taught.add("in_progress")]).toEqual([204, 204]);
  expect([await taught.list(), await swapped.list()]).toEqual([Array(4).fill("wip"), Array(4).fill("in_progress")]);
  expect([await taught.count("wip"), await swapped.count("in_progress")]).toEqual([4, 4]);

  await pool.query(/`(UPDATE ticket .*?)`/.exec(page)[1]);

  expect(checkEnums([After], lock)).toMatchObject([{ code: "name_removed" }]);
  const after = await deploy(After, { acceptBreaking: true });
  expect([await swapped.add("wip"), await after.add("wip")]).toEqual([204, 400]);
  expect([await after.list(), await after.count("in_progress")]).toEqual([Array(5).fill("in_progress"), 5]);
});

test.each([false, true])("a rename that skips the first step breaks old processes (--rename: %s)", async (rename) => {
  const before = await deploy(Before);
  const swapped = await deploy(Swapped, { rename });
  expect([await swapped.add("wip"), await before.list()]).toEqual([204, 500]);
});

test("a member is removed by the page's steps, and its id is not used again", async () => {
  const Deprecated = status({ open: 1, parked: { id: 2, deprecated: "Use closed." }, closed: 3 });
  const deprecated = await deploy(Deprecated);
  const rejecting = await deploy(Deprecated, { taken: Deprecated.omit("parked") });
  expect([await deprecated.add("parked"), await rejecting.add("parked")]).toEqual([204, 400]);
  expect(await rejecting.list()).toEqual(["parked"]);

  await pool.query("UPDATE ticket SET status = 'closed' WHERE status = 'parked'");
  const removed = await deploy(status({ open: 1, closed: 3 }), { acceptBreaking: true });
  expect([await rejecting.list(), await removed.list()]).toEqual([["closed"], ["closed"]]);
  expect(checkEnums([status({ open: 1, spam: 2, closed: 3 })], lock)).toMatchObject([{ code: "id_reused" }]);
});
