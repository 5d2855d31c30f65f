import { test } from "vitest";
import { expectTypes } from "../support/typecheck.ts";
import { installedPaths } from "./installed.ts";

test("a package that exports its enums can emit declarations", async () => {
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
    { compilerOptions: { types: [], ...(await installedPaths()) } },
  );
});
