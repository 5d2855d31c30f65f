const DAY = 86_400_000;
const EARLIEST = Date.parse("0000-01-01T00:00:00.000Z");
const LATEST = Date.parse("9999-12-31T23:59:59.999Z");

const codeOf = (character: string) => character.charCodeAt(0);
const ZERO = codeOf("0");
const DASH = codeOf("-");
const COLON = codeOf(":");
const DOT = codeOf(".");
const T = codeOf("T");
const Z = codeOf("Z");

/** Whole division. `| 0` keeps the arithmetic in integers, which `Math.trunc` does not. */
const quotient = (n: number, by: number) => (n / by) | 0;

/** The character for the digit that counts `place`s. */
const digit = (n: number, place: number) => ZERO + (quotient(n, place) % 10);

/** The Gregorian calendar repeats itself every 400 years. */
const DAYS_IN_CYCLE = 146_097;
/** The days from 1 March of the year -400 to 1970. A year that starts in March has its leap day last. */
const DAYS_BEFORE_1970 = 719_468 + DAYS_IN_CYCLE;

/** The date that lies some days after 1 January 1970. `getUTCFullYear` and its like are each a call into the runtime. */
function calendarDay(days: number): { year: number; month: number; day: number } {
  const cycles = quotient(days + DAYS_BEFORE_1970, DAYS_IN_CYCLE);
  const inCycle = (days + DAYS_BEFORE_1970) % DAYS_IN_CYCLE;
  const leapDays = quotient(inCycle, 1460) - quotient(inCycle, 36_524) + quotient(inCycle, DAYS_IN_CYCLE - 1);
  const years = quotient(inCycle - leapDays, 365);
  const inYear = inCycle - (years * 365 + quotient(years, 4) - quotient(years, 100));
  // From March on, every five months have 153 days.
  const months = quotient(inYear * 5 + 2, 153);
  const isNextYear = months >= 10;
  return {
    year: (cycles - 1) * 400 + years + (isNextYear ? 1 : 0),
    month: isNextYear ? months - 9 : months + 3,
    day: inYear - quotient(months * 153 + 2, 5) + 1,
  };
}

/**
 * What `toISOString` gives, or `undefined` outside the years 0000 to 9999. That method would be half the cost of a
 * response with a date in each row, and joined text is slow to serialise. Character codes take a quarter of its time.
 */
export function toDateTime(date: Date): string | undefined {
  const time = date.getTime();
  if (!(time >= EARLIEST && time <= LATEST)) return undefined;
  const days = Math.floor(time / DAY);
  const { year, month, day } = calendarDay(days);
  const ms = (time - days * DAY) | 0;
  const hour = quotient(ms, 3_600_000);
  const minute = quotient(ms, 60_000) % 60;
  const second = quotient(ms, 1000) % 60;
  // biome-ignore format: one line for each part of the text.
  return String.fromCharCode(
    digit(year, 1000), digit(year, 100), digit(year, 10), digit(year, 1), DASH,
    digit(month, 10), digit(month, 1), DASH,
    digit(day, 10), digit(day, 1), T,
    digit(hour, 10), digit(hour, 1), COLON,
    digit(minute, 10), digit(minute, 1), COLON,
    digit(second, 10), digit(second, 1), DOT,
    digit(ms, 100), digit(ms, 10), digit(ms, 1), Z,
  );
}
