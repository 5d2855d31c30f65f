import { join } from "node:path";
import { expect, test } from "vitest";
import { folders } from "../support.ts";

const folder = folders();

test("a response leaves room for new members if it reaches an extensible enum, through any number of shapes", async () => {
  const { stdout } = await folder().run("client", join(import.meta.dirname, "../fixtures/clients/connected.js"));
  const open = Array.from(stdout.matchAll(/Fetched<\{\s*"application\/json": (\w+);/g), ([, name]) => name);
  expect(open).toEqual(["Post", "Team", "User"]);
});
