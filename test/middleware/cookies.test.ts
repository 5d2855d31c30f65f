import { createHmac } from "node:crypto";
import cookieParser from "cookie-parser";
import { HttpError, ServeMux } from "enumux";
import { cookies, fromConnect } from "enumux/middleware";
import express from "express";
import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { loggedMux, start, thrownBy } from "../support/http.ts";
import { PROTOCOLS } from "../support/protocols.ts";

const [SECRET, OLD_SECRET] = ["a-secret-of-enough-bytes", "an-older-secret-as-long"];
const DEFAULTS = "Path=/; HttpOnly; Secure; SameSite=Lax";

/** Gives `use` the cookies of one request. The result has what it returned or threw, and the `Set-Cookie` lines. */
async function withCookies(use, { cookie, ...options } = { secret: SECRET }) {
  const outcome = {};
  const mux = new ServeMux().use(cookies(options)).get("/", (c) => {
    try {
      outcome.value = use(c.cookies);
    } catch (error) {
      outcome.error = error;
    }
  });
  const { headers } = await mux.fetch("/", { headers: cookie === undefined ? {} : { cookie } });
  return { ...outcome, lines: headers.getSetCookie() };
}

/** The pair that a browser would send back. */
const pairOf = async (name, value, options, secret = SECRET) =>
  (await withCookies((jar) => jar.set(name, value, options), { secret })).lines[0].split(";")[0];

const readSigned = async (name, cookie, secret = SECRET) =>
  (await withCookies((jar) => [jar.get(name, { signed: true })], { cookie, secret })).value[0];

describe("setting", () => {
  test.each([
    [undefined, DEFAULTS],
    [{ path: undefined, secure: undefined, httpOnly: undefined, sameSite: undefined }, DEFAULTS],
    [{ maxAge: 60 }, `Max-Age=60; ${DEFAULTS}`],
    [{ httpOnly: false, secure: false, sameSite: "strict" }, "Path=/; SameSite=Strict"],
    [{ path: "/a%20b", domain: "a.example" }, "Domain=a.example; Path=/a%20b; HttpOnly; Secure; SameSite=Lax"],
    [{ sameSite: "none", partitioned: true }, "Path=/; HttpOnly; Secure; Partitioned; SameSite=None"],
    [{ priority: "high" }, "Path=/; HttpOnly; Secure; Priority=High; SameSite=Lax"],
    [
      { expires: new Date("2040-01-02Z") },
      "Path=/; Expires=Mon, 02 Jan 2040 00:00:00 GMT; HttpOnly; Secure; SameSite=Lax",
    ],
  ])("the options %j give %s", async (options, attributes) => {
    expect((await withCookies((jar) => jar.set("a", "1", options))).lines).toEqual([`a=1; ${attributes}`]);
  });

  test("secure: false is the default of each cookie, which may still ask for it", async () => {
    const { lines } = await withCookies((jar) => [jar.set("a", "1"), jar.set("b", "2", { secure: true })], {
      secure: false,
    });
    expect(lines).toEqual(["a=1; Path=/; HttpOnly; SameSite=Lax", `b=2; ${DEFAULTS}`]);
  });

  test("delete expires a cookie, whatever lifetime its options have", async () => {
    const options = { path: "/a", domain: "a.example", maxAge: 60, signed: true };
    const { lines } = await withCookies((jar) => [jar.delete("__Host-a"), jar.delete("b", options)]);
    const gone = "Expires=Thu, 01 Jan 1970 00:00:00 GMT; HttpOnly; Secure; SameSite=Lax";
    expect(lines).toEqual([
      `__Host-a=; Max-Age=0; Path=/; ${gone}`,
      `b=; Max-Age=0; Domain=a.example; Path=/a; ${gone}`,
    ]);
  });

  test("a value cannot add an attribute or a header", async () => {
    const { lines } = await withCookies((jar) => jar.set("a", "1; Domain=b.example\r\nX: y"));
    expect(lines).toEqual([`a=1%3B%20Domain%3Db.example%0D%0AX%3A%20y; ${DEFAULTS}`]);
  });

  test("any text comes back as it was set, signed or not", async () => {
    const texts = fc.oneof(fc.string({ unit: "binary" }), fc.string({ unit: fc.constantFrom(...'.%20="; ') }));
    const comesBack = fc.asyncProperty(texts, fc.boolean(), async (text, signed) => {
      const cookie = await pairOf("a", text, { signed });
      expect((await withCookies((jar) => jar.get("a", { signed }), { cookie, secret: SECRET })).value).toBe(text);
    });
    await fc.assert(comesBack, { seed: 1, numRuns: 60 });
  });

  test("4,096 bytes of name and value are allowed", async () => {
    expect(await pairOf("a", "x".repeat(4095))).toHaveLength(4097);
  });

  test.each([
    ["a", "x".repeat(4096), {}, "take 4097 bytes, and the limit is 4096"],
    ["a", "日".repeat(456), {}, "take 4105 bytes"],
    ["a", "x".repeat(4060), { signed: true }, "take 4105 bytes"],
    ["__Host-a", "1", { secure: false }, "__Host- needs secure: true"],
    ["__Host-a", "1", { path: "/a" }, 'needs the path "/" and no domain'],
    ["__host-a", "1", { domain: "a.example" }, 'needs the path "/" and no domain'],
    ["__Secure-a", "1", { secure: false }, "__Secure- needs secure: true"],
    ["__Http-a", "1", { httpOnly: false }, "needs httpOnly: true"],
    ["a", "1", { sameSite: "none", secure: false }, 'sameSite: "none" needs secure: true'],
    ["a", "1", { partitioned: true, secure: false }, "partitioned needs secure: true"],
    ...["", "a b", "a=b", "a;b", "a\n", "ü", undefined].map((name) => [name, "1", {}, "name is visible ASCII"]),
    ["a", 1, {}, "must be a string, but is of type number"],
    ["a", "😀".slice(0, 1), {}, "half of a character"],
    ...["a", "/a; Secure", "/ü", `/${"a".repeat(1024)}`].map((path) => ["a", "1", { path }, "path must be"]),
    ...["localhost:3000", "https://a.example"].map((domain) => ["a", "1", { domain }, "no scheme or port"]),
    ["a", "1", { maxAge: 1.5 }, "a whole number of seconds"],
    ["a", "1", { expires: new Date(Number.NaN) }, "expires must be a Date"],
    ["a", "1", { expires: new Date(8.64e15) }, "expires must be a Date"],
    ["a", "1", { httponly: false }, '"httponly" is not one of'],
  ])("case %#, of the cookie %j, throws and sends nothing", async (name, value, options, message) => {
    const { error, lines } = await withCookies((jar) => jar.set(name, value, options));
    expect([error.message, lines]).toEqual([expect.stringContaining(message), []]);
  });

  test("the rules also hold under the default of secure: false", async () => {
    const { error } = await withCookies((jar) => jar.set("__Host-a", "1"), { secure: false });
    expect(error.message).toContain("needs secure: true");
  });
});

