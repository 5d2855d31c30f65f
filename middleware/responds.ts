import { builtIn, checkOptions, type Handler, oneOf, type Responding, rules } from "../src/http/index.ts";
import {
  declaredResponses,
  holdsCodec,
  type OnMismatch,
  type Replies,
  type Responses,
  responder,
  Statuses,
} from "../src/response-filter/index.ts";
import { isRecord, type Registry } from "../src/schema/index.ts";
import { REGISTRY } from "../src/validation/index.ts";

export interface RespondsOptions<R extends Registry = Registry, Encode extends boolean = boolean> {
  /** A response that does not fit is logged and, unless this is `"log"`, becomes a 500. */
  readonly onMismatch?: OnMismatch | undefined;
  /** Runs zod schemas backwards, so that a codec turns the value in code into the value on the wire. */
  readonly encode?: Encode | undefined;
  /** Where a type name in a shape is looked up. */
  readonly registry?: R | undefined;
}

/** The warning for a 200 shape on a route whose handler is `sse` or `websocket`, by what the handler declares as `live`. */
const UNFILTERED = new Map<unknown, string>([
  [
    "sse",
    "responds() has a shape for 200, but does not filter the events of sse(). Take that shape off this route, and " +
      "declare each event's data: sse(handler, { events: { name: shape } }).",
  ],
  [
    "websocket",
    "responds() has a shape for 200, but does not filter the messages of websocket(). Take that shape off this route, " +
      "declare websocket(handler, { sends: shape }), and send with messages.send().",
  ],
]);

const decodes = (status: string) =>
  `responds(): responses.${status} holds a zod codec, which runs forwards here, as it does on a request. ` +
  "Pass { encode: true } to send the value on the wire, or { encode: false } if decoding is meant.";

/**
 * Declares the responses of the routes after it, by status. Only the declared fields are sent, their values are checked,
 * the handler's return type must fit, and the OpenAPI document says the same.
 */
export function responds<const Given extends Responses, R extends Registry = never, Encode extends boolean = false>(
  responses: Given,
  options: RespondsOptions<R, Encode> = {},
): Responding<Replies<Given, R, Encode>> {
  checkOptions("responds", { responses: responses ?? null }, { responses: ["an object by status", isRecord] });
  checkOptions("responds", options, { onMismatch: oneOf("fail", "log"), encode: rules.boolean, registry: REGISTRY });
  const { onMismatch, encode, registry } = options;
  const declared = declaredResponses("responds", responses, registry, encode);
  const statuses = Statuses.of(declared);
  const middleware = builtIn("responds", (next: Handler) => responder(statuses, onMismatch, next), {
    declares: { describe: { responses, registry, ...(encode && { encode }) }, enforced: true },
    review({ handler }) {
      const warning = UNFILTERED.get(handler?.live);
      const decoded = encode === undefined ? declared.filter(([, { body }]) => body && holdsCodec(body)) : [];
      return [
        ...(warning && statuses.ruleFor(200)?.filter ? [warning] : []),
        ...decoded.map(([status]) => decodes(status)),
      ];
    },
  });
  // What `Responding` adds to a middleware exists only as a type.
  return middleware as never;
}
