import { cp, mkdir, mkdtemp, rm } from "node:fs/promises";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished, test } from "vitest";
import { expectTypes } from "../support/typecheck.ts";

const root = fileURLToPath(new URL("../..", import.meta.url));

test("a package that exports its enums can emit declarations", async () => {
  // Only from inside node_modules are the files behind `exports` out of a declaration's reach.
  await mkdir(join(root, ".scratch"), { recursive: true });
  const folder = await mkdtemp(join(root, ".scratch", "installed-"));
  onTestFinished(() => rm(folder, { recursive: true }));
  const installed = join(folder, "node_modules/enumux");
  for (const path of ["package.json", "dist/src/enum"])
    await cp(join(root, path), join(installed, path), { recursive: true });

  await expectTypes(
    `import { defineEnum, EnumCache, EnumRegistry } from "enumux/enum";
    export enum Native { A, B }
    export const enums = new EnumRegistry();
    export const Status = defineEnum("Status", { open: 1, done: { name: "closed", meta: { final: true } } });
    export const Perm = enums.defineFlags("Perm", { read: 1n });
    export const others = [defineEnum("Color", ["red"]), defineEnum("Level", Native), new EnumCache("Team")] as const;
    export const derived = [Status.omit("open"), Status.extend("More", ["new"]), Status.list().optional()] as const;
    export const { enum: names, members, idOf, nameOf, parse, "~standard": standard } = Status;
    export const { encode, decode, format } = Perm;
    export const rest = [Status.enum, Status.codec(), Status.member("closed"), enums.register(Status), enums.get("Perm")] as const;`,
    {
      compilerOptions: {
        types: [],
        declaration: true,
        rootDir: root,
        paths: { "enumux/enum": [join(installed, "dist/src/enum/public.d.ts")] },
      },
    },
  );
});
