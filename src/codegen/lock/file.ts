import { isRecord } from "../../schema/index.ts";
import { fail, show } from "../error.ts";
import { readText } from "../files/files.ts";
import { ascending, lineOfConflict, lineOfJsonError, quote } from "../text.ts";

/** Raise this only for a change that older releases would misread, and keep reading every earlier version. */
const VERSION = 1;

export interface LockedMember {
  /** In decimal. */
  readonly id: string;
  readonly name: string;
  readonly aliases: readonly string[];
  /** Names and aliases that no member has any more. A project's older migrations may still use them. */
  readonly formerNames: readonly string[];
  /** No member has this id any more, but stored data may. */
  readonly retired: boolean;
}

export interface LockedEnum {
  readonly kind: "enum" | "flags";
  readonly members: readonly LockedMember[];
  /** Set only for enums that come from the code. The lock file does not record options. */
  readonly ignoreCase?: boolean | undefined;
}

/** By type name. */
export type Lock = ReadonlyMap<string, LockedEnum>;

const isText = (value: unknown): value is string => typeof value === "string";
const isTexts = (value: unknown): value is string[] => Array.isArray(value) && value.every(isText);

function toMember(value: unknown): LockedMember | undefined {
  if (!isRecord(value)) return undefined;
  const { id, name, aliases = [], formerNames = [], retired = false } = value;
  const isId = Number.isSafeInteger(id) || (isText(id) && /^-?\d+$/.test(id));
  if (!isId || !isText(name) || !isTexts(aliases) || !isTexts(formerNames)) return undefined;
  return typeof retired === "boolean"
    ? { id: `${BigInt(id as string)}`, name, aliases, formerNames, retired }
    : undefined;
}

export function parseLock(text: string, file?: string): Lock {
  const reject = (why: string, line?: number) =>
    fail("invalid_lock", `The lock file ${why}. Mend it, or restore it from version control.`, { file, line });
  const conflict = lineOfConflict(text);
  if (conflict) reject("has a merge conflict", conflict);
  let data: unknown;
  try {
    data = JSON.parse(text.replace(/^\ufeff/, " "));
  } catch (error) {
    reject("is not valid JSON", lineOfJsonError(text, error));
  }
  const { version, enums }: Record<string, unknown> = isRecord(data) ? data : {};
  if (typeof version === "number" && version > VERSION) {
    const message = `The lock file has format version ${version}, and this enumux reads up to ${VERSION}. Upgrade enumux.`;
    fail("newer_lock", message, { file });
  }
  if (version !== VERSION || !isRecord(enums)) return reject('lacks its "version" or "enums"');

  const toEnum = (typeName: string, value: unknown): LockedEnum => {
    if (!isRecord(value) || (value.kind !== "enum" && value.kind !== "flags") || !Array.isArray(value.members)) {
      return reject(`lacks the "kind" or "members" of ${show(typeName)}`);
    }
    const members = value.members.map(
      (member, i) => toMember(member) ?? reject(`has a malformed member, number ${i + 1} of ${show(typeName)}`),
    );
    return { kind: value.kind, members };
  };
  return new Map(Object.entries(enums).map(([typeName, value]) => [typeName, toEnum(typeName, value)]));
}

/** Unlike the functions that take the text of a lock file, this names the file in its errors. */
export const readLock = (file: string): Lock => parseLock(readText(file), file);

const formatTexts = (texts: readonly string[]) => `[${texts.toSorted().map(quote).join(", ")}]`;

function formatMember({ id, name, aliases, formerNames, retired }: LockedMember): string {
  const fields = [`"id": ${Number.isSafeInteger(Number(id)) ? id : `"${id}"`}`, `"name": ${quote(name)}`];
  if (aliases.length) fields.push(`"aliases": ${formatTexts(aliases)}`);
  if (formerNames.length) fields.push(`"formerNames": ${formatTexts(formerNames)}`);
  if (retired) fields.push('"retired": true');
  return `        { ${fields.join(", ")} }`;
}

/** One line a member, and everything sorted, so that a diff shows what changed and nothing else. */
export function formatLock(lock: Lock): string {
  const enums = [...lock]
    .sort(([a], [b]) => ascending(a, b))
    .map(([typeName, { kind, members }]) => {
      const lines = members.toSorted((a, b) => ascending(BigInt(a.id), BigInt(b.id))).map(formatMember);
      return `    ${quote(typeName)}: {\n      "kind": "${kind}",\n      "members": [\n${lines.join(",\n")}\n      ]\n    }`;
    });
  return `{\n  "version": ${VERSION},\n  "enums": {\n${enums.join(",\n")}\n  }\n}\n`;
}
