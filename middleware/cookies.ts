import { repairLatin1 } from "../src/encoding/index.ts";
import {
  appendHeader,
  type Context,
  checkOptions,
  type Middleware,
  rules,
  SetupError,
  shown,
} from "../src/http/index.ts";
import { COOKIE_OPTIONS, type CookieOptions, isCookieName, whyDropped } from "./cookie-rules.ts";
import { isSameSignature, signatureOf } from "./hashing.ts";
import loadCookie from "./load-cookie.cjs";

type Secret = string | Uint8Array;

export interface CookiesOptions {
  /** The secret that signs cookies: 16 random bytes or more. In a list, the first signs, and each is accepted. */
  readonly secret?: Secret | readonly Secret[] | undefined;
  /** The default of each cookie's `secure`. `true` unless given; `false` is for a service on plain HTTP. */
  readonly secure?: boolean | undefined;
}

/** What `cookies()` puts in `c.cookies`. */
export interface Cookies {
  /** Reads a cookie from the request. With `signed`, a cookie with a wrong signature counts as absent. */
  get(name: string, options?: Pick<CookieOptions, "signed">): string | undefined;
  /** Adds a cookie to the response. Throws if a browser would drop the cookie. */
  set(name: string, value: string, options?: CookieOptions): void;
  /** Tells the browser to forget a cookie. Give the `path` and `domain` that it was set with. */
  delete(name: string, options?: CookieOptions): void;
}

interface Settings {
  readonly codec: ReturnType<typeof loadCookie>;
  readonly secrets: readonly Secret[];
  readonly secure: boolean;
}

const STRONG_SECRET_BYTES = 16;
const MAKE_A_SECRET = "Make one with: openssl rand -base64 32";

const isSecret = (value: unknown) => (typeof value === "string" || value instanceof Uint8Array) && value.length > 0;

/** The error messages leave out what was given, which may be a secret. */
function toSecrets(given: CookiesOptions["secret"]): Secret[] {
  if (given === undefined) return [];
  const secrets = [given].flat();
  if (secrets.length === 0 || !secrets.every(isSecret)) {
    const message = `cookies: secret must be a string or Buffer that is not empty, or a list of those. ${MAKE_A_SECRET}`;
    throw new SetupError("invalid_option", message);
  }
  if (secrets.some((secret) => Buffer.byteLength(secret) < STRONG_SECRET_BYTES)) {
    const message = `cookies: a secret of under ${STRONG_SECRET_BYTES} bytes can be guessed from one signed cookie. ${MAKE_A_SECRET}`;
    process.emitWarning(message, { code: "ENUMUX_WEAK_SECRET" });
  }
  return secrets;
}

/** A cookie that a script set is sent as UTF-8, but its neighbour in the header may not be, so each is repaired alone. */
const asUtf8 = (header: string): string => header.replace(/[\x80-\xff]+/g, repairLatin1);

class RequestCookies implements Cookies {
  readonly #c: Context;
  readonly #settings: Settings;
  #received: Record<string, string | undefined> | undefined;

  constructor(c: Context, settings: Settings) {
    this.#c = c;
    this.#settings = settings;
  }

  get(name: string, options: Pick<CookieOptions, "signed"> = {}): string | undefined {
    // A misspelt `signed` would let a forged value through.
    checkOptions<CookieOptions>("c.cookies.get", options, COOKIE_OPTIONS);
    this.#received ??= this.#settings.codec.parseCookie(asUtf8(this.#c.req.headers.cookie ?? ""));
    const text = this.#received[name];
    if (!options.signed) return text;
    const dot = text?.lastIndexOf(".") ?? -1;
    const secrets = this.#secrets();
    if (text === undefined || dot < 0) return undefined;
    const [value, signature] = [text.slice(0, dot), text.slice(dot + 1)];
    const isGenuine = secrets.some((secret) => isSameSignature(signature, signatureOf(`${name}=${value}`, secret)));
    return isGenuine ? value : undefined;
  }

  set(name: string, value: string, options: CookieOptions = {}): void {
    checkOptions("c.cookies.set", options, COOKIE_OPTIONS);
    if (typeof value !== "string") {
      throw new TypeError(`The value of the cookie ${shown(name)} must be a string, but is of type ${typeof value}.`);
    }
    if (/\p{Surrogate}/u.test(value)) {
      throw new TypeError(`The value of the cookie ${shown(name)} holds half of a character. Was it cut short?`);
    }
    const text = options.signed ? `${value}.${signatureOf(`${name}=${value}`, this.#secrets()[0])}` : value;
    this.#send(name, text, options);
  }

  delete(name: string, options: CookieOptions = {}): void {
    checkOptions("c.cookies.delete", options, COOKIE_OPTIONS);
    this.#send(name, "", { ...options, maxAge: 0, expires: new Date(0) });
  }

  #secrets(): [Secret, ...Secret[]] {
    const [first, ...older] = this.#settings.secrets;
    if (first === undefined) throw new TypeError("A signed cookie needs a secret. Pass one: cookies({ secret }).");
    return [first, ...older];
  }

  #send(name: string, text: string, options: CookieOptions): void {
    if (!isCookieName(name)) {
      throw new TypeError(`A cookie's name is visible ASCII with no space, "=" or ";", not ${shown(name)}.`);
    }
    const { path = "/", httpOnly = true, sameSite = "lax", secure = this.#settings.secure } = options;
    const attributes = { ...options, path, httpOnly, sameSite, secure };
    const value = encodeURIComponent(text);
    const why = whyDropped(name, value, attributes);
    if (why) throw new TypeError(`A browser would drop the cookie ${shown(name)}: ${why}.`);
    const line = this.#settings.codec.stringifySetCookie({ ...attributes, name, value }, { encode: String });
    appendHeader(this.#c, "set-cookie", line);
  }
}

/** Adds `c.cookies`, which reads the request's cookies and sets the response's, with safe defaults. */
export function cookies(options: CookiesOptions = {}): Middleware<{ readonly cookies: Cookies }> {
  // A string here is the secret, which `checkOptions` would show in its message.
  if (typeof options === "string") {
    throw new SetupError("invalid_option", "cookies: expected an object of options, as in cookies({ secret }).");
  }
  checkOptions("cookies", options, { secret: ["checked by toSecrets", () => true], secure: rules.boolean });
  if ("secret" in options && options.secret === undefined) {
    const message = `cookies: secret is undefined, as from an unset variable, so a signed cookie will fail. ${MAKE_A_SECRET}`;
    process.emitWarning(message, { code: "ENUMUX_WEAK_SECRET" });
  }
  const settings = { codec: loadCookie(), secrets: toSecrets(options.secret), secure: options.secure ?? true };
  return (next) => (c) => next(c.extend({ cookies: new RequestCookies(c, settings) }));
}
