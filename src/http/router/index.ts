export { builtIn, type MountableHandler, type RouteUnderReview, type UpgradeSite } from "./built-in.ts";
export type { Declares, Rejections } from "./declares.ts";
export { type RouteInfo, type RouteMatch, ServeMux } from "./mux.ts";
export { preflightMethod } from "./resolve.ts";
export type { MountOptions, Router } from "./router.ts";
export type { MuxOptions } from "./settings.ts";
export type { Params, Reply, Responding } from "./types.ts";
