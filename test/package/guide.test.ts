// Follows docs/guide.md in an empty folder. A `typescript` block is the file that its first line names, an `sh` block must
// succeed, and a `console` block shows what its commands print, with "…" for any text.

import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, inject, test } from "vitest";
import { runProgram } from "../support/program.ts";
import { SLOW, sh } from "./support.ts";

const { temp, tarball } = inject("packed");
const folder = join(temp, "guide");

function pattern(shown) {
  const parts = shown.split("…").map((part) => part.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&"));
  return new RegExp(`^${parts.join(".*")}$`, "s");
}

async function expectTranscript(text) {
  const env = { DATA_DIR: "data", PORT: "0" };
  const server =
    text.includes("$ curl") && (await runProgram(["--import", "tsx", "main.ts"], { cwd: folder, env, anyPort: false }));
  for (const [, command, shown] of text.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)) {
    const output = await sh(folder, "sh", "-c", `${command.replace(":3000", `:${server.port}`)} 2>&1 || true`);
    expect(output.trim(), command).toMatch(pattern(shown.trim()));
  }
  if (server) expect(await server.stop()).toBe(0);
}

test("the guide works from an empty folder", { timeout: SLOW }, async () => {
  mkdirSync(folder);
  cpSync(tarball, join(folder, basename(tarball)));
  const blocks = [...readFileSync("docs/guide.md", "utf8").matchAll(/^```(\w+)\n(.*?)^```$/gms)];
  expect(new Set(blocks.map(([, language]) => language))).toEqual(new Set(["sh", "typescript", "console"]));
  for (const [, language, text] of blocks) {
    if (language === "typescript") writeFileSync(join(folder, /^\/\/ (\S+)/.exec(text)[1]), text);
    else if (language === "sh") await sh(folder, "sh", "-ec", text);
    else await expectTranscript(text);
  }
});
