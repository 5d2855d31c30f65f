import { STATUS_CODES } from "node:http";

/** A problem document (RFC 9457). */
export interface Problem {
  type: string;
  title: string;
  status: number;
  detail?: string;
  [extension: string]: unknown;
}

/** One entry in the `errors` of a request that `validate` rejected. */
export interface ProblemError {
  readonly in: "path" | "query" | "header" | "body";
  readonly name: string;
  readonly pointer?: string;
  readonly code: string;
  readonly detail: string;
  readonly received?: string | number | boolean | null;
  readonly suggestion?: string;
  readonly allowed?: readonly string[];
  readonly allowedCount?: number;
}

/** A problem on its way out, as `onProblem` gets it. */
export interface SentProblem extends Problem {
  /** The validation errors. Your own `HttpError` may have put anything here, and you may set it to anything. */
  get errors(): readonly ProblemError[] | undefined;
  set errors(errors: unknown);
}

/** An error response. Returned or thrown, it is sent as `application/problem+json`. */
export class HttpError extends Error {
  readonly status: number;
  /** The document that the client gets. */
  readonly problem: Problem;

  /** `extras` join the document and may replace its `type` and `title`. A `cause` among them is logged, never sent. */
  constructor(status: number, detail?: string, extras?: Readonly<Record<string, unknown>>) {
    if (!(Number.isInteger(status) && status >= 400 && status <= 599)) {
      throw new RangeError(`An HttpError has a status from 400 to 599, not ${status}.`);
    }
    const title = STATUS_CODES[status] ?? "Error";
    // A client error needs no debugging, and a stack trace costs more than all the rest of the response.
    const { stackTraceLimit } = Error;
    if (status < 500) Reflect.set(Error, "stackTraceLimit", 0);
    super(typeof detail === "string" ? detail : title);
    Reflect.set(Error, "stackTraceLimit", stackTraceLimit);

    const problem: Problem = { type: "about:blank", title, status };
    if (detail !== undefined) problem.detail = detail;
    for (const key in extras) {
      if (key === "cause") this.cause = extras.cause;
      else if (key !== "status" && key !== "__proto__") problem[key] = extras[key];
    }
    this.status = status;
    this.problem = problem;
  }
}

HttpError.prototype.name = "HttpError";

const BRAND = Symbol.for("enumux.HttpError");
Object.defineProperty(HttpError.prototype, BRAND, { value: true });

/** Whether a value is an `HttpError` of any installed copy of enumux. Those of 0.1 have no brand, but their name. */
export function isHttpError(value: unknown): value is HttpError {
  if (!(value instanceof Error)) return false;
  const { name, status, problem } = value as Partial<HttpError>;
  return BRAND in value || (name === "HttpError" && Number(status) >= 400 && problem?.status === status);
}

/** An `HttpError` for a finished document. It skips `Error`'s constructor, which is 2% of a whole rejected request. */
export function httpErrorOf(problem: Problem & { detail: string }): HttpError {
  const error = Object.create(HttpError.prototype) as { -readonly [Key in keyof HttpError]: HttpError[Key] };
  error.message = problem.detail;
  error.status = problem.status;
  error.problem = problem;
  return error;
}

/** Whether something thrown is the client's mistake, and so not a server error. */
export const isClientError = (error: unknown): error is HttpError => isHttpError(error) && error.status < 500;
