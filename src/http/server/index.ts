export { endOnClose, FAREWELL_MS } from "../closing.ts";
export type { TakeUpgrades } from "../router/upgrades.ts";
export { responseOn, whenFree } from "../transport/bare-socket.ts";
export { type ServeOptions, type Serving, serve } from "./serve.ts";
