// A site behind each of the supplied middleware, and some of its own.

import assert from "node:assert/strict";
import { once } from "node:events";
import { HttpError, type Middleware, type Outcome, ServeMux } from "enumux";
import {
  type CookieOptions,
  type Cookies,
  type CookiesOptions,
  type CorsOptions,
  type CsrfOptions,
  cookies,
  cors,
  csrf,
  currentLogger,
  etag,
  fromConnect,
  type Limiter,
  type LoggingOptions,
  logging,
  type RateLimitOptions,
  type RecoverOptions,
  rateLimit,
  recover,
  type TelemetryTagOptions,
  telemetryTag,
  timeout,
  tracing,
} from "enumux/middleware";
import { pino } from "pino";
import { RateLimiterMemory } from "rate-limiter-flexible";

class Taken extends Error {}

const lines: { msg: string; log?: { id: string } }[] = [];
const logger = pino({}, { write: (line: string) => void lines.push(JSON.parse(line)) });
const front = "https://app.example";

const logs: LoggingOptions = { logger, ambient: true, allowLevelHeader: false };
const mapped: RecoverOptions = { onError: (error) => (error instanceof Taken ? new HttpError(409) : undefined) };
const tags: TelemetryTagOptions = { enums: true };
const shared: CorsOptions = { origin: front, credentials: true, maxAge: 60 };
const trusted: CsrfOptions = { trusted: [front] };
const secrets: CookiesOptions = { secret: ["the next secret of this site", "the previous secret of this site"] };
const session: CookieOptions = { signed: true, maxAge: 3600, sameSite: "strict" };

const ends = new EventTarget();
const outcomes: Outcome[] = [];
const counting: Middleware = (next) => (c) => {
  c.onEnd((outcome) => {
    outcomes.push(outcome);
    ends.dispatchEvent(new Event("end"));
  });
  return next(c);
};

type Session = { user: string; bearer: string | undefined; media: string[] };
const signedIn: Middleware<Session, { cookies: Cookies }> = (next) => (c) => {
  const user = c.cookies.get("user", { signed: true });
  return user ? next(c.extend({ user, bearer: c.header("authorization"), media: ["a.png"] })) : new HttpError(401);
};

const limiter: Limiter = new RateLimiterMemory({ points: 1, duration: 60 });
const perUser: RateLimitOptions<{ user: string }> = { limiter, key: (c) => c.user, failClosed: true, timeout: 10_000 };

const mux = new ServeMux().use(
  logging(logs),
  recover(mapped),
  tracing(),
  telemetryTag(tags),
  cors(shared),
  csrf(trusted),
  cookies(secrets),
  fromConnect((_req, res, next) => {
    res.setHeader("x-connect", "yes");
    next();
  }),
);
mux.post("/sign-in", (c) => {
  c.cookies.set("user", "ada", session);
  currentLogger().info("signed in");
  return c.redirect("/me", 303);
});
mux.post("/sign-out", (c) => c.cookies.delete("user"));
mux.with(signedIn).get("/me", (c) => [c.user, c.bearer, c.media]);
mux
  .with(signedIn)
  .with(rateLimit(perUser))
  .get("/search", (c) => c.query.get("q"));
mux.with(etag()).get("/prices", () => ({ tea: 3 }));
mux.with(timeout(5)).get("/slow", (c) => once(c.signal, "abort"));
mux.with(counting).post("/echo", (c) => c.readText());
mux.post("/users", () => {
  throw new Taken();
});

const id = "0190b5a2-7c3e-7000-8000-000000000001";
const signIn = await mux.fetch("/sign-in", { method: "POST", headers: { origin: front, "x-logger-id": id } });
assert.equal(signIn.status, 303);
assert.deepEqual(
  ["location", "access-control-allow-origin", "x-connect", "x-logger-id"].map((name) => signIn.headers.get(name)),
  ["/me", front, "yes", id],
);
assert.equal(lines.find((line) => line.msg === "signed in")?.log?.id, id);

// A cookie that this release signed stays valid.
const cookie = "user=ada.wUIdMJ3i0DCw32aLoBUxOjaBkUHdGSRqpftaB99Vfgk";
assert.equal(signIn.headers.getSetCookie()[0]?.split(";")[0], cookie);
const me = await mux.fetch("/me", { headers: { cookie, authorization: "token" } });
assert.deepEqual(await me.json(), ["ada", "token", ["a.png"]]);
assert.equal((await mux.fetch("/me", { headers: { cookie: "user=ada" } })).status, 401);
assert.match((await mux.fetch("/sign-out", { method: "POST" })).headers.getSetCookie().join(), /^user=;/);

assert.equal(
  (await mux.fetch("/sign-in", { method: "POST", headers: { origin: "https://other.example" } })).status,
  403,
);
const preflight = await mux.fetch("/users", {
  method: "OPTIONS",
  headers: { origin: front, "access-control-request-method": "POST" },
});
assert.deepEqual([preflight.status, preflight.headers.get("access-control-max-age")], [204, "60"]);

assert.equal(await (await mux.fetch("/search?q=tea", { headers: { cookie } })).text(), "tea");
const limited = await mux.fetch("/search?q=tea", { headers: { cookie } });
assert.deepEqual([limited.status, limited.headers.has("retry-after")], [429, true]);

const tag = (await mux.fetch("/prices")).headers.get("etag") ?? "";
assert.equal((await mux.fetch("/prices", { headers: { "if-none-match": tag } })).status, 304);

assert.equal((await mux.fetch("/slow")).status, 503);
assert.equal((await mux.fetch("/users", { method: "POST" })).status, 409);

const ended = once(ends, "end");
assert.equal(await (await mux.fetch("/echo", { method: "POST", body: "hello" })).text(), "hello");
await ended;
assert.deepEqual(
  outcomes.map(({ status, aborted, bytesIn, bytesOut, error }) => [status, aborted, bytesIn, bytesOut, error]),
  [[200, false, 5, 5, undefined]],
);
