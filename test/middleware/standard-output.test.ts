import { spawn } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, onTestFinished, test } from "vitest";
import { runProgram } from "../support/program.ts";

const program = (code) => [
  "--input-type=module",
  "--eval",
  `import { currentLogger } from "enumux/middleware";
  const log = currentLogger();
  const burst = (name, count) => { for (let i = 0; i < count; i++) log.info(name + i); };
  ${code}`,
];
const messages = (output) => [...output.matchAll(/"msg":"(\w+)"/g)].map(([, message]) => message);
const burst = (name, count) => Array.from({ length: count }, (_, i) => name + i);

test.each([
  ["process.exit()", "process.exit()"],
  ["an uncaught error", 'throw new Error("boom")'],
  ["SIGKILL in the next turn", 'setImmediate(() => process.kill(process.pid, "SIGKILL"))'],
])("the default logger has written every line, in order, by %s", async (_, ending) => {
  const { output } = await runProgram(program(`burst("a", 200); ${ending}`));
  expect(messages(output)).toEqual(burst("a", 200));
});

test("it writes the lines of an exit handler", async () => {
  const { output } = await runProgram(program('process.on("exit", () => burst("a", 3));'));
  expect(messages(output)).toEqual(burst("a", 3));
});

test("a reader that has gone does not end the process", async () => {
  const code = 'process.stdin.resume().on("end", () => { burst("a", 3); setTimeout(() => burst("b", 3), 5); });';
  const child = spawn(process.execPath, program(code));
  await once(child.stdout.destroy(), "close");
  child.stdin.end();
  expect(await once(child, "exit")).toEqual([0, null]);
});

describe("at exit, with a reader that is behind", () => {
  const code = 'burst("a", 3000); log.fatal("last"); burst("b", 3000); process.exit(1);';
  async function behind() {
    const child = spawn(process.execPath, program(`console.error("writing"); ${code}`));
    onTestFinished(() => void child.kill("SIGKILL"));
    const exited = once(child, "exit");
    await once(child.stderr, "data");
    await sleep(200);
    return { child, exited };
  }

  test("every line arrives", async () => {
    const { child, exited } = await behind();
    expect(messages((await child.stdout.toArray()).join(""))).toEqual([
      ...burst("a", 3000),
      "last",
      ...burst("b", 3000),
    ]);
    expect(await exited).toEqual([1, null]);
  });

  test("the exit goes on when the reader goes", async () => {
    const { child, exited } = await behind();
    child.stdout.destroy();
    expect(await exited).toEqual([1, null]);
  });
});

test("an error that a program logs on the default logger has no credentials either", async () => {
  const code = 'log.error({ err: Object.assign(new Error("x"), { code: "E1", config: { auth: "s3cr3t" } }) });';
  const { output } = await runProgram(program(code));
  expect(JSON.parse(output).err).toEqual({ type: "Error", message: "x", stack: expect.any(String), code: "E1" });
});

test("a program that has replaced process.stdout.write gets the lines there", async () => {
  const code = 'process.stdout.write = (text) => process.stderr.write(text.replaceAll("a", "b")); burst("a", 2);';
  expect(messages((await runProgram(program(code))).output)).toEqual(burst("b", 2));
});

test.skipIf(process.platform === "win32")("three processes that share a slow pipe tear no line", async () => {
  const code = 'for (let i = 0; i < 1000; i++) log.info({ pad: "é".repeat(i % 200) }, "a" + i);';
  // The shell makes a real pipe, where Node would make a socket. `dd` empties it in small pieces.
  const script = '{ "$@" & "$@" & "$@" & wait; } | dd bs=128';
  const child = spawn("sh", ["-c", script, "sh", process.execPath, ...program(code)]);
  const lines = Buffer.concat(await child.stdout.toArray())
    .toString()
    .trimEnd()
    .split("\n");
  expect(lines.filter((line) => !/^\{"level":30,[^{}]*"pad":"é*","msg":"a\d+"\}$/.test(line))).toEqual([]);
  expect(lines).toHaveLength(3000);
});

test("a line that is longer than a pipe's atomic size arrives whole, in its place", async () => {
  const { output } = await runProgram(program('burst("a", 2); log.info("b".repeat(10_000)); burst("c", 2);'));
  expect(messages(output)).toEqual([...burst("a", 2), "b".repeat(10_000), ...burst("c", 2)]);
});
