// The `events` option of `sse`: each event's data is filtered and checked by the shape that its name has.

import { type Context, SetupError, shown } from "../http/index.ts";
import { type Filter, Mismatch, toFilter } from "../response-filter/index.ts";
import { cutText, type Flat, type Sendable, type Shape } from "../schema/index.ts";
import { specOf } from "../validation/index.ts";
import { formatEvent, oneLine, type ServerEvent } from "./event.ts";
import { failOnMismatch, reviewCodecs, toFilteredJson } from "./filtered-json.ts";

/** The shape of each event's `data`, by the event's name. An event with no name is a `message`. */
export type EventShapes = { readonly [name: string]: Shape };

type Controls = Pick<ServerEvent, "id" | "retry">;
type Named<Name> = Name extends "message" ? { readonly event?: Name | undefined } : { readonly event: Name };
type Carrying<Data> = undefined extends Data ? { readonly data?: Data } : { readonly data: Data };

/** What a handler may yield: a declared event, or only an `id` or a `retry`. With no `events`, it is any event. */
export type EventOf<Shapes> = string extends keyof Shapes
  ? ServerEvent
  :
      | {
          [Name in keyof Shapes & (string | number)]: Flat<
            Named<`${Name}`> & Carrying<Sendable<Shapes[Name]>> & Controls
          >;
        }[keyof Shapes & (string | number)]
      | Flat<{ readonly event?: undefined; readonly data?: undefined } & Controls>;

export type EventFilters = ReadonlyMap<string, Filter>;

/** An undeclared name may come from data. */
const MAX_NAME = 100;

export function toEventFilters(events: EventShapes): EventFilters {
  const filters = new Map<string, Filter>();
  for (const [name, shape] of Object.entries(events)) {
    if (name === "" || oneLine(name) !== name) {
      const message = `sse: events has the name ${shown(name)}, but a name cannot be empty or hold a line break or NUL.`;
      throw new SetupError("invalid_option", message);
    }
    const where = `events.${name}`;
    filters.set(name, toFilter(specOf(shape, where), where));
  }
  return filters;
}

/** A sentence for each mistake in the shapes that would change an event's data. */
export const reviewEvents = (events: EventShapes): string[] =>
  Object.entries(events).flatMap(([name, shape]) =>
    reviewCodecs(specOf(shape, `events.${name}`), `sse(): events.${name}`),
  );

/** The wire form of an event, with its data as filtered JSON. It throws for an event that is undeclared or does not fit. */
export function formatDeclaredEvent(
  c: Context<{}>,
  filters: EventFilters,
  value: ServerEvent,
): string | Promise<string> {
  const { event, id, retry } = value;
  // An id or a retry by itself is for the browser, which makes no event of it.
  if (event == null && !("data" in value)) return formatEvent(value);

  const name = event || "message";
  const logged = cutText(name, MAX_NAME);
  const subject = { what: `The "${logged}" event`, declaration: "sse({ events })", fields: { event: logged } };
  const filter = filters.get(name) ?? failOnMismatch(c, new Mismatch("no shape is declared for that name"), subject);
  const format = (json: string | undefined) => formatEvent({ event, id, retry, data: json ?? "" });
  const json = toFilteredJson(c, filter, value.data, subject);
  return json instanceof Promise ? json.then(format) : format(json);
}
