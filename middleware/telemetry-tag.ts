import { context, type Meter, type Span, SpanKind, trace } from "@opentelemetry/api";
import { builtIn, type Context, checkOptions, type Middleware, rules } from "../src/http/index.ts";
import { type EnumUse, listenToEnums } from "../src/validation/index.ts";
import { adoptSpan, instrumented, instruments, spanName, telemetryOf } from "./otel.ts";

export interface TelemetryTagOptions {
  /** Puts validated enum values on the span, and counts validation errors, deprecated members and aliases. */
  readonly enums?: boolean | undefined;
}

const createCounters = (meter: Meter) => ({
  refusals: meter.createCounter("enumux.enum.refusals", { description: "Enum fields rejected.", unit: "{field}" }),
  deprecated: meter.createCounter("enumux.enum.deprecated", { description: "Deprecated members used.", unit: "{use}" }),
  aliases: meter.createCounter("enumux.enum.aliases", { description: "Aliases used.", unit: "{use}" }),
});

function count(counters: ReturnType<typeof createCounters>, route: string | undefined, use: EnumUse): void {
  const attributes = { "enumux.enum": use.typeName, "http.route": route };
  if (use.value === undefined) counters.refusals.add(1, attributes);
  for (const name of use.deprecated) counters.deprecated.add(1, { ...attributes, "enumux.name": name });
  for (const alias of use.aliases) counters.aliases.add(1, { ...attributes, "enumux.name": alias });
}

/** The most names in one attribute. */
const MAX_NAMES = 32;

/** Sets `enumux.query.status` and the like. A list, or a field in a list of objects, gives its first distinct values. */
function enumAttributes(spanOf: () => Span | undefined): (use: EnumUse) => void {
  const seen = new Map<string, Set<string>>();
  return ({ in: place, field, value }) => {
    const span = spanOf();
    if (value === undefined || !span?.isRecording()) return;
    const key = field ? `enumux.${place}.${field}` : `enumux.${place}`;
    const earlier = seen.get(key);
    const names = earlier ?? new Set();
    const known = names.size;
    for (const name of typeof value === "string" ? [value] : value.flat()) {
      if (names.size === MAX_NAMES) break;
      names.add(name);
    }
    if (earlier && names.size === known) return;
    seen.set(key, names);
    span.setAttribute(key, typeof value === "string" && names.size === 1 ? value : [...names]);
  };
}

function tag(c: Context, span: Span): void {
  if (!span.isRecording()) return;
  span.setAttribute("log.id", c.logId);
  if (c.route !== undefined) span.setAttribute("http.route", c.route).updateName(spanName(c.method, c.route));
}

/** Puts `http.route` on the server span and the duration metric, `log.id` on the span, and names the span by its route. */
export function telemetryTag(options: TelemetryTagOptions = {}): Middleware {
  checkOptions("telemetryTag", options, { enums: rules.boolean });
  const currentCounters = instruments(createCounters);
  return builtIn<Middleware>("telemetryTag", (next) => (c) => {
    const telemetry = telemetryOf(c);
    const active = context.active();
    const metadata = instrumented(active);
    if (metadata && c.route !== undefined) metadata.route = c.route;
    // A server span that other code has made counts too. With none so far, a later `tracing()` calls `tag`.
    const other = trace.getSpan(active) as (Span & { kind?: SpanKind }) | undefined;
    const found = metadata?.span ?? (other?.kind === SpanKind.SERVER && other.isRecording() ? other : undefined);
    if (found && !telemetry.span) adoptSpan(c, telemetry, found);
    telemetry.tag = tag;
    if (telemetry.span) tag(c, telemetry.span);
    if (options.enums) {
      const counters = currentCounters();
      const mark = enumAttributes(() => telemetry.span);
      listenToEnums(c, (use) => {
        if (counters) count(counters, c.route, use);
        mark(use);
      });
    }
    return next(c);
  });
}
