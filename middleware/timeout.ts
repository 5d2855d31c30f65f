import {
  builtIn,
  type Context,
  checkOptions,
  discard,
  exchangeOf,
  HttpError,
  isPending,
  isServerError,
  type Middleware,
  onEnd,
  reportServerError,
  rules,
} from "../src/http/index.ts";

/** A handler that was given up on may still go on to respond. From a callback, Node's throw would end the process. */
function ignoreLateHeaders({ res }: Context): void {
  for (const method of ["writeHead", "setHeader", "appendHeader", "removeHeader"] as const) {
    const original = res[method] as (...args: unknown[]) => never;
    res[method] = (...args: unknown[]) => (res.headersSent ? (res as never) : original.apply(res, args));
  }
}

/** Whether a result is `c.res` with nothing sent yet. `req` is compared first, since reading `c.res` is slow. */
const isUnsent = (c: Context, result: unknown) =>
  (result as { req?: unknown } | undefined)?.req === c.req && result === c.res && !c.res.headersSent;

/** Responds with a 503 and aborts `c.signal` if no response has begun after `ms`. A returned stream runs on. */
export function timeout(ms: number): Middleware {
  checkOptions("timeout", { ms: ms ?? null }, { ms: rules.milliseconds });
  const message = `The request took longer than ${ms} ms.`;
  return builtIn<Middleware>("timeout", (next) => (c) => {
    const start = performance.now();
    const result = next(c);
    if (!isPending(result) && !isUnsent(c, result)) return result;

    return new Promise((resolve, reject) => {
      let late = false;
      const giveUp = () => {
        if (c.res.headersSent) {
          resolve(result);
          return;
        }
        late = true;
        ignoreLateHeaders(c);
        resolve(new HttpError(503, message));
        // After the 503 is on its way, so that the handler's reaction cannot take its place.
        // An internal accessor: `c.signal` may be in use already, and only its owner can abort it.
        setImmediate(() => exchangeOf(c).abort(new DOMException(message, "TimeoutError")));
      };
      const timer = setTimeout(giveUp, Math.max(0, Math.ceil(ms - (performance.now() - start))));
      const settle = (how: (value: unknown) => void, value: unknown) => {
        clearTimeout(timer);
        how(value);
      };
      Promise.resolve(result).then(
        (value) => {
          if (late) discard(value);
          // A handler that writes the response itself is timed until it has done so.
          else if (isUnsent(c, value)) onEnd(c, () => settle(resolve, value));
          else settle(resolve, value);
        },
        (error) => {
          if (!late) settle(reject, error);
          else if (isServerError(c, error)) reportServerError(c, error, true);
        },
      );
    });
  });
}
