// The wire form of a server-sent event. A line break ends a field and a blank line ends an event, so the line breaks
// in a user's text must never reach the wire as they are.

import { shown, toJson } from "../http/index.ts";

/** What an `sse` handler yields. */
export interface ServerEvent {
  /** A string is sent as it is, and anything else as JSON. Under `events`, a string is JSON too. */
  readonly data?: unknown;
  /** The name that a browser listens for: `message` unless given. */
  readonly event?: string | undefined;
  /** What a browser sends as `Last-Event-ID` when it reconnects. */
  readonly id?: string | number | bigint | undefined;
  /** How many milliseconds a browser waits before it reconnects. */
  readonly retry?: number | undefined;
}

const FIELDS = ["data", "event", "id", "retry"];

/** A one-line field has no escapes, and a browser ignores an id with NUL. Dropping these characters could spell another name. */
export const oneLine = (text: string) => text.replace(/[\r\n\0]/g, "\uFFFD");

function throwWrongField(field: string, expected: string, given: unknown): never {
  const kind = typeof given === "number" ? shown(given) : `of type ${typeof given}`;
  throw new TypeError(`An event's ${field} must be ${expected}, but it is ${kind}.`);
}

/** A row that was yielded bare would be sent as its `id` alone, and the client would see nothing. */
function isEvent(value: unknown): value is ServerEvent {
  if (typeof value !== "object" || value === null) return false;
  return "data" in value || Object.keys(value).every((key) => FIELDS.includes(key));
}

/** Throws for a yielded value that is not an event, or that has a field of the wrong type. */
export function checkEvent(value: unknown): asserts value is ServerEvent {
  if (!isEvent(value)) {
    throw new TypeError("An sse handler yields { data, event, id, retry }. To send a value, yield { data: value }.");
  }
  const { event, id, retry } = value;
  if (event != null && typeof event !== "string") throwWrongField("name", "a string", event);
  if (id != null && !["string", "number", "bigint"].includes(typeof id))
    throwWrongField("id", "a string or a number", id);
  if (retry != null && !(Number.isSafeInteger(retry) && retry >= 0)) {
    throwWrongField("retry", "whole milliseconds, 0 or more", retry);
  }
}

export function formatEvent({ data, event, id, retry }: ServerEvent): string {
  let text = "";
  if (event != null) text += `event: ${oneLine(event)}\n`;
  if (id != null) text += `id: ${oneLine(`${id}`)}\n`;
  if (retry != null) text += `retry: ${retry}\n`;
  if (data !== undefined) {
    text += `data: ${typeof data === "string" ? data.replace(/\r\n?|\n/g, "\ndata: ") : toJson(data)}\n`;
  } else if (event != null) {
    // A browser drops an event that has no data line.
    text += "data: \n";
  }
  return `${text}\n`;
}
