/** The time at which a day starts in UTC, or why there is no such day. `Date.parse` would take 30 February. */
export function startOfDay(year: number, month: number, day: number): number | string {
  const date = new Date(0);
  // Unlike `Date.UTC`, this does not read the years 0 to 99 as 1900 to 1999.
  date.setUTCFullYear(year, month - 1, day);
  if (month < 1 || month > 12) return "The date does not exist: a month is from 01 to 12.";
  if (date.getUTCDate() !== day) return "The date does not exist: that month has no such day.";
  return date.getTime();
}
