// With `execEvenly`, a limiter of rate-limiter-flexible holds a request back on purpose before it resolves.

/** The properties under which its wrappers keep other limiters. A union and a bursty limiter have no public ones. */
const WRAPPED = ["limiter", "insuranceLimiter", "_limiters", "_rateLimiter", "_burstLimiter"];

/** The most milliseconds for which a limiter, or any limiter inside it, may delay a request that it allows. */
export function longestDelayOf(limiter: unknown): number {
  const options: Record<string, unknown> = Object(limiter);
  const delays = WRAPPED.flatMap((name) => options[name] ?? []).map(longestDelayOf);
  if (options.execEvenly) {
    // The delay is a half or less of the time that is left, or else the minimum delay for each point consumed.
    delays.push((Number(options.duration) * 1000) / 2, Number(options.points) * Number(options.execEvenlyMinDelayMs));
  }
  return Math.ceil(Math.max(0, ...delays.filter(Number.isFinite)));
}
