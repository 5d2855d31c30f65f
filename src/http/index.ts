// What the other folders may use. `src/index.ts` picks the part that users get.
export { escapeBytes, SetupError } from "../routing/index.ts";
export { endOnClose, FAREWELL_MS } from "./closing.ts";
export {
  appendHeader,
  type Context,
  exchangeOf,
  logOf,
  type Outcome,
  onEnd,
  validationStatusOf,
} from "./context/context.ts";
export { type Handler, isPending, type Listener, type Middleware } from "./context/handler.ts";
export { clientOriginOf, comparedOrigins, isCrossOrigin } from "./context/origin.ts";
export { isServerError, reportServerError } from "./context/server-error.ts";
export { HttpError, httpErrorOf, isClientError, isHttpError, type Problem } from "./errors/problem.ts";
export { isError } from "./errors/thrown.ts";
export type { Exchange } from "./exchange.ts";
export { isToken, itemsOf } from "./headers.ts";
export { isCredential, redacted } from "./log/credentials.ts";
export { isUuid } from "./log/id.ts";
export { logAt, loggable } from "./log/line.ts";
export { standardLogger } from "./log/logs.ts";
export { safeError } from "./log/safe-error.ts";
export * from "./request/index.ts";
export { ORIGINS, toOrigins, toOriginTest } from "./request/origin.ts";
export type { ClientOrigin } from "./request/proxy.ts";
export { toJson } from "./response-writer/json.ts";
export { isOpaque, isRawBody, isResponse } from "./response-writer/kinds.ts";
export { discard } from "./response-writer/source.ts";
export * from "./router/index.ts";
export { callListener, prefixOf } from "./router/listener.ts";
export { type ServeOptions, type Serving, serve } from "./server/serve.ts";
export { checkOptions, either, oneOf, type Rule, rules, shown } from "./setup/options.ts";
export { loadPeer } from "./setup/peer.ts";
export { responseOn, whenFree } from "./transport/bare-socket.ts";
