// What the other folders may use. `src/index.ts` picks the part that users get.
export { SetupError } from "../routing/index.ts";
export { hasBody, keepContext, type ReadOptions } from "./body.ts";
export { isPending } from "./chain.ts";
export { type Context, exchangeOf } from "./context.ts";
export type { EnumUse, Exchange } from "./exchange.ts";
export { isFault, reportFault, toError } from "./fault.ts";
export { callListener } from "./listener.ts";
export { type RouteInfo, type RouteMatch, ServeMux } from "./mux.ts";
export { checkOptions, either, type Rule, rules, shown } from "./options.ts";
export { isFormType, isJsonType, readJson, wrongType } from "./parse.ts";
export { HttpError, isRefusal, type Problem, refusalOf } from "./problem.ts";
export { preflightMethod } from "./resolve.ts";
export type { MountOptions, Router } from "./router.ts";
export { type ServeOptions, type Serving, serve } from "./serve.ts";
export type { MuxOptions } from "./settings.ts";
export { standardLogger } from "./stdout.ts";
export { discard, isResponse } from "./stream.ts";
export type { Handler, Listener, Middleware, Params } from "./types.ts";
