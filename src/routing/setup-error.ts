/** Which set-up mistake was made. */
export type SetupCode =
  | "invalid_pattern"
  | "duplicate_param"
  | "host_conflict"
  | "duplicate_route"
  | "ambiguous_route"
  | "invalid_method"
  | "invalid_handler"
  | "invalid_middleware"
  | "late_middleware"
  | "invalid_mount"
  | "invalid_option"
  | "invalid_field"
  | "duplicate_name"
  | "missing_dependency";

/** A mistake in how a mux, a middleware or a server was set up. The call that throws it has changed nothing. */
export class SetupError extends Error {
  override name = "SetupError";
  readonly code: SetupCode;

  constructor(code: SetupCode, message: string) {
    super(message);
    this.code = code;
  }
}
