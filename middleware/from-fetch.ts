import {
  builtIn,
  type Context,
  checkOptions,
  checkStatedLength,
  discard,
  exchangeOf,
  isResponse,
  type MountableHandler,
  onEnd,
  prefixOf,
  rules,
  SetupError,
  shown,
} from "../src/http/index.ts";
import { urlOf, webRequestOf } from "./to-request.ts";

export interface FromFetchOptions {
  /** Takes the mount's prefix off the URL that the handler gets. By default it gets the whole URL. */
  readonly stripPrefix?: boolean | undefined;
}

type FetchHandler = (request: Request) => Response | PromiseLike<Response>;

type Adapted = ((c: Context<{}>) => Promise<Response>) & MountableHandler;

function withoutPrefix(c: Context<{}>, { method, headers, body }: Request): Request {
  const url = urlOf(c, c.path.slice(prefixOf(c).length));
  const request = new Request(url, { method, headers, body, signal: c.signal, duplex: "half" });
  // A `Request` follows its signal only until it is collected, so it is held until the end.
  onEnd(c, () => request);
  return request;
}

async function callHandler(handler: FetchHandler, c: Context<{}>, stripPrefix: boolean): Promise<Response> {
  const web = webRequestOf(c);
  if (web.request.body) checkStatedLength(exchangeOf(c));
  let response: unknown;
  try {
    response = await handler(stripPrefix ? withoutPrefix(c, web.request) : web.request);
  } catch (error) {
    throw web.bodyError ?? error;
  }
  // A framework takes a failed read for its own error, and would respond with 500 to a body that is too large.
  if (web.bodyError) {
    discard(response);
    throw web.bodyError;
  }
  if (isResponse(response)) return response;
  throw new TypeError(`fromFetch: the handler must return a Response, but its result is of type ${typeof response}.`);
}

/** Adapts a web-standard `(Request) => Response` handler, such as Hono's `app.fetch`, for `mount` or for a route. */
export function fromFetch(handler: FetchHandler, options: FromFetchOptions = {}): Adapted {
  if (typeof handler !== "function") {
    const message = `fromFetch takes a (Request) => Response function, such as app.fetch, not ${shown(handler)}.`;
    throw new SetupError("invalid_handler", message);
  }
  checkOptions("fromFetch", options, { stripPrefix: rules.boolean });
  const { stripPrefix = false } = options;
  const adapted = (c: Context<{}>) => {
    // `use` and `with` call it with the next handler.
    if (typeof c === "function") {
      throw new SetupError("invalid_middleware", "fromFetch() is a handler. Write mount(prefix, fromFetch(...)).");
    }
    return callHandler(handler, c, stripPrefix);
  };
  return builtIn("fromFetch", adapted, { mountable: true }) as Adapted;
}
