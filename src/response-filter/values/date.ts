const DAY = 86_400_000;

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

/**
 * What `toISOString` gives, or `undefined` outside the years 0000 to 9999. That method would be half the cost of a
 * response with a date in each row, and joined text is slow to serialise. Character codes take a quarter of its time.
 */
export function toDateTime(date: Date): string | undefined {
  const year = date.getUTCFullYear();
  if (!(year >= 0 && year <= 9999)) return undefined;
  const month = date.getUTCMonth() + 1;
  const day = date.getUTCDate();
  const time = date.getTime();
  const ms = time - Math.floor(time / DAY) * DAY;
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
