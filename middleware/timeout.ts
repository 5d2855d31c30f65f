import {
  checkOptions,
  discard,
  type Exchange,
  exchangeOf,
  HttpError,
  isFault,
  isPending,
  type Middleware,
  reportFault,
  rules,
} from "../src/http/index.ts";

/** A handler that was given up on may still go on to answer. From a callback, Node's throw would end the process. */
function ignoreLateHeaders(x: Exchange): void {
  const { res } = x;
  for (const method of ["writeHead", "setHeader", "appendHeader", "removeHeader"] as const) {
    const original = res[method] as (...args: unknown[]) => never;
    res[method] = (...args: unknown[]) => (res.headersSent ? (res as never) : original.apply(res, args));
  }
}

/** Answers 503 and aborts `c.signal` if no answer has begun after `ms`. A stream that has been returned runs on. */
export function timeout(ms: number): Middleware {
  checkOptions("timeout", { ms: ms ?? null }, { ms: rules.milliseconds });
  return (next) => (c) => {
    const x = exchangeOf(c);
    const start = performance.now();
    const result = next(c);
    if (!isPending(result) && (result !== x.res || x.res.headersSent)) return result;

    return new Promise((resolve, reject) => {
      let late = false;
      const giveUp = () => {
        if (x.res.headersSent) {
          resolve(result);
          return;
        }
        late = true;
        ignoreLateHeaders(x);
        resolve(new HttpError(503, `The request took longer than ${ms} ms.`));
        // After the 503 is on its way, so that the handler's reaction cannot take its place.
        setImmediate(() => x.abort(new DOMException(`The request took longer than ${ms} ms.`, "TimeoutError")));
      };
      const timer = setTimeout(giveUp, Math.max(0, Math.ceil(ms - (performance.now() - start))));
      const settle = (how: (value: unknown) => void, value: unknown) => {
        clearTimeout(timer);
        how(value);
      };
      Promise.resolve(result).then(
        (value) => {
          if (late) discard(value);
          // A handler that answers by itself is on the clock until it does.
          else if (value === x.res && !x.res.headersSent) x.onEnd(() => settle(resolve, value));
          else settle(resolve, value);
        },
        (error) => {
          if (!late) settle(reject, error);
          else if (isFault(x, error)) reportFault(c, error, true);
        },
      );
    });
  };
}
