// What the router has to know of enumux's own middleware and handlers, beyond what they declare to everyone.

import type { IncomingMessage, RequestListener, Server } from "node:http";
import { SetupError } from "../../routing/index.ts";
import type { Declares } from "./declares.ts";

/** A route as it is served, with the prefix of every mount. */
export interface RouteUnderReview {
  readonly method: string;
  readonly path: string;
  /** The names of its wildcards. */
  readonly params: readonly string[];
  readonly bodyLimit: number;
  /** What its handler declares, as `sse()` and `websocket()` do. */
  readonly handler: Declares | undefined;
}

/** A server, and the mux on it. */
export interface UpgradeSite {
  readonly server: Server;
  readonly listener: RequestListener;
  /** Whether a GET of the request's target leads to a handler that takes upgrades. */
  takes(req: IncomingMessage): boolean;
}

interface Traits {
  /** The limit for the whole route, whichever part reads the body first. */
  readonly bodyLimit?: number | undefined;
  /** Called when serving starts. Gives a sentence for each mistake that this route's requests will meet, with the fix. */
  readonly review?: (route: RouteUnderReview) => readonly string[];
  /** For a handler that takes upgrades. It is called once for each server. */
  readonly takeUpgrades?: (site: UpgradeSite) => void;
  /** For a handler that `mount` takes as it is, and so does not call as a `(req, res)` listener. */
  readonly mountable?: true;
}

/** A handler that `mount` takes. It has no call signature here, so that `mount` still types an inline listener. */
export interface MountableHandler {
  /** Only a type. */
  readonly "~mountable": true;
}

interface BuiltIn extends Traits {
  readonly name: string;
  readonly copy: symbol;
}

/** Every installed copy of enumux reads `name` and `copy` under this key. */
const RECORD = Symbol.for("enumux.madeBy");
const THIS_COPY = Symbol("this copy of enumux");

const ONE_COPY = "Import both from the same copy: `npm ls enumux` shows each, and `npm dedupe` may join them.";

/** Marks a middleware or a handler that uses the context's internal accessors, and so works only in this copy's mux. */
export function builtIn<F extends Function>(
  name: string,
  made: F,
  { declares, ...traits }: Traits & { readonly declares?: Declares } = {},
): F {
  const record: BuiltIn = { name, copy: THIS_COPY, ...traits };
  return Object.assign(made, { [RECORD]: record }, declares && { declares });
}

export const builtInOf = (part: Function & { readonly [RECORD]?: BuiltIn }): BuiltIn | undefined => part[RECORD];

/** Throws at set-up for what would otherwise fail on each request. */
export function checkCopy(part: Function): void {
  const record = builtInOf(part);
  if (!record || record.copy === THIS_COPY) return;
  const message = `${record.name}() comes from another copy of enumux than this mux. ${ONE_COPY}`;
  throw new SetupError("invalid_middleware", message);
}

/** Why a value cannot stand for a `ServeMux`, if it is one of another copy. */
export function otherCopy(value: unknown): string | undefined {
  const isMux = typeof value === "object" && value !== null && "dispatcher" in value && "routes" in value;
  return isMux ? `This ServeMux comes from another copy of enumux. ${ONE_COPY}` : undefined;
}
