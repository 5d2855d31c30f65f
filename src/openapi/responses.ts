import { STATUS_CODES } from "node:http";
import type { DeclaredResponse } from "../response-filter/index.ts";
import type { JsonSchema, Spec } from "../schema/index.ts";
import type { FieldError } from "../validation/index.ts";
import { specOf } from "../validation/index.ts";
import type { Content } from "./body.ts";
import type { Components } from "./components.ts";
import { type Declared, viewOf } from "./declared.ts";
import type { OpenApiOptions } from "./options.ts";
import { isNamed, schemaOf } from "./schema.ts";

/** An OpenAPI Response Object. */
export type ResponseObject = { description: string; content?: Content };

const TEXT = { type: "string" };

const PROBLEM = {
  type: "object",
  description: "A problem document (RFC 9457).",
  properties: { type: TEXT, title: TEXT, status: { type: "integer" }, detail: TEXT },
  required: ["type", "title", "status"],
};

// Typed by `FieldError`, so that a new property or code there does not compile until it is here too.
const PLACES: Record<FieldError["in"], true> = { path: true, query: true, header: true, body: true };
const CODES: Record<FieldError["code"], true> = {
  required: true,
  invalid_value: true,
  invalid_type: true,
  repeated: true,
  too_few: true,
  too_many: true,
};
const FIELD_ERROR: Record<keyof FieldError, JsonSchema> = {
  in: { ...TEXT, enum: Object.keys(PLACES) },
  name: TEXT,
  pointer: { ...TEXT, description: "In a body, the JSON Pointer to the value." },
  code: { ...TEXT, enum: Object.keys(CODES) },
  received: { type: ["string", "number", "boolean", "null"] },
  suggestion: TEXT,
  allowed: { type: "array", items: TEXT },
  allowedCount: { type: "integer", description: "The number of names, when allowed is cut short." },
  detail: TEXT,
};

const VALIDATION_PROBLEM = {
  ...PROBLEM,
  description: "A validation error. A body that cannot be parsed has no errors.",
  properties: {
    ...PROBLEM.properties,
    errors: {
      type: "array",
      items: { type: "object", properties: FIELD_ERROR, required: ["in", "name", "code", "detail"] },
    },
  },
};

/** What problems look like on the wire. */
interface ProblemForm {
  readonly contentType: string;
  /** The shape that `onProblem` returns, or that of the fields which it adds. */
  readonly spec: Spec | undefined;
  readonly isReplaced: boolean;
}

export function problemFormOf({ problem }: OpenApiOptions): ProblemForm {
  if (problem?.body !== undefined) {
    const { body, contentType = "application/json" } = problem;
    return { contentType, spec: specOf(body, "problem.body"), isReplaced: true };
  }
  const spec = problem && specOf(problem.extras, "problem.extras");
  return { contentType: "application/problem+json", spec, isReplaced: false };
}

function problemSchema({ spec, isReplaced }: ProblemForm, isValidation: boolean, components: Components): JsonSchema {
  if (spec && isReplaced && isNamed(spec)) return schemaOf(spec, "output", components);
  if (spec && isReplaced) return components.refer(PROBLEM, "Problem", () => schemaOf(spec, "output", components));
  const [name, ours] = isValidation ? ["ValidationProblem", VALIDATION_PROBLEM] : ["Problem", PROBLEM];
  return components.refer(ours, name, () => {
    const added = spec ? components.resolve(schemaOf(spec, "output", components)) : {};
    const properties = { ...ours.properties, ...(added.properties as object) };
    const required = [...new Set([...ours.required, ...((added.required ?? []) as string[])])];
    return components.mark({ ...ours, properties, required }, { kind: "problem" });
  });
}

/** What `websocket()` responds with when it does not upgrade. */
const NO_UPGRADE = {
  400: "The WebSocket handshake is malformed",
  403: "The page is of an origin that is not allowed",
  426: "The request is not a WebSocket handshake",
};

/** The statuses at which a problem may come before the handler runs, each with its reasons. */
function rejectionsOf({ inputs, rejections, live }: Declared, method: string): Map<string, string[]> {
  const all = rejections
    .filter(({ except }) => !except?.includes(method.toUpperCase()))
    .map(({ statuses }) => statuses);
  if (live === "websocket") all.push(NO_UPGRADE);
  if (inputs.body.length) all.push({ 400: "The body cannot be parsed" });
  const reasons = new Map<string, string[]>();
  for (const [status, reason] of all.flatMap(Object.entries)) {
    reasons.set(status, [...new Set([...(reasons.get(status) ?? []), reason])]);
  }
  return reasons;
}

/** The success of a live route, whatever shapes its group declares for the other routes. */
function liveResponse({ live, responses }: Declared): Record<string, ResponseObject> {
  const about = (status: string, usual: string) => responses.get(status)?.description ?? usual;
  if (live === "websocket") return { 101: { description: about("101", "The connection is now a WebSocket") } };
  const content = { "text/event-stream": { schema: TEXT } };
  return { 200: { description: about("200", "A stream of server-sent events"), content } };
}

/** A `media()` is sent as it is, so JSON in it may be any value. */
function mediaSchema(type: string): JsonSchema {
  if (/^[^;]*[/+]json\s*(;|$)/i.test(type)) return {};
  return /^text\//i.test(type) ? TEXT : { ...TEXT, format: "binary" };
}

function contentOf(response: DeclaredResponse, components: Components): Content {
  const { body, media } = response;
  if (media) return { [media]: { schema: mediaSchema(media) } };
  return body ? { "application/json": { schema: schemaOf(body, viewOf(response), components) } } : {};
}

export function responsesOf(
  declared: Declared,
  method: string,
  form: ProblemForm,
  components: Components,
): Record<string, ResponseObject> {
  const { inputs, responses, live } = declared;
  const validated = Object.values(inputs).some((specs) => specs.length);
  const validationStatus = `${declared.validationStatus}`;
  const rejections = rejectionsOf(declared, method);
  // A validator has too many reasons to name.
  if (validated) rejections.set(validationStatus, []);

  const all = new Map([...responses].filter(([status]) => !live || !/^[12]/.test(status)));
  if (!live && ![...all.keys()].some((status) => /^[123]/.test(status))) all.set("200", {});
  for (const [status, reasons] of rejections) {
    // An exact status hides a range, whose shape the handler may still send under it.
    const own = responses.get(status) ?? responses.get(`${status[0]}XX`) ?? responses.get("default");
    all.set(status, { ...own, description: responses.get(status)?.description ?? (reasons.join("\n") || undefined) });
  }

  const listed = Array.from(all, ([status, response]): [string, ResponseObject] => {
    const { description, body, media } = response;
    const content = contentOf(response, components);
    if (rejections.has(status) || (!body && !media && !/^[123]/.test(status))) {
      const schema = problemSchema(form, validated && status === validationStatus, components);
      const own = content[form.contentType]?.schema;
      content[form.contentType] = { schema: own ? { anyOf: [own, schema] } : schema };
    }
    const text =
      description ?? STATUS_CODES[status] ?? (status === "default" ? "Any other response" : `Status ${status}`);
    return [status, { description: text, ...(Object.keys(content).length > 0 && { content }) }];
  });
  return { ...(live && liveResponse(declared)), ...Object.fromEntries(listed) };
}
