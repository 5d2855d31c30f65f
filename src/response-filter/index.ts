export { type DeclaredResponse, declaredResponses, type Responses } from "./declared.ts";
export { type OnMismatch, responder } from "./responder.ts";
export { schemaWithDates } from "./standard-schema/dates.ts";
export { Statuses } from "./statuses.ts";
export type { Replies } from "./types.ts";
