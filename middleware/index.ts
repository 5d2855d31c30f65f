export type { FieldError, Shape, ValidateOptions } from "../src/validation/index.ts";
export { type CorsOptions, cors } from "./cors.ts";
export { fromConnect } from "./from-connect.ts";
export { currentLogger, type LoggingOptions, logging } from "./logging.ts";
export { type RecoverOptions, recover } from "./recover.ts";
export { type TelemetryTagOptions, telemetryTag } from "./telemetry-tag.ts";
export { timeout } from "./timeout.ts";
export { tracing } from "./tracing.ts";
export { type Input, validate } from "./validate.ts";
