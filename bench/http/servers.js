// Who is measured. A server is `{ name, label, file, node, flags }`: the binary `node` runs the file with those flags.

import { copyFileSync, mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { startServer } from "../lib/children.js";
import { onServerCore } from "../lib/machine.js";
import { baseCheckout, ROOT, temporaryProject } from "../lib/project.js";

const BENCH = join(ROOT, "bench");

export const LABELS = {
  bare: "bare",
  tuned: "bare, tuned",
  enumux: "enumux",
  nocodegen: "enumux, no code generation",
  fastify: "Fastify",
  hono: "Hono",
  express: "Express",
};

const fileOf = (name) => join(BENCH, `servers/${name}.js`);

/** The servers that run another's file, with flags for Node. */
const VARIANTS = { nocodegen: { file: fileOf("enumux"), flags: ["--disallow-code-generation-from-strings"] } };

/** Gives a copy of servers/enumux.js in a folder where the name "enumux" leads to another checkout. */
function fileAgainst(checkout) {
  const folder = temporaryProject(checkout);
  mkdirSync(join(folder, "servers"));
  for (const shared of ["lib", "servers/shared"]) symlinkSync(join(BENCH, shared), join(folder, shared));
  const file = join(folder, "servers/enumux.js");
  copyFileSync(fileOf("enumux"), file);
  return file;
}

export function chooseServers({ servers, base, node = process.execPath }) {
  const chosen = servers.map((name) => ({ name, label: LABELS[name], file: fileOf(name), node, ...VARIANTS[name] }));
  return base ? [...chosen, { name: "base", label: "base", file: fileAgainst(baseCheckout(base)), node }] : chosen;
}

/** Starts one app of a server, on a free port. Its standard output is the null device unless asked for. */
export function launch({ node, file, flags = [] }, app, { nodeFlags = [], args = [], ...options } = {}) {
  return startServer(onServerCore([node, ...flags, ...nodeFlags, file, app, "0", ...args]), options);
}
