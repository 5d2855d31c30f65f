import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { output, temporaryFolder } from "../lib/children.js";
import { check } from "../lib/cli.js";
import { cpuSeconds, onLoadCore } from "../lib/machine.js";

export const CONNECTIONS = 50;
export const PIPELINING = 10;

const SCRIPT = fileURLToPath(new URL("load.lua", import.meta.url));

function toRaw({ method, path, headers, body = "" }, host) {
  const lines = Object.entries({ host, ...headers }).map(([name, value]) => `${name}: ${value}\r\n`);
  return `${method} ${path} HTTP/1.1\r\n${lines.join("")}\r\n${body}\0`;
}

/** Gives a function that loads a server with a workload for some seconds, and fails if wrk saw anything wrong. */
export function loader(wrk) {
  const file = join(temporaryFolder(), "requests");
  return async (child, { requests, status }, { seconds, depth = PIPELINING, exact = false }) => {
    const { host } = new URL(child.url);
    writeFileSync(file, requests.map((sent) => toRaw(sent, host)).join(""));
    const flags = ["-t1", `-c${CONNECTIONS}`, `-d${seconds}s`, "--timeout", "30s", "-s", SCRIPT];
    const args = [file, `${depth}`, ...(exact ? [`${status}`] : [])];
    const cpuBefore = cpuSeconds(child.pid);
    const text = await output(onLoadCore([wrk, ...flags, child.url, "--", ...args]));
    const cpu = cpuSeconds(child.pid) - cpuBefore;
    const seen = JSON.parse(text.trim().split("\n").at(-1));

    const fault = (what) => `${child.spawnargs.join(" ")}: wrk saw ${what}.\n${text}${child.errors}`;
    // A cold server may not finish one answer in a short warm-up, which is the only kind of run that is exact.
    check(exact || seen.requests > 0, fault("no answer"));
    check(seen.broken + seen.late === 0, fault("broken connections or timeouts"));
    // By itself, wrk only counts the statuses from 400 up.
    const refused = status >= 400 ? seen.requests : 0;
    check(seen.refused === refused && seen.unexpected === 0, fault(`statuses other than ${status}`));
    const elapsed = seen.microseconds / 1e6;
    return { rate: seen.requests / elapsed, p99: seen.p99 / 1000, busy: cpu / elapsed };
  };
}