describe.each(PROTOCOLS)("over %s", (_, serving) => {
  test.each([
    ["a value", 200, () => ({}), []],
    ["no body", 204, () => undefined, []],
    ["a redirect", 303, (c) => c.redirect("/", 303), []],
    ["a problem", 401, () => new HttpError(401), []],
    ["a thrown problem", 503, () => Promise.reject(new HttpError(503)), []],
    ["a Response", 200, () => new Response("ok", { headers: { "set-cookie": "c=3" } }), ["c=3"]],
    ["Response.redirect()", 302, () => Response.redirect("http://a.example/"), []],
    ["a response through c.res", 200, (c) => c.res.end("ok"), []],
  ])("cookies add up on %s", async (_, status, respond, more) => {
    const { mux } = loggedMux();
    mux.use(cookies()).get("/", (c) => {
      c.cookies.set("a", "1");
      c.cookies.set("b", "2");
      return respond(c);
    });
    expect(await (await serving(mux))("/")).toMatchObject({
      status,
      headers: { "set-cookie": [`a=1; ${DEFAULTS}`, `b=2; ${DEFAULTS}`, ...more] },
    });
  });

  test("cookies that come on several lines are all read", async () => {
    const mux = new ServeMux().use(cookies()).get("/", (c) => `${c.cookies.get("a")} ${c.cookies.get("b")}`);
    expect((await (await serving(mux))("/", { headers: { cookie: ["a=1", "b=2"] } })).text).toBe("1 2");
  });
});

describe("reading", () => {
  test.each([
    "a=1; b=2",
    "a=1;b=2;",
    "junk; a=1; ;; =x; b=2; more junk",
    "x=%E0%A4%A; a=1; y=%; b=2",
    'x="open; a=1; y={"k":"v"}; b=2',
    "x=\xff\xfe; a=1; b=2",
    "__proto__=x; a=1; constructor=y; b=2",
    "a=1; b=2; a=3",
  ])("%j gives its good pairs", async (cookie) => {
    expect((await withCookies((jar) => [jar.get("a"), jar.get("b")], { cookie })).value).toEqual(["1", "2"]);
  });

  test.each([undefined, "", "a", "A=1"])("the header %j has no cookie by any of these names", async (cookie) => {
    const { value } = await withCookies((jar) => ["a", "toString", "__proto__"].map((name) => jar.get(name)), {
      cookie,
    });
    expect(value).toEqual([undefined, undefined, undefined]);
  });

  test("UTF-8 that a script has stored is read, beside bytes that are not UTF-8", async () => {
    const cookie = `a=${Buffer.from("Grüße 日本").toString("latin1")}; b=\xfc`;
    expect((await withCookies((jar) => [jar.get("a"), jar.get("b")], { cookie })).value).toEqual(["Grüße 日本", "ü"]);
  });
});

