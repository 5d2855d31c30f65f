// Starts a server on a port or on a Unix socket, and says why when it cannot.

import { once } from "node:events";
import type { Server } from "node:http";
import { connect, type ListenOptions } from "node:net";

const PORT_HINTS: Record<string, string> = {
  EADDRINUSE: "the port is already in use. Stop the program that has it, or choose another port",
  EACCES: "this user may not use the port. Choose one above 1023",
  EADDRNOTAVAIL: "this machine has no such address",
};

const PATH_HINTS: Record<string, string> = {
  EADDRINUSE:
    "a program listens there, or a file that is no socket is there. Stop or remove it, or choose another path",
  // Node reports a missing folder as EACCES.
  EACCES: "its folder does not exist, or this user may not write there",
};

async function isAbandoned(path: string): Promise<boolean> {
  const probe = connect(path);
  try {
    await once(probe, "connect");
    return false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "ECONNREFUSED";
  } finally {
    probe.destroy();
  }
}

/** Removes the socket file of a process that was killed, which would otherwise keep its successor from starting. */
async function removeStale(path: string): Promise<void> {
  // Linux's abstract sockets have no file.
  if (path.startsWith("\0") || process.platform === "win32") return;
  const { lstatSync, rmSync } = await import("node:fs");
  const look = () => lstatSync(path, { throwIfNoEntry: false });
  const found = look();
  if (!found?.isSocket() || !(await isAbandoned(path))) return;
  // Another process that is starting may have put its own socket there meanwhile.
  if (look()?.ctimeMs === found.ctimeMs) rmSync(path, { force: true });
}

/** Rejects with Node's `code`. */
export async function listen(server: Server, { path, host, port }: ListenOptions): Promise<void> {
  try {
    if (path !== undefined) await removeStale(path);
    await once(path === undefined ? server.listen(port, host) : server.listen({ path }), "listening");
  } catch (cause) {
    const { code = "", message } = cause as NodeJS.ErrnoException;
    const why = (path === undefined ? PORT_HINTS : PATH_HINTS)[code] ?? message;
    const error = new Error(`Cannot listen on ${path ?? `${host}:${port}`}: ${why} (${code}).`, { cause });
    throw Object.assign(error, { code });
  }
}
