// Each folder here holds programs that were written against one release, and that passed on it. A release adds a
// folder and its checksum. No program is ever edited: if one fails, enumux is what has to change.

import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { promisify } from "node:util";
import { describe, expect, test } from "vitest";

const CHECKSUMS = {
  "0.1.0": "c841eba78674a8cd20c33294513b696ca3a614c2d1e99672e9bb90bc677b52e3",
  "0.2.0": "5e26a1cef8304735329847c2fe668738fe1a6e5c6d3e3a4f881407fe93a10eeb",
};

const node = (...args) => promisify(execFile)(process.execPath, args).catch((error) => error);
const QUIET = { stdout: "", stderr: "" };

test.each(["typescript", "typescript-7"])("every program compiles with %s", async (compiler) => {
  expect(await node(`node_modules/${compiler}/bin/tsc`, "-p", "test/compat")).toEqual(QUIET);
});

const releases = readdirSync("test/compat").filter((name) => /^\d/.test(name));

test("no release has lost its programs", () => {
  expect(releases).toEqual(Object.keys(CHECKSUMS));
});

describe.each(releases)("%s", (release) => {
  const files = readdirSync(`test/compat/${release}`)
    .sort()
    .map((name) => `test/compat/${release}/${name}`);

  test("its programs are unchanged", () => {
    const text = files.map((file) => readFileSync(file, "utf8").replaceAll("\r\n", "\n")).join("");
    expect(createHash("sha256").update(text).digest("hex")).toBe(CHECKSUMS[release]);
  });

  test.each(files)("%s runs, with no warning", async (file) => {
    expect(await node("--import", "tsx", file)).toEqual(QUIET);
  });
});
