import {
  builtIn,
  type Context,
  checkOptions,
  HttpError,
  isClientError,
  isError,
  isHttpError,
  isPending,
  isResponse,
  isServerError,
  type Middleware,
  reportServerError,
  rules,
} from "../src/http/index.ts";

export interface RecoverOptions {
  /** May map what was thrown to a response. With `undefined`, the error is logged and the response is a 500. */
  readonly onError?: ((error: unknown, c: Context) => unknown) | undefined;
}

// `reportServerError` is internal. A server error that is handled here never reaches the core, and yet the span, the
// access line and `c.onEnd` must hear of it.

/** Catches throws and rejections, logs each once with its stack and cause, and responds with a 500. */
export function recover(options: RecoverOptions = {}): Middleware {
  checkOptions("recover", options, { onError: rules.function });
  const { onError } = options;

  function toResponse(c: Context, error: unknown, mapped: unknown): unknown {
    const status = isHttpError(mapped) || isResponse(mapped) ? mapped.status : c.status;
    // An error that was mapped to a 4xx has turned out to be the client's.
    if (mapped === undefined || status < 400 || status >= 500) reportServerError(c, error, true);
    return mapped !== undefined ? mapped : isHttpError(error) ? error : new HttpError(500);
  }

  function caught(c: Context, error: unknown): unknown {
    if (!isServerError(c, error)) return isClientError(error) ? error : new HttpError(503);
    if (!onError || c.res.headersSent) return toResponse(c, error, undefined);
    const failed = (second: unknown) => {
      if (isClientError(second)) return second;
      reportServerError(c, error, true);
      return toResponse(c, second, undefined);
    };
    try {
      c.status = 500;
      const mapped = onError(error, c);
      return isPending(mapped)
        ? mapped.then((late) => toResponse(c, error, late), failed)
        : toResponse(c, error, mapped);
    } catch (second) {
      return failed(second);
    }
  }

  const checked = (c: Context, result: unknown) =>
    isError(result) && !isHttpError(result) ? caught(c, result) : result;

  return builtIn<Middleware>("recover", (next) => (c) => {
    let result: unknown;
    try {
      result = next(c);
    } catch (error) {
      return caught(c, error);
    }
    if (!isPending(result)) return checked(c, result);
    return Promise.resolve(result).then(
      (late) => checked(c, late),
      (error) => caught(c, error),
    );
  });
}
