import {
  type Context,
  checkOptions,
  HttpError,
  isError,
  logAt,
  loggable,
  type Middleware,
  rules,
  SetupError,
} from "../src/http/index.ts";
import { longestDelayOf } from "./rate-limit-delay.ts";
import { isKey, rateLimitKey } from "./rate-limit-key.ts";

/** What `rateLimit` uses of a limiter of rate-limiter-flexible. Over the limit, it rejects with `{ msBeforeNext }`. */
export interface Limiter {
  consume(key: string): PromiseLike<unknown>;
}

type Key = string | number | null | undefined;

export interface RateLimitOptions<Needs = {}> {
  /** Holds the limit and the counts, such as `new RateLimiterMemory({ points: 100, duration: 60 })`. */
  readonly limiter: Limiter;
  /** Identifies the client: `c.ip` by default. An IPv6 address counts as its /64, and a missing key is a server error. */
  readonly key?: ((c: Needs & Context) => Key | PromiseLike<Key>) | undefined;
  /** Responds with 503 when the store fails. Unless set, the request passes. */
  readonly failClosed?: boolean | undefined;
  /** The milliseconds after which a store that has not responded counts as failed: 1,000 by default, plus any delay of `execEvenly`. */
  readonly timeout?: number | undefined;
}

/** Node's timers fire at once when given more than this. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

const isLimiter = (value: unknown) => typeof Object(value).consume === "function";

function noKey(key: unknown, custom: boolean): TypeError {
  if (!custom) {
    const ways = "Pass the key option, or behind a proxy on a Unix socket, give the mux trustProxy: true";
    return new TypeError(`rateLimit: this request has no c.ip to be counted by. ${ways}.`);
  }
  const given = key === "" ? "an empty string" : key === null || Number.isNaN(key) ? key : typeof key;
  return new TypeError(`rateLimit: the key option gave ${given}. It must give a string or a number for each request.`);
}

/** A Redis client holds a command for as long as it tries to reconnect, and for ever if the server hangs. */
async function consumeWithin(limiter: Limiter, key: string, ms: number): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise((_, reject) => {
    const giveUp = (waited: number) =>
      reject(new Error(`The rate limiter's store did not respond within ${waited} ms.`));
    // The limiter's options are read only now: they can be changed at any time, and most requests never get here.
    const allowForDelay = () => {
      const delay = Math.min(longestDelayOf(limiter), LONGEST_TIMER_MS);
      if (delay > 0) timer = setTimeout(giveUp, delay, ms + delay);
      else giveUp(ms);
    };
    timer = setTimeout(allowForDelay, ms);
  });
  try {
    await Promise.race([limiter.consume(key), late]);
  } finally {
    clearTimeout(timer);
  }
}

/** The seconds to wait if a rejection means that the client is over the limit, and `undefined` if the store failed. */
function secondsToWait(rejection: unknown): number | undefined {
  if (isError(rejection)) return undefined;
  // A RateLimiterUnion gives the rejection of each of its limiters, by name.
  const waits = [rejection, ...Object.values(Object(rejection))]
    .map((part) => Object(part).msBeforeNext)
    .filter(Number.isFinite);
  if (waits.length === 0) return undefined;
  const ms = Math.max(...waits);
  // The wait of a key on a `blackList`. It would overflow a client's timer, which then fires at once.
  return ms === Number.MAX_SAFE_INTEGER ? Infinity : Math.max(1, Math.ceil(ms / 1000));
}

/** The store's error. A RateLimiterUnion rejects with an object that holds it. */
function causeOf(rejection: unknown): unknown {
  if (isError(rejection)) return rejection;
  const cause = Object.values(Object(rejection)).find(isError) ?? rejection;
  return cause ?? new Error("The rate limiter failed, and gave no reason.");
}

/** Counts each request against a limiter, and responds with 429 and `Retry-After` when the client is over the limit. */
export function rateLimit<Needs = {}>(options: RateLimitOptions<Needs>): Middleware<{}, Needs> {
  if (isLimiter(options)) throw new SetupError("invalid_option", "rateLimit: write rateLimit({ limiter }).");
  checkOptions(
    "rateLimit",
    { ...options, limiter: options?.limiter ?? null },
    {
      limiter: ["a limiter of rate-limiter-flexible", isLimiter],
      key: rules.function,
      failClosed: rules.boolean,
      timeout: rules.milliseconds,
    },
  );
  const { limiter, key: keyOf, failClosed, timeout = 1000 } = options;

  const guard: Middleware<{}, Needs> = (next) => async (c) => {
    const key = keyOf ? await keyOf(c) : c.ip;
    if (!isKey(key)) {
      // A client that has left has no address. That is not a server error, but its request must not run uncounted.
      if (c.req.socket?.destroyed) return new HttpError(503);
      throw noKey(key, keyOf !== undefined);
    }
    try {
      await consumeWithin(limiter, rateLimitKey(key), timeout);
    } catch (rejection) {
      const seconds = secondsToWait(rejection);
      if (seconds === Infinity) return new HttpError(429, "This client is blocked.");
      if (seconds !== undefined) {
        c.setHeader("retry-after", seconds);
        return new HttpError(429, `Too many requests. Try again in ${seconds} s.`);
      }
      const cause = causeOf(rejection);
      if (failClosed) return new HttpError(503, "The rate limit cannot be checked.", { cause });
      logAt(c.log, "error", { err: loggable(c.log, cause) }, "rate limit not checked");
    }
    return next(c);
  };
  const statuses = { 429: "Too many requests", ...(failClosed && { 503: "The rate limit cannot be checked" }) };
  return Object.assign(guard, { declares: { refuses: { statuses } } });
}
