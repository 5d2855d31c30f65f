// A JSON Schema pattern has no flags, and is read as if it had `u`. One that would then mean something else is left out.

/** Without `u`, these are other characters, or two halves of one. */
const READ_DIFFERENTLY = /\\[pPu]\{|\\u[dD][89a-fA-F]|[\ud800-\udfff]/;

/** An escape, a class or a dot, and then `*` or `+` if one follows. */
const ATOM = /(\\.|\[(?:\\.|[^\]\\])*\]|\.)([*+]?)/gs;

/** Whether an atom takes half of an emoji. Without `u`, it then counts the emoji as two characters. */
const takesHalf = (atom: string) => /^(\[|\.|\\[DSW])/.test(atom) && new RegExp(atom).test("\ud83d");

function dependsOnUnicode(source: string): boolean {
  if (READ_DIFFERENTLY.test(source)) return true;
  return Array.from(source.matchAll(ATOM)).some(([, atom = "", unbounded]) => !unbounded && takesHalf(atom));
}

/** The pattern as JSON Schema writes it, if it can. */
export function portableSource({ source, flags }: RegExp): string | undefined {
  if (/[imsv]/.test(flags) || (!flags.includes("u") && dependsOnUnicode(source))) return undefined;
  try {
    return new RegExp(source, "u").source;
  } catch {
    return undefined;
  }
}
