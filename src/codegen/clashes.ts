import { fail, show } from "./error.ts";

/** Rejects two names that another system would spell alike. */
export function checkNoClashes(
  where: string,
  spellings: readonly (readonly [name: string, spelling: string])[],
  advice = "Rename one.",
): void {
  const owners = new Map<string, string>();
  for (const [name, spelling] of spellings) {
    const owner = owners.get(spelling);
    if (owner)
      fail("unsupported_export", `${show(owner)} and ${show(name)} are both ${spelling} in ${where}. ${advice}`);
    owners.set(spelling, name);
  }
}
