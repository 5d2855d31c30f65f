// pattern = [host] "/" segment { "/" segment }
// segment = literal | "{" name "}" | "{" name "...}" | "{$}"        the last two only at the end
//
// A trailing slash is a last, empty literal: "/a/" and "/a/{$}" are both ["a", ""], and "/" is [""].
// A prefix has no trailing slash, so the prefixes "" and "/" have no segments at all.

import { canonicalSegment, hostOf } from "./path.ts";
import { SetupError } from "./setup-error.ts";

export type Segment =
  { readonly kind: "literal"; readonly value: string } | { readonly kind: "param" | "rest"; readonly name: string };

export interface Pattern {
  readonly host: string | undefined;
  /** The path as it was written. */
  readonly path: string;
  readonly segments: readonly Segment[];
}

export const NO_PREFIX: Pattern = { host: undefined, path: "", segments: [] };

/** All that is below a prefix. Its wildcard has no name, so it clashes with none and gives no param. */
export const BELOW: Pattern = { host: undefined, path: "/{...}", segments: [{ kind: "rest", name: "" }] };

const NAME = /^[\p{L}_][\p{L}\p{N}_-]*$/u;
const HOST = /^(?:[\w-]+(?:\.[\w-]+)*\.?|\[[\da-f:.]+\])$/i;

function rejectPattern(text: unknown, why: string): never {
  throw new SetupError("invalid_pattern", `The pattern ${JSON.stringify(text)} ${why}.`);
}

function parseSegment(text: string, part: string, last: boolean): Segment {
  if (part === "{$}" || part === "") {
    if (!last) rejectPattern(text, part ? 'has "{$}" before its end' : "has a doubled slash, which no clean path has");
    return { kind: "literal", value: "" };
  }
  const [, name, dots] = /^\{([^{}]*?)(\.\.\.)?\}$/.exec(part) ?? [];
  if (name !== undefined) {
    if (!NAME.test(name) || name === "__proto__") {
      rejectPattern(
        text,
        `has the wildcard "${part}": a name is letters, digits, "_" and "-", as in "{id}" or "{rest...}"`,
      );
    }
    if (dots && !last) rejectPattern(text, `has "${part}" before its end`);
    return { kind: dots ? "rest" : "param", name };
  }
  if (part.startsWith(":")) rejectPattern(text, `has "${part}": write "{${/\w+/.exec(part)?.[0] ?? "name"}}"`);
  if (part.startsWith("*")) rejectPattern(text, `has "${part}": write "{${/^\*(\w+)$/.exec(part)?.[1] ?? "rest"}...}"`);
  if (/[{}]/.test(part)) rejectPattern(text, `has "${part}": a wildcard fills its whole segment, as in "/{id}"`);
  if (/[?#]/.test(part)) rejectPattern(text, 'holds a query or a fragment: for the characters, write "%3F" and "%23"');
  const value = canonicalSegment(part) ?? rejectPattern(text, `has a bad escape in "${part}": for a "%", write "%25"`);
  if (value === "." || value === "..") rejectPattern(text, "has a dot segment, which no clean path has");
  return { kind: "literal", value };
}

export const wildcardsOf = ({ segments }: Pattern): string[] =>
  segments.flatMap((segment) => (segment.kind === "literal" ? [] : segment.name));

function checked(pattern: Pattern): Pattern {
  const names = wildcardsOf(pattern);
  const twice = names.find((name, i) => names.indexOf(name) < i);
  if (twice) throw new SetupError("duplicate_param", `"${pattern.path}" names two wildcards "${twice}". Rename one.`);
  return pattern;
}

function parse(text: string, isPrefix: boolean): Pattern {
  if (typeof text !== "string") rejectPattern(String(text), "is not a string");
  const method = /^([a-z]+)\s+\S/i.exec(text)?.[1];
  if (method) rejectPattern(text, `starts with a method: call ${method.toLowerCase()}() with the path alone`);
  const slash = text.indexOf("/");
  if (slash < 0 && !isPrefix) rejectPattern(text, `has no path: write "/${text}"`);
  const host = slash < 0 ? text : text.slice(0, slash);
  if (host && !HOST.test(host)) {
    rejectPattern(text, 'starts with neither "/" nor a host. A host is ASCII, with no scheme, port or wildcard');
  }
  const path = isPrefix ? text.slice(host.length).replace(/\/(\{\$\})?$/, "") : text.slice(host.length);
  if (isPrefix && /\/$|\.\.\.\}$/.test(path)) {
    rejectPattern(text, "cannot be a prefix: nothing can follow its last segment");
  }
  const parts = path.split("/").slice(1);
  const segments = parts.map((part, i) => parseSegment(text, part, i === parts.length - 1));
  return checked({ host: host ? hostOf(host) : undefined, path, segments });
}

export const parsePattern = (text: string): Pattern => parse(text, false);

/** Like a pattern, but it may be empty or a bare host, and a trailing slash is dropped. */
export const parsePrefix = (text: string): Pattern => parse(text, true);

/** A prefix followed by a pattern or another prefix. `/user` and `/` give `/user`. */
export function join(prefix: Pattern, tail: Pattern): Pattern {
  if (prefix.host && tail.host && prefix.host !== tail.host) {
    throw new SetupError(
      "host_conflict",
      `"${tail.host}${tail.path}" cannot stand under "${prefix.host}${prefix.path}": a route has one host.`,
    );
  }
  const host = prefix.host ?? tail.host;
  if (prefix.path && tail.path === "/") return { host, path: prefix.path, segments: prefix.segments };
  return checked({ host, path: prefix.path + tail.path, segments: [...prefix.segments, ...tail.segments] });
}
