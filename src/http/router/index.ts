export { type RouteInfo, type RouteMatch, ServeMux } from "./mux.ts";
export { preflightMethod } from "./resolve.ts";
export type { ReviewRoute } from "./review.ts";
export type { MountOptions, Router } from "./router.ts";
export type { MuxOptions } from "./settings.ts";
export type { Answering, Params, Reply } from "./types.ts";
