// The rules for a valid cookie. A browser drops an invalid cookie without telling the server, so they are checked here.

import { types } from "node:util";
import { oneOf, type Rule, rules } from "../src/http/index.ts";

export interface CookieOptions {
  /** Adds a signature, which `get(name, { signed: true })` checks. The value stays readable. */
  readonly signed?: boolean | undefined;
  /** Its lifetime in seconds. With neither this nor `expires`, it lasts until the browser closes. */
  readonly maxAge?: number | undefined;
  readonly expires?: Date | undefined;
  /** `/`, unless given. */
  readonly path?: string | undefined;
  /** Shares it with this domain and all its subdomains. Unless given, only the host that set it gets it. */
  readonly domain?: string | undefined;
  /** Hides it from scripts. `true`, unless given. */
  readonly httpOnly?: boolean | undefined;
  /** Restricts it to HTTPS. The default is the `secure` option of `cookies()`. */
  readonly secure?: boolean | undefined;
  /** `"lax"`, unless given. */
  readonly sameSite?: "strict" | "lax" | "none" | undefined;
  /** Keeps a separate cookie for each site that embeds this one. */
  readonly partitioned?: boolean | undefined;
  /** Which cookies Chromium keeps when a site has too many. */
  readonly priority?: "low" | "medium" | "high" | undefined;
}

/** The limits of RFC 6265bis, in bytes: on a name and its value together, and on one attribute. */
const MAX_PAIR = 4096;
const MAX_ATTRIBUTE = 1024;

export const isCookieName = (name: unknown): boolean => typeof name === "string" && /^[!-:<>-~]+$/.test(name);

const attribute = (expected: string, pattern: RegExp): Rule => [
  `${expected}, of up to ${MAX_ATTRIBUTE} bytes`,
  (value) => typeof value === "string" && value.length <= MAX_ATTRIBUTE && pattern.test(value),
];

export const COOKIE_OPTIONS: Record<keyof CookieOptions, Rule> = {
  signed: rules.boolean,
  maxAge: ["a whole number of seconds", Number.isSafeInteger],
  // A browser reads a year of four digits at most, and none before 1601.
  expires: [
    "a Date in the years 1601 to 9999",
    (date) => types.isDate(date) && date.getUTCFullYear() >= 1601 && date.getUTCFullYear() <= 9999,
  ],
  path: attribute('a path as it is in a URL, which starts with "/" and has no ";"', /^\/[!-:=?-~]*$/),
  domain: attribute('a domain in ASCII with no scheme or port, such as "example.com"', /^[a-z\d.-]*$/i),
  httpOnly: rules.boolean,
  secure: rules.boolean,
  sameSite: oneOf("strict", "lax", "none"),
  partitioned: rules.boolean,
  priority: oneOf("low", "medium", "high"),
};

/** Why a browser would drop a cookie, if it would. `value` is as it is sent, and `options` have their defaults. */
export function whyDropped(name: string, value: string, options: CookieOptions): string | undefined {
  const size = name.length + value.length;
  if (size > MAX_PAIR) {
    return `its name and encoded value take ${size} bytes, and the limit is ${MAX_PAIR}. Keep the data on the server`;
  }
  if (!options.secure) {
    const prefix = /^__(?:secure|host|http)-/i.exec(name)?.[0];
    if (prefix) return `a name that starts with ${prefix} needs secure: true`;
    if (options.sameSite === "none") return 'sameSite: "none" needs secure: true';
    if (options.partitioned) return "partitioned needs secure: true";
  }
  if (/^__host-/i.test(name) && (options.path !== "/" || options.domain)) {
    return 'a name that starts with __Host- needs the path "/" and no domain';
  }
  if (/^__(?:host-)?http-/i.test(name) && !options.httpOnly) {
    return "a name that starts with __Http- or __Host-Http- needs httpOnly: true";
  }
  return undefined;
}
