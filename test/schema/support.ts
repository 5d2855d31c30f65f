import { defineEnum, defineFlags, EnumError } from "enumux/enum";
import { expect } from "vitest";

export const Status = defineEnum(
  "Status",
  {
    open: 1,
    inProgress: {
      id: 2,
      name: "in_progress",
      aliases: ["wip"],
      description: "Being worked on",
      labels: { de: "In Arbeit" },
      meta: { color: "amber" },
    },
    closed: 3,
  },
  { description: "Where a ticket stands" },
);

export const Perm = defineFlags("Perm", { none: 0, read: 1, write: 2, exec: 4, all: 7 });

/** The `EnumError` that a call throws. Fails the test if it throws anything else, or nothing. */
export function errorOf(call: () => unknown): EnumError {
  try {
    call();
  } catch (error) {
    expect(error).toBeInstanceOf(EnumError);
    return error as EnumError;
  }
  return expect.unreachable("The call did not throw.");
}

/** `member_0`, `member_1` and so on. */
export const numbered = (count: number) => Array.from({ length: count }, (_, i) => `member_${i}`);

/** The members as one line: `red=1 green=2`. */
export const pairs = ({ members }: { members: readonly { name: string; id: number }[] }) =>
  members.map(({ name, id }) => `${name}=${id}`).join(" ");
