// Writes the first log line of each turn of the event loop at once, and the rest together at the turn's end.
// pino's own destination writes 16 KB a turn at most, so on a busy server it falls ever further behind, in memory.
// What a slow reader has not taken waits here and not in `process.stdout`, which would drop it at exit.
// The queue belongs to the process, as standard output does, so that the lines of two muxes stay in order.

import { fstatSync, writeSync } from "node:fs";

const RETRY_MS = 5;
/** How long an exit waits for a reader that takes nothing. */
const PATIENCE_MS = 10_000;
/** PIPE_BUF: a pipe takes a write of up to this many bytes in one piece, or not at all. POSIX promises 512. */
const ATOMIC_BYTES = process.platform === "linux" ? 4096 : 512;

/** The later lines of this turn, or `undefined` if it has had none yet. */
let batch: string | undefined;
const backlog: Buffer[] = [];
let retry: NodeJS.Timeout | undefined;
let exiting = false;
let piped: boolean | undefined;

/** A closed pipe or a full disk loses the line, and must not end the process as well. */
function survive(error: unknown): void {
  if (error && !process.stdout.listenerCount("error")) process.stdout.once("error", () => {});
}

/** Node gives a child process a socket where a shell gives a pipe. */
function isPipe(fd: number): boolean {
  const stats = fstatSync(fd);
  return stats.isFIFO() || stats.isSocket();
}

/**
 * How many bytes to write at once to a pipe: the whole lines that it takes in one piece, or else the one long line. Cluster
 * workers share their standard output, and another worker's line could land in the middle of a larger write.
 */
function atomicLength(lines: Buffer): number {
  if (lines.length <= ATOMIC_BYTES) return lines.length;
  const lastEnd = lines.lastIndexOf("\n", ATOMIC_BYTES - 1);
  const end = lastEnd < 0 ? lines.indexOf("\n") : lastEnd;
  return end < 0 ? lines.length : end + 1;
}

/** Writes what the reader has room for, and tells whether it took anything. */
function writeBacklog(): boolean {
  let written = 0;
  let moved = false;
  try {
    const { fd } = process.stdout;
    piped ??= isPipe(fd);
    for (let rest = backlog[0]; rest; rest = backlog[written]) {
      const size = writeSync(fd, rest, 0, piped ? atomicLength(rest) : rest.length);
      moved = true;
      if (size < rest.length) backlog[written] = rest.subarray(size);
      else written++;
    }
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EAGAIN") written = backlog.length;
  }
  backlog.splice(0, written);
  return moved;
}

function drain(): void {
  // What `console.log` has left half written goes first.
  if (!process.stdout.writableLength) writeBacklog();
  if (!backlog.length || retry) return;
  retry = setTimeout(() => {
    retry = undefined;
    drain();
  }, RETRY_MS);
}

function send(text: string): void {
  const { stdout } = process;
  // A terminal never falls behind, a worker has no descriptor, and a test that has replaced `write` wants the lines.
  if (stdout.isTTY || stdout.fd === undefined || Object.hasOwn(stdout, "write")) {
    stdout.write(text, survive);
    return;
  }
  backlog.push(Buffer.from(text));
  if (!retry) drain();
}

function endTurn(): void {
  if (batch) send(batch);
  batch = undefined;
}

/** Blocks until the reader has every line, has gone, or has stalled. pino calls it after a fatal line. */
function flushSync(): void {
  endTurn();
  const idle = new Int32Array(new SharedArrayBuffer(4));
  for (let waited = 0; backlog.length && waited < PATIENCE_MS; waited += RETRY_MS) {
    if (writeBacklog()) waited = 0;
    if (backlog.length) Atomics.wait(idle, 0, 0, RETRY_MS);
  }
  if (exiting) backlog.length = 0;
}

function write(line: string): void {
  if (batch !== undefined) {
    batch += line;
    return;
  }
  send(line);
  if (exiting) {
    flushSync();
  } else {
    batch = "";
    setImmediate(endTurn);
  }
}

function onExit(): void {
  exiting = true;
  flushSync();
}

/** Standard output as a destination for pino. */
export function standardOutput(): { write(line: string): void; flushSync(): void } {
  if (!process.listeners("exit").includes(onExit)) process.prependListener("exit", onExit);
  return { write, flushSync };
}
