import { checkOptions, type Handler, type Middleware, rules } from "../http/index.ts";
import { declaredResponses, type Responses } from "../response-filter/index.ts";
import { isRecord, type Registry } from "../schema/index.ts";
import { REGISTRY } from "../validation/index.ts";
import { SECURITY, type Security } from "./options.ts";

/** What the document says of a route, beside what its validators show. */
export interface DescribeOptions {
  readonly summary?: string | undefined;
  readonly description?: string | undefined;
  readonly tags?: readonly string[] | undefined;
  readonly operationId?: string | undefined;
  readonly deprecated?: boolean | undefined;
  /** `[]` makes a route public where the document as a whole has `security`. */
  readonly security?: Security | undefined;
  /**
   * By status: the shape of a JSON body, as in `validate`, or else a description, or `null` for neither.
   * From 400 on, a response with no shape is a problem document.
   */
  readonly responses?: Responses | undefined;
  /** Leaves the route out of the document. It still serves requests. */
  readonly hidden?: boolean | undefined;
  /** Where a type name in `responses` is looked up. */
  readonly registry?: Registry | undefined;
}

/** Adds to what the document says of the routes after it. It takes no part in a request. */
export function describe(options: DescribeOptions): Middleware {
  checkOptions("describe", options, {
    summary: rules.string,
    description: rules.string,
    tags: rules.strings,
    operationId: rules.string,
    deprecated: rules.boolean,
    security: SECURITY,
    responses: ["an object by status", isRecord],
    hidden: rules.boolean,
    registry: REGISTRY,
  });
  // A mistake in a shape throws here, where the stack trace leads to it.
  declaredResponses("describe", options.responses, options.registry);
  return Object.assign((next: Handler) => next, { declares: { describe: options } });
}
