// Paths are matched in canonical form: every segment decoded once, with only "%" and "/" left escaped.
// So "/%61/b%2Fc" is "/a/b%2Fc", a raw slash always parts two segments, and most paths are canonical as they arrive.

/** A request target, taken apart. */
export interface Target {
  /** The host of an absolute-form target. */
  readonly authority: string | undefined;
  readonly path: string;
  /** The query with its "?", or "". */
  readonly search: string;
}

/** A path that needed work before it could be matched. */
interface ReadPath {
  /** The clean path in canonical form. A segment that cannot be decoded is kept as text. */
  readonly canonical: string;
  /** The clean path as a client must send it. */
  readonly clean: string;
  readonly verdict: "clean" | "unclean" | "bad";
}

const NEEDS_WORK = /[%\\#\u0080-\uffff]|\/[/.]/;
const ABSOLUTE = /^[a-z][a-z\d+.-]*:\/\/(?:[^/?]*@)?([^/?]*)/i;

export function splitTarget(url: string): Target {
  const absolute = url[0] === "/" ? null : ABSOLUTE.exec(url);
  const rest = absolute ? url.slice(absolute[0].length) : url;
  const mark = rest.indexOf("?");
  return {
    authority: absolute?.[1],
    path: (mark < 0 ? rest : rest.slice(0, mark)) || "/",
    search: mark < 0 ? "" : rest.slice(mark),
  };
}

/** A host as routes name it: in lower case, with no port or final dot. */
export const hostOf = (authority: string): string => authority.toLowerCase().replace(/\.?(?::\d*)?$/, "");

/** Whether a path is clean and canonical as it stands. */
export const isPlain = (path: string): boolean => path[0] === "/" && !NEEDS_WORK.test(path);

const escapeSeparators = (text: string) => text.replaceAll("%", "%25").replaceAll("/", "%2F");

/** The canonical form of one segment, or `undefined` if it has a bad escape. */
export function canonicalSegment(segment: string): string | undefined {
  if (!segment.includes("%")) return segment;
  try {
    return escapeSeparators(decodeURIComponent(segment));
  } catch {
    return undefined;
  }
}

/** Escapes the bytes, one to a character as Node gives them, that a URL must not hold raw. */
export const escapeBytes = (text: string): string =>
  text.replace(/[^!-[\]-~]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`);

/** Escapes, as UTF-8, the characters that a URL must not hold raw. Escapes that are there stay as they are. */
export const escapeText = (text: string): string =>
  text.replace(/[^!-[\]-~]+/g, (run) => encodeURI(run.replace(/\p{Surrogate}/gu, "\ufffd")));

/** Decodes a path and drops its empty and dot segments. */
export function readPath(path: string): ReadPath {
  const parts = escapeBytes(path).split("/").slice(1);
  const kept: [sent: string, canonical: string][] = [];
  let bad = path[0] !== "/" || path.includes("#");
  let unclean = false;
  parts.forEach((part, i) => {
    const segment = canonicalSegment(part);
    const last = i === parts.length - 1;
    bad ||= segment === undefined;
    if (segment === "." || segment === ".." || (segment === "" && !last)) {
      unclean = true;
      if (segment === "..") kept.pop();
      if (last) kept.push(["", ""]);
    } else {
      kept.push([part, segment ?? escapeSeparators(part)]);
    }
  });
  return {
    canonical: `/${kept.map(([, canonical]) => canonical).join("/")}`,
    clean: `/${kept.map(([sent]) => sent).join("/")}`,
    verdict: bad ? "bad" : unclean ? "unclean" : "clean",
  };
}

/** Whether a decoded wildcard value has a `..` segment. A backslash counts, since it parts segments on Windows. */
export const climbs = (value: string): boolean => /(?:^|[/\\])\.\.(?:$|[/\\])/.test(value);

/** The same path with its trailing slash added or dropped. */
export const toggleSlash = (path: string): string => (path.endsWith("/") ? path.slice(0, -1) || "/" : `${path}/`);
