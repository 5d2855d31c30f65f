// Sums up what the middleware and the handler of one route declare.

import type { Rejections, RouteInfo } from "../http/index.ts";
import { type DeclaredResponse, declaredResponses } from "../response-filter/index.ts";
import type { Shape, Spec } from "../schema/index.ts";
import type { Section, ValidateOptions } from "../validation/index.ts";
import { specOf } from "../validation/index.ts";
import type { DescribeOptions } from "./describe.ts";
import type { Use, View } from "./uses.ts";

export interface Declared {
  /** For each part of a request, the shapes that it has to pass, one from each validator. */
  readonly inputs: Readonly<Record<Section, readonly Spec[]>>;
  readonly responses: ReadonlyMap<string, DeclaredResponse>;
  readonly rejections: readonly Rejections[];
  /** Set if the handler is `sse()` or `websocket()`. */
  readonly live: "sse" | "websocket" | undefined;
  /** The shapes that `sse()` and `websocket()` were given. */
  readonly events: readonly (readonly [name: string, data: Spec])[] | undefined;
  readonly receives: Spec | undefined;
  readonly sends: Spec | undefined;
  /** The status code of a validation error. */
  readonly validationStatus: number;
  readonly tags: readonly string[];
}

/** What the handlers `sse()` and `websocket()` declare. */
interface LiveHandler {
  readonly live?: Declared["live"];
  readonly events?: Readonly<Record<string, Shape>>;
  readonly receives?: Shape;
  readonly sends?: Shape;
}

function liveOf({ declared }: RouteInfo): Pick<Declared, keyof LiveHandler> {
  const last: LiveHandler | undefined = declared.at(-1);
  const { live, events, receives, sends }: LiveHandler = last?.live ? last : {};
  return {
    live,
    events: events && Object.entries(events).map(([name, shape]) => [name, specOf(shape, `events.${name}`)]),
    receives: receives === undefined ? undefined : specOf(receives, "receives"),
    sends: sends === undefined ? undefined : specOf(sends, "sends"),
  };
}

/** What `describe` and `responds` were given. */
const descriptionsOf = ({ declared }: RouteInfo): DescribeOptions[] =>
  declared.flatMap((entry: { describe?: DescribeOptions }) => entry.describe ?? []);

/** The innermost `describe` that gives this option, which is the one that counts. */
export const giverOf = (route: RouteInfo, option: keyof DescribeOptions): DescribeOptions | undefined =>
  descriptionsOf(route).findLast((options) => options[option] !== undefined);

export const optionOf = <Option extends keyof DescribeOptions>(route: RouteInfo, option: Option) =>
  giverOf(route, option)?.[option];

/** What `describe` declares, or `responds`, which also enforces it. */
interface Describing {
  readonly describe?: DescribeOptions & { readonly encode?: boolean };
  readonly enforced?: boolean;
}

/** For each status, the entry nearest the handler wins, but `describe` cannot change the shape that `responds` sends. */
function responsesOfRoute({ declared }: RouteInfo): Map<string, DeclaredResponse> {
  const responses = new Map<string, DeclaredResponse>();
  const sent = new Map<string, DeclaredResponse>();
  const descriptions = new Map<string, string>();
  for (const { describe, enforced } of declared as Describing[]) {
    const entries = declaredResponses("describe", describe?.responses, describe?.registry, describe?.encode);
    for (const [status, response] of entries) {
      responses.set(status, response);
      if (enforced) sent.set(status, response);
      if (response.description !== undefined) descriptions.set(status, response.description);
    }
  }
  for (const status of responses.keys()) {
    // The shape of a range applies to a success with a body, and not to a redirect or a problem.
    const range = /^20[0-36]$/.test(status) ? (sent.get("2XX") ?? sent.get("default")) : undefined;
    const enforced = sent.get(status) ?? range;
    if (enforced?.body || enforced?.media)
      responses.set(status, { ...enforced, description: descriptions.get(status) });
  }
  return responses;
}

export function declaredBy(route: RouteInfo): Declared {
  const validators = route.declared.flatMap((entry: { validate?: ValidateOptions }) => entry.validate ?? []);
  const shapes = (section: Section) =>
    validators.flatMap((options) =>
      options[section] === undefined ? [] : specOf(options[section], section, options.registry),
    );
  return {
    inputs: { params: shapes("params"), query: shapes("query"), headers: shapes("headers"), body: shapes("body") },
    responses: responsesOfRoute(route),
    rejections: route.declared.flatMap((entry: { refuses?: Rejections }) => entry.refuses ?? []),
    ...liveOf(route),
    validationStatus: route.validationStatus ?? 400,
    tags: [...new Set(descriptionsOf(route).flatMap(({ tags = [] }) => tags))],
  };
}

export const viewOf = ({ encode }: DeclaredResponse): View => (encode ? "encoded" : "output");

/** Every shape that a route declares. `user` names the route in errors. */
export function usesOf({ inputs, responses, events = [], receives, sends }: Declared, user: string): Use[] {
  const use = (spec: Spec | undefined, view: View): Use[] => (spec ? [{ spec, view, user }] : []);
  return [
    ...[...Object.values(inputs).flat(), receives].flatMap((spec) => use(spec, "input")),
    ...[...responses.values()].flatMap((response) => use(response.body, viewOf(response))),
    ...[...events.map(([, data]) => data), sends].flatMap((spec) => use(spec, "output")),
  ];
}