describe("signatures", () => {
  test("have the documented form, so that cookies outlive an upgrade", async () => {
    const signature = createHmac("sha256", SECRET).update("user=ada").digest("base64url");
    expect(await pairOf("user", "ada", { signed: true })).toBe(`user=ada.${signature}`);
  });

  test.each([
    ["another value", (pair) => pair.replace("ada", "bob")],
    ["a cut signature", (pair) => pair.slice(0, -1)],
    ["a longer signature", (pair) => `${pair}A`],
    ["a signature that is not ASCII", (pair) => `${pair.slice(0, -1)}%C3%BC`],
    ["an empty signature", () => "user=ada."],
    ["no signature", () => "user=ada"],
    ["no cookie", () => ""],
  ])("%s reads as absent", async (_, change) => {
    const pair = await pairOf("user", "ada", { signed: true });
    expect([await readSigned("user", pair), await readSigned("user", change(pair))]).toEqual(["ada", undefined]);
  });

  test("do not hold under another name", async () => {
    const pair = await pairOf("nickname", "root", { signed: true });
    expect(await readSigned("user", pair.replace("nickname", "user"))).toBeUndefined();
  });

  test("of a list of secrets, the first signs and any is accepted", async () => {
    const both = [SECRET, Buffer.from(OLD_SECRET)];
    const [fresh, old] = await Promise.all(
      [both, OLD_SECRET].map((secret) => pairOf("a", "1", { signed: true }, secret)),
    );
    expect([await readSigned("a", fresh, SECRET), await readSigned("a", fresh, OLD_SECRET)]).toEqual(["1", undefined]);
    expect([await readSigned("a", old, both), await readSigned("a", old, SECRET)]).toEqual(["1", undefined]);
  });

  test.each([
    [(jar) => jar.set("a", "1", { signed: true }), "cookies({ secret })"],
    [(jar) => jar.get("a", { signed: true }), "cookies({ secret })"],
    [(jar) => jar.get("a", { singed: true }), '"singed" is not one of'],
    [(jar) => jar.get("a", true), "expected an object of options"],
  ])("%s throws rather than go unchecked", async (use, message) => {
    expect((await withCookies(use, {})).error.message).toContain(message);
  });
});

describe("set-up", () => {
  test.each([[SECRET], [{ secret: "" }], [{ secret: [] }], [{ secret: [SECRET, undefined] }], [{ secrets: [SECRET] }]])(
    "%j is rejected, and the secret is not shown",
    (options) => {
      const error = thrownBy(() => cookies(options));
      expect(error.code).toBe("invalid_option");
      expect(error.message).not.toContain(SECRET);
    },
  );

  test("a secret that is there but undefined gives a warning, and none at all does not", () => {
    const warn = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
    cookies({ secure: false });
    cookies({ secret: undefined });
    expect(warn.mock.calls).toEqual([[expect.stringContaining("unset variable"), { code: "ENUMUX_WEAK_SECRET" }]]);
    warn.mockRestore();
  });

  test("only a short secret gives a warning", () => {
    const warn = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
    cookies({ secret: SECRET });
    cookies({ secret: [SECRET, "short"] });
    expect(warn.mock.calls).toEqual([[expect.stringContaining("under 16 bytes"), { code: "ENUMUX_WEAK_SECRET" }]]);
    warn.mockRestore();
  });
});

describe("beside other code", () => {
  test("a program may put cookies of its own on the context", async () => {
    const own = (next) => (c) => next(c.extend({ cookies: c.req.cookies }));
    const mux = new ServeMux().use(fromConnect(cookieParser()), own).get("/own", (c) => c.cookies);
    mux.with(cookies()).get("/ours", (c) => c.cookies.get("a"));
    const call = await start(mux);
    expect((await call("/own", { headers: { cookie: "a=1" } })).json).toEqual({ a: "1" });
    expect((await call("/ours", { headers: { cookie: "a=1" } })).text).toBe("1");
  });

  test("a program's own appendHeader does not take the cookies", async () => {
    const mux = new ServeMux().use((next) => (c) => next(c.extend({ appendHeader: "mine" })), cookies());
    mux.get("/", (c) => c.cookies.set("a", "1"));
    expect((await mux.fetch("/")).headers.getSetCookie()).toEqual([`a=1; ${DEFAULTS}`]);
  });

  test("the cookies of a mounted Express app join ours", async () => {
    const app = express().use((_req, res) => res.cookie("b", "2").end());
    const mux = new ServeMux().use(cookies(), (next) => (c) => c.cookies.set("a", "1") ?? next(c)).mount("/", app);
    expect((await (await start(mux))("/")).headers["set-cookie"]).toEqual([`a=1; ${DEFAULTS}`, "b=2; Path=/"]);
  });
});
