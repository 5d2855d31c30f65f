// Runs nginx on the example's configuration, in a folder of its own.

import { once } from "node:events";
import { chmodSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { start, stop, temporaryFolder } from "../lib/children.js";
import { check } from "../lib/cli.js";
import { request } from "../lib/request.js";

const EXAMPLE = new URL("../../examples/nginx/nginx.conf", import.meta.url);

/** nginx cannot pick a port and tell which, so one is found for it. */
async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

function configuration(port, [first, second]) {
  const changes = {
    "listen 8080;": `listen 127.0.0.1:${port};`,
    "server 127.0.0.1:3001 ": `server 127.0.0.1:${first} `,
    "server 127.0.0.1:3002 ": `server 127.0.0.1:${second} `,
  };
  return Object.entries(changes).reduce(
    (text, [from, to]) => {
      check(text.includes(from), `examples/nginx/nginx.conf no longer has "${from}".`);
      return text.replace(from, to);
    },
    readFileSync(EXAMPLE, "utf8"),
  );
}

export async function startBalancer(nginx, upstreamPorts) {
  const folder = temporaryFolder();
  // Under root, the workers run as another user.
  chmodSync(folder, 0o755);
  const port = await freePort();
  const file = join(folder, "nginx.conf");
  writeFileSync(file, configuration(port, upstreamPorts));
  const child = start([nginx, "-p", folder, "-c", file, "-e", "stderr", "-g", "daemon off;"]);

  const url = `http://127.0.0.1:${port}`;
  for (let waits = 0; !(await request(url, { path: "/client", agent: false }).catch(() => {})); waits++) {
    check(child.exitCode === null && waits < 250, `nginx did not start:\n${child.errors}`);
    await sleep(20);
  }
  return { url, stop: () => stop(child), errorLog: () => readFileSync(join(folder, "error.log"), "utf8") };
}
