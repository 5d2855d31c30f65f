// A real PostgreSQL server for one test file: Debian's `postgresql`, or any whose `initdb` is on the PATH.

import { execFileSync } from "node:child_process";
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import pg from "pg";
import { afterAll, beforeAll, onTestFinished } from "vitest";
import { freePort } from "../support/free-port.ts";

const DEBIAN = "/usr/lib/postgresql";

function findPrograms() {
  const versions = existsSync(DEBIAN) ? readdirSync(DEBIAN).sort((a, b) => b - a) : [];
  const folders = [...process.env.PATH.split(delimiter), ...versions.map((version) => join(DEBIAN, version, "bin"))];
  const found = folders.find((folder) => existsSync(join(folder, "initdb")));
  if (!found) throw new Error(`These tests need PostgreSQL's initdb, under ${DEBIAN} or on the PATH.`);
  return found;
}

/** PostgreSQL does not run as root. */
function unprivilegedUser() {
  const idOf = (flag) => Number(execFileSync("id", [flag, "nobody"], { encoding: "utf8" }));
  return process.getuid() === 0 ? { uid: idOf("-u"), gid: idOf("-g") } : undefined;
}

/** A connection that ends with the test, and keeps what the server prints. */
async function connect(url) {
  const client = new pg.Client(url);
  await client.connect();
  onTestFinished(() => client.end());
  const printed = [];
  client.on("notice", ({ severity, message }) => printed.push(`${severity}: ${message}`));
  const rows = async (text, values) => (await client.query({ text, values, rowMode: "array" })).rows;
  return {
    rows,
    labels: async (type) => (await rows(`SELECT unnest(enum_range(NULL::${type}))::text`)).flat(),
    /** Runs a script, and gives its notices and warnings. */
    async run(sql) {
      printed.length = 0;
      await client.query(sql);
      return [...printed];
    },
  };
}

/** Runs a server on loopback until the file's tests end. The result makes a new database, and connects to it. */
export function postgresServer() {
  let port;
  let folder;
  let run;
  let databases = 0;

  beforeAll(async () => {
    const programs = findPrograms();
    const user = unprivilegedUser();
    folder = mkdtempSync(join(tmpdir(), "enumux-postgres-"));
    if (user) chownSync(folder, user.uid, user.gid);
    run = (name, ...args) => execFileSync(join(programs, name), ["-D", "data", ...args], { cwd: folder, ...user });
    run("initdb", "--username=postgres", "--auth=trust", "--encoding=UTF8", "--no-locale", "--no-sync");
    port = await freePort();
    run("pg_ctl", "--log=log", `--options=-h 127.0.0.1 -p ${port} -k '' -c fsync=off`, "start");
  });

  afterAll(() => {
    if (!folder) return;
    if (existsSync(join(folder, "data/postmaster.pid"))) run("pg_ctl", "--mode=immediate", "stop");
    rmSync(folder, { recursive: true });
  });

  return async () => {
    const urlOf = (database, role = "postgres") => `postgres://${role}@127.0.0.1:${port}/${database}`;
    const name = `test_${++databases}`;
    await (await connect(urlOf("postgres"))).run(`CREATE DATABASE ${name}`);
    return { ...(await connect(urlOf(name))), url: urlOf(name), connect: (role) => connect(urlOf(name, role)) };
  };
}
