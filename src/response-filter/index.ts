export { type DeclaredResponse, declaredResponses, type Responses } from "./declared.ts";
export { toFilter } from "./filter.ts";
export { logMismatch, type MismatchSubject } from "./log-mismatch.ts";
export { type OnMismatch, responder } from "./responder.ts";
export { schemaWithDates } from "./standard-schema/dates.ts";
export { Statuses } from "./statuses.ts";
export type { Replies } from "./types.ts";
export { type Filter, Mismatch, PendingResult } from "./values/result.ts";
