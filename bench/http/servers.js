import { fileURLToPath } from "node:url";
import { startServer } from "../lib/children.js";
import { onServerCore } from "../lib/machine.js";

export const LABELS = {
  bare: "bare",
  tuned: "bare, tuned",
  enumux: "enumux",
  fastify: "Fastify",
  hono: "Hono",
  express: "Express",
};

/** Starts one app of one file in servers/, on a free port. Its standard output is the null device unless asked for. */
export function launch(server, app, { nodeFlags = [], args = [], stdout } = {}) {
  const file = fileURLToPath(new URL(`../servers/${server}.js`, import.meta.url));
  return startServer(onServerCore([process.execPath, ...nodeFlags, file, app, "0", ...args]), { stdout });
}
