// `enumux/sse`

import {
  builtIn,
  type Context,
  checkOptions,
  exchangeOf,
  type HttpError,
  isHttpError,
  isPending,
  isServerError,
  reportServerError,
  rules,
  SetupError,
  shown,
} from "../http/index.ts";
import { isRecord, isSchema } from "../schema/index.ts";
import {
  type EventOf,
  type EventShapes,
  formatDeclaredEvent,
  reviewEvents,
  toEventFilters,
} from "./declared-events.ts";
import { formatEvent, type ServerEvent } from "./event.ts";
import { EventStream } from "./event-stream.ts";

export type { ServerEvent };

export interface SseOptions<Shapes extends EventShapes = EventShapes> {
  /** The shape of each event's `data`, by name: `{ changed: Ticket }`. The data is then typed, filtered, checked and sent as JSON. */
  readonly events?: Shapes | undefined;
  /** The milliseconds of silence after which a comment keeps the connection open: 15,000. 0 turns these off. */
  readonly heartbeat?: number | undefined;
}

type Events<Event = unknown> = AsyncIterable<Event> | Iterable<Event>;
type Given<Event> = Events<Event> | HttpError;
type SseResponse = AsyncIterable<string> | HttpError;

function iteratorOf(events: Events): AsyncIterator<unknown> | Iterator<unknown> {
  if (typeof events === "object" && events !== null) {
    if (Symbol.asyncIterator in events) return events[Symbol.asyncIterator]();
    if (Symbol.iterator in events) return events[Symbol.iterator]();
  }
  throw new TypeError(`An sse handler gives an iterable of events, not ${typeof events}. Write async function* (c).`);
}

/**
 * A handler that sends what `handler` yields as server-sent events, no faster than the client reads them.
 * Give `c.signal` to whatever it waits for, so that it ends as soon as the client leaves.
 */
export function sse<
  C extends Context<{}> = Context,
  const Shapes extends EventShapes = EventShapes,
  // The compiler reads the handler before it knows `Shapes`. This adds no type, but keeps a yielded "changed" from widening to string.
  const Literal extends never = never,
>(
  handler: (c: C) => Given<EventOf<NoInfer<Shapes>> | Literal> | PromiseLike<Given<EventOf<NoInfer<Shapes>> | Literal>>,
  options: SseOptions<Shapes> = {},
): (c: C) => SseResponse | PromiseLike<SseResponse> {
  if (typeof handler !== "function") {
    throw new SetupError("invalid_handler", `sse takes a function, async function* (c), not ${shown(handler)}.`);
  }
  checkOptions("sse", options, {
    events: [
      "an object of shapes by event name, such as { message: shape }",
      (value) => isRecord(value) && !isSchema(value),
    ],
    heartbeat: rules.milliseconds,
  });
  const { events: shapes, heartbeat = 15_000 } = options;
  const filters = shapes && toEventFilters(shapes);

  function respond(c: C, events: Given<unknown>): SseResponse {
    if (isHttpError(events)) return events;
    const format = filters ? (event: ServerEvent) => formatDeclaredEvent(c, filters, event) : formatEvent;
    // Internal accessors: a generator may fail after its response has ended, and `c.res` is slower for reading one header.
    const stream = new EventStream(iteratorOf(events), format, heartbeat, (error) => {
      if (isServerError(c, error)) reportServerError(c, error);
    });
    if (exchangeOf(c).earlierHeader("cache-control") === undefined) c.setHeader("cache-control", "no-cache");
    c.setHeader("content-type", "text/event-stream");
    // Tells nginx to pass each event on at once.
    c.setHeader("x-accel-buffering", "no");
    return stream;
  }

  const route = (c: C) => {
    const events = handler(c);
    return isPending(events) ? Promise.resolve(events).then((late) => respond(c, late)) : respond(c, events);
  };
  const declares = { live: "sse", ...(shapes && { events: shapes }) };
  return builtIn("sse", route, { declares, review: () => reviewEvents(shapes ?? {}) });
}
