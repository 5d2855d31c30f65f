// Origins, as requests show them and as options list them.

import { SetupError } from "../../routing/index.ts";
import { either, type Rule, rules } from "../setup/options.ts";

const ORIGIN = /^[a-z][a-z\d+.-]*:\/\/[^/\s*?#@]+$/i;

/**
 * An origin as a browser sends it: in lower case and ASCII, and with no default port. It is `undefined` for a text that
 * is more or less than an origin.
 */
function toOrigin(text: string): string | undefined {
  if (!ORIGIN.test(text) || !URL.canParse(text)) return undefined;
  const { origin } = new URL(text);
  // URL knows no origin for the scheme of an app or an extension, such as capacitor://localhost.
  return origin === "null" ? text.toLowerCase() : origin;
}

/** Whether a page's origin names this host and port. */
export function isOriginOf(origin: string, authority: string | undefined): boolean {
  // TLS may end at a proxy, so the scheme is taken from the origin. It tells which port is the default.
  const scheme = /^https?:\/\//i.exec(origin)?.[0];
  const own = scheme && toOrigin(`${scheme}${authority ?? ""}`);
  return own !== undefined && own === toOrigin(origin);
}

/** The origins of an option, as browsers send them. It throws on an entry that is no origin. */
export function toOrigins(owner: string, entries: readonly string[]): ReadonlySet<string> {
  const origins = entries.map((entry) => {
    const origin = toOrigin(entry);
    if (origin) return origin;
    const message = `${owner}: "${entry}" is not an origin, such as "https://app.example", with no path.`;
    throw new SetupError("invalid_option", message);
  });
  return new Set(origins);
}

type OriginTest<C> = (origin: string, c: C) => boolean;

/** The rule for an `origin` option: one origin, a list of them, or a test. */
export const ORIGINS: Rule = either(rules.string, rules.strings, rules.function);

/** The test that an `origin` option stands for, or `undefined` if any origin will do. */
export function toOriginTest<C>(
  owner: string,
  given: string | readonly string[] | OriginTest<C>,
): OriginTest<C> | undefined {
  if (typeof given === "function") return given;
  const entries = [given].flat();
  if (entries.includes("*")) return undefined;
  const origins = toOrigins(owner, entries);
  return (origin) => origins.has(origin);
}
