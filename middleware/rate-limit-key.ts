import { isIPv6 } from "node:net";
import { shown } from "../src/http/index.ts";
import { digestOf } from "./hashing.ts";

/** The first six groups of an IPv4 address in IPv6 form: mapped (RFC 4291), or translated (RFC 6052). */
const IPV4_PREFIXES = ["0:0:0:0:0:ffff", "64:ff9b:0:0:0:0"];

/** The keys that every store can hold. A SQL store fails on a key past 255 characters or with a NUL, and the request would pass. */
const STORABLE = /^[ -~]{1,128}$/;

export const isKey = (key: unknown): key is string | number =>
  typeof key === "string" ? key !== "" : Number.isFinite(key);

/** The eight groups of an IPv6 address, however it was spelt. */
function groupsOf(address: string): string[] {
  // URL writes each group in lower-case hex with no leading zeros, but takes no zone.
  const shortest = new URL(`http://[${address.replace(/%.*/, "")}]`).hostname.slice(1, -1);
  const [head = [], tail = []] = shortest.split("::").map((half) => half.split(":").filter(Boolean));
  return [...head, ...Array<string>(8 - head.length - tail.length).fill("0"), ...tail];
}

/** One subscriber has a whole /64, and can use another address of it for each request. */
function networkOf(address: string): string {
  const groups = groupsOf(address);
  if (!IPV4_PREFIXES.includes(groups.slice(0, 6).join(":"))) return `${groups.slice(0, 4).join(":")}::/64`;
  const halves = groups.slice(6).map((group) => Number.parseInt(group, 16));
  return halves.flatMap((half) => [half >> 8, half & 0xff]).join(".");
}

/**
 * The key under which `rateLimit` counts a client, for a limiter's own methods and lists: `limiter.block(rateLimitKey(c.ip),
 * 600)`. An IPv6 address becomes its /64, and text that some stores cannot hold becomes a hash.
 */
export function rateLimitKey(client: string | number | undefined): string {
  if (!isKey(client)) {
    throw new TypeError(`rateLimitKey takes an address, or another string or number, not ${shown(client)}.`);
  }
  const key = `${client}`;
  if (isIPv6(key)) return networkOf(key);
  return STORABLE.test(key) ? key : digestOf(key);
}
