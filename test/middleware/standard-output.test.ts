import { spawn } from "node:child_process";
import { once } from "node:events";
import { expect, test } from "vitest";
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
