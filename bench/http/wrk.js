import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { start, temporaryFolder } from "../lib/children.js";
import { check } from "../lib/cli.js";
import { cpuSeconds, onLoadCore } from "../lib/machine.js";

export const CONNECTIONS = 50;

const PATIENCE_MS = 5000;
const SCRIPT = fileURLToPath(new URL("load.lua", import.meta.url));

function toRaw({ method, path, headers, body = "" }, host) {
  const lines = Object.entries({ host, ...headers }).map(([name, value]) => `${name}: ${value}\r\n`);
  return `${method} ${path} HTTP/1.1\r\n${lines.join("")}\r\n${body}\0`;
}

/** wrk takes no duration under a second, but it reports as usual when it is interrupted. */
async function runFor(ms, command) {
  const child = start(command, { stdout: "pipe" });
  let text = "";
  let timer;
  child.stdout.setEncoding("utf8").on("data", (chunk) => {
    text += chunk;
    if (text.includes("started")) timer ??= setTimeout(() => child.kill("SIGINT"), ms);
  });
  const status = await child.ended;
  clearTimeout(timer);
  check(status === 0, `wrk ended with ${status}:\n${text}${child.errors}`);
  return text;
}

/**
 * Gives a function that loads a server with a workload, and fails if wrk saw anything wrong. Its result has the `rate`
 * of requests, the server's `cpu` microseconds for one, the share of a core that it kept `busy`, and `p99` in ms.
 */
export function loader(wrk, depth) {
  const file = join(temporaryFolder(), "requests");
  return async function load(child, { requests, status }, { ms, exact = false }) {
    const { host } = new URL(child.url);
    writeFileSync(file, requests.map((sent) => toRaw(sent, host)).join(""));
    const flags = ["-t1", `-c${CONNECTIONS}`, `-d${Math.ceil(ms / 1000) + 1}s`, "--timeout", "30s", "-s", SCRIPT];
    const args = [file, `${depth}`, ...(exact ? [`${status}`] : [])];
    const cpuBefore = cpuSeconds(child.pid);
    const text = await runFor(ms, onLoadCore([wrk, ...flags, child.url, "--", ...args]));
    const cpu = cpuSeconds(child.pid) - cpuBefore;
    const seen = JSON.parse(text.trim().split("\n").at(-1));

    const failure = (what) => `${child.spawnargs.join(" ")}: wrk saw ${what}.\n${text}${child.errors}`;
    check(seen.broken + seen.late === 0, failure("broken connections or timeouts"));
    // By itself, wrk only counts the statuses from 400 up.
    const rejected = status >= 400 ? seen.requests : 0;
    check(seen.rejected === rejected && seen.unexpected === 0, failure(`statuses other than ${status}`));
    if (seen.requests === 0) {
      // A cold server, or one pause of the machine, can take up the whole of a short turn.
      check(ms < PATIENCE_MS, failure("no response"));
      return load(child, { requests, status }, { ms: ms * 2, exact });
    }
    const elapsed = seen.microseconds / 1e6;
    return {
      rate: seen.requests / elapsed,
      cpu: (cpu * 1e6) / seen.requests,
      busy: cpu / elapsed,
      p99: seen.p99 / 1000,
    };
  };
}
