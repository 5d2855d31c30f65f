import { classOf, Field, fieldIssue, type Report, wrongType } from "../schema/index.ts";
import { startOfDay } from "./calendar.ts";
import { checkFieldOptions, type FieldOptions } from "./options.ts";

const EXPECTED = "a date and time with an offset (RFC 3339), such as 2030-01-31T09:30:00Z";

/** The date, time, fraction and offset. The last is optional here so that its absence can be named. */
const DATE_TIME = /^(\d{4})-(\d\d)-(\d\d)[T ](\d\d):(\d\d):(\d\d)(?:\.(\d+))?(Z|[+-]\d\d:\d\d)?$/i;

/** RFC 3339 has four digits for the year. */
const EARLIEST = Date.parse("0000-01-01T00:00:00.000Z");
const LATEST = Date.parse("9999-12-31T23:59:59.999Z");

const MINUTE = 60_000;
const DAY = 24 * 60 * MINUTE;

/** The milliseconds that some text stands for, or why it stands for none. */
function timeOf(text: string): number | string {
  const match = DATE_TIME.exec(text);
  if (!match) return `Expected ${EXPECTED}.`;
  const [year = 0, month = 0, day = 0, hour = 0, minute = 0, second = 0] = match.slice(1, 7).map(Number);
  const [fraction = "", zone] = match.slice(7);
  if (!zone) return "The time has no offset. End it with Z for UTC, or with an offset such as +01:00.";

  const start = startOfDay(year, month, day);
  if (typeof start === "string") return start;
  if (hour > 23 || minute > 59 || second > 60) return "The time does not exist: it is from 00:00:00 to 23:59:59.";

  const offsetHours = Number(zone.slice(1, 3));
  const offsetMinutes = Number(zone.slice(4));
  if (offsetHours > 23 || offsetMinutes > 59) return "The offset does not exist: it is at most 23:59.";
  const offset = (zone.startsWith("-") ? -1 : 1) * (offsetHours * 60 + offsetMinutes);
  const time = start + (hour * 60 + minute - offset) * MINUTE + second * 1000;
  if (second < 60) return time + Number(fraction.slice(0, 3).padEnd(3, "0"));
  // A leap second ends a UTC day. A `Date` has none, so it is read as the last moment before.
  return time % DAY === 0 ? time - 1 : "The time does not exist: second 60 is only for a leap second, at 23:59 UTC.";
}

function readDateTime(value: unknown, report: Report): Date | undefined {
  if (typeof value !== "string" && classOf(value) !== "Date") return report.refuse(wrongType(EXPECTED, value));
  const time = typeof value === "string" ? timeOf(value) : Number(value);
  if (typeof time === "string") return report.refuse(fieldIssue("invalid_value", time, value));
  if (time >= EARLIEST && time <= LATEST) return new Date(time);
  return report.refuse(fieldIssue("invalid_value", "Expected a valid date in the years 0000 to 9999.", value));
}

/** A moment in time: a `Date` in code, and RFC 3339 text with an offset on the wire. */
export function dateTime(options: FieldOptions = {}): Field<Date, Date | string, Date | string> {
  checkFieldOptions("dateTime", options);
  return new Field({
    kind: "dateTime",
    description: options.description,
    trim: true,
    // In a query or a form, a "+" that was not escaped arrives as a space.
    convert: (text) => text.replace(/^(.{19,}) (\d\d:\d\d)$/, "$1+$2"),
    read: readDateTime,
    schema: () => ({ type: "string", format: "date-time" }),
  });
}
