// The formats of `string()`. Each test takes time in proportion to the length of the text.

import { startOfDay } from "./calendar.ts";

interface Format {
  /** Its name in JSON Schema. */
  readonly keyword: string;
  readonly expected: string;
  accepts(text: string): boolean;
}

const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;

const LOCAL_PART = /^[\w.!#$%&'*+/=?^`{|}~-]+$/;
const DOMAIN_LABEL = /^[a-z\d](?:[a-z\d-]{0,61}[a-z\d])?$/i;

/** The HTML standard's rule, which `<input type="email">` follows. */
function isEmail(text: string): boolean {
  const at = text.indexOf("@");
  if (at < 0 || !LOCAL_PART.test(text.slice(0, at))) return false;
  const labels = text.slice(at + 1).split(".");
  return labels.every((label) => DOMAIN_LABEL.test(label));
}

/** The authority is bounded, since a host in another script takes quadratic time to convert. DNS allows 253 characters. */
const URL_START = /^https?:\/\/[^/?#]{1,1024}(?:[/?#]|$)/i;

/** The URL parser would drop or change these in silence, so the text would not be the URL that was checked. */
const NOT_IN_URL = /[\s\\\p{Cc}]/u;

function isUrl(text: string): boolean {
  if (!URL_START.test(text) || NOT_IN_URL.test(text)) return false;
  // `URL.canParse` is wrong about some accented hosts on Node 20, once V8 has optimised the call.
  try {
    new URL(text);
    return true;
  } catch {
    return false;
  }
}

function isDay(text: string): boolean {
  const [, year, month, day] = /^(\d{4})-(\d\d)-(\d\d)$/.exec(text) ?? [];
  return year !== undefined && typeof startOfDay(Number(year), Number(month), Number(day)) === "number";
}

export const FORMATS = {
  uuid: { keyword: "uuid", expected: "a UUID", accepts: (text) => UUID.test(text) },
  email: { keyword: "email", expected: "an email address", accepts: isEmail },
  url: { keyword: "uri", expected: "an absolute http or https URL", accepts: isUrl },
  date: { keyword: "date", expected: "a date that exists, written as 2030-01-31", accepts: isDay },
} satisfies Record<string, Format>;
