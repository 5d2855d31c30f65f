import { spawn } from "node:child_process";
import { once } from "node:events";
import { onTestFinished } from "vitest";
import { send, waitFor } from "./http.ts";

// Moves every server to a free port on loopback, whatever the program asks for, and tells the test which.
const FREE_PORT = `
  import { Server } from "node:net";
  const { listen } = Server.prototype;
  Server.prototype.listen = function () {
    return listen.call(this, 0, "127.0.0.1", () => console.log("[port " + this.address().port + "]"));
  };`;

/** Runs Node until the program listens or ends. It is stopped when the test ends. */
export async function runProgram(args, { env, cwd, anyPort = true } = {}) {
  const preload = anyPort ? ["--import", `data:text/javascript,${encodeURIComponent(FREE_PORT)}`] : [];
  const child = spawn(process.execPath, [...preload, ...args], { cwd, env: { ...process.env, NO_COLOR: "1", ...env } });
  onTestFinished(() => void child.kill("SIGKILL"));
  const program = { output: "", status: undefined };
  const exited = once(child, "close").then(([code, signal]) => {
    program.status = code ?? signal;
    return program.status;
  });
  for (const stream of [child.stdout, child.stderr]) {
    stream.on("data", (chunk) => {
      program.output += chunk;
    });
  }
  const portOf = () => (anyPort ? /\[port (\d+)\]/ : /http:\/\/127\.0\.0\.1:(\d+)/).exec(program.output)?.[1];
  await waitFor(() => program.status !== undefined || portOf());
  const port = portOf() && Number(portOf());
  return Object.assign(program, {
    port,
    call(path, options) {
      // With no port, the request would go to whatever listens on port 80.
      if (!port) throw new Error(`The program is not listening. It printed:\n${program.output}`);
      return send(port, path, options);
    },
    printed: (text) => waitFor(() => program.output.includes(text)),
    stop: () => child.kill("SIGTERM") && exited,
  });
}

/** The TypeScript blocks of a Markdown page. */
export const blocksOf = (markdown) => [...markdown.matchAll(/^```ts\n(.*?)^```$/gms)].map(([, code]) => code);
