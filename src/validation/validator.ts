import {
  type Context,
  type Exchange,
  exchangeOf,
  hasBody,
  isFormType,
  isJsonType,
  type ReadOptions,
  readBytes,
  readForm,
  readJson,
  validationStatusOf,
  wrongType,
} from "../http/index.ts";
import { isRecord, isSimple, type Spec, Walk } from "../schema/index.ts";
import { type Declaration, toDeclaration, type ValidateOptions } from "./declaration.ts";
import { toValidationError } from "./errors.ts";
import { impossibleFields, misplacedFields, missingParams, oversizedFiles } from "./review.ts";
import { mayHoldSecrets, withoutSecrets } from "./secrets.ts";
import { checkText, type Values } from "./text/check.ts";
import { type TextSection, toTextSection } from "./text/section.ts";
import { EXACT_QUERY, FORM, HEADERS, PARAMS, type Pairs, QUERY } from "./text/sources.ts";
import type { Mode } from "./text/values.ts";
import { onEnumOf } from "./use.ts";

type Next = (c: Context) => unknown;

const MULTIPART_TYPE = /^multipart\/form-data\s*(?:;|$)/i;
const ALL_TYPES = "application/json, application/x-www-form-urlencoded or multipart/form-data";

/** Stacked validators add up, field by field and into nested shapes and lists. Where two give one field, the later wins. */
function merge(earlier: unknown, later: unknown): unknown {
  if (Array.isArray(earlier) && Array.isArray(later) && earlier.length === later.length) {
    return later.map((item, i) => merge(earlier[i], item));
  }
  if (!isRecord(earlier) || !isRecord(later) || Object.getPrototypeOf(later) !== Object.prototype) return later;
  const added = Object.entries(later).map(([key, value]) => [
    key,
    Object.hasOwn(earlier, key) ? merge(earlier[key], value) : value,
  ]);
  return { ...earlier, ...Object.fromEntries(added) };
}

/** The pairs of a form of either kind, or `undefined` if the body is of another type. */
function readPairs(x: Exchange, type: string, options: ReadOptions | undefined): Promise<Pairs> | undefined {
  if (isFormType(type)) return readForm(x, options);
  if (!MULTIPART_TYPE.test(type)) return undefined;
  return readBytes(x, options).then(async (bytes) => (await import("./text/multipart.ts")).parseMultipart(bytes, type));
}

/** Whether a body is an object that has no rule of its own for being absent. */
function isFieldsOnly(body: Spec): boolean {
  if (body.optional || body.default !== undefined) return false;
  return body.kind === "lazy" ? isFieldsOnly(body.target()) : body.kind === "object";
}

function checkParams(walk: Walk, section: TextSection, { params, route }: Context, input: Values): void {
  checkText(walk, section, PARAMS, params, "trimmed", input);
  // No request could correct this, so it is a server error and not a validation error.
  const missing = walk.issues?.find(
    ({ code, path }) => code === "required" && path?.[1] && !Object.hasOwn(params, path[1]),
  );
  if (missing)
    throw new Error(`validate() requires the param "${missing.path?.[1]}", but ${route} has no such wildcard.`);
}

/** Checks requests against one declaration. */
export class Validator {
  readonly #declared: Declaration;
  readonly #read: ReadOptions | undefined;
  /** Worked out for the first validation error. */
  #secretive: boolean | undefined;
  readonly #mode: Mode;
  /** The body as a form, or `false` if it cannot be one. Most bodies only ever come as JSON, so it is made on first use. */
  #form: TextSection | false | undefined;
  #mistakes: string[] | undefined;

  constructor(options: ValidateOptions) {
    this.#declared = toDeclaration(options);
    this.#read = options.bodyLimit === undefined ? undefined : { limit: options.bodyLimit };
    this.#mode = options.text ?? "trimmed";
  }

  /** A sentence for each mistake that would fail the requests of a route with these wildcards and this limit. */
  review(wildcards: readonly string[], bodyLimit: number): string[] {
    const { specs, params, body } = this.#declared;
    this.#mistakes ??= [...specs].flatMap(([section, spec]) =>
      isSimple(spec) ? [] : [...misplacedFields(spec, section), ...impossibleFields(spec, section)],
    );
    return [
      ...this.#mistakes,
      ...(params ? missingParams(params, wildcards) : []),
      ...(body && !isSimple(body) ? oversizedFiles(body, bodyLimit) : []),
    ];
  }

  /** Gives `next(c)` with `c.input` filled, or the validation error. There is a promise only for a body or an async schema. */
  run(c: Context, next: Next): unknown {
    // The context has no public way to the unparsed query, to the route's limit, or to JSON without a second promise.
    const x = exchangeOf(c);
    const { params, query, headers, body } = this.#declared;
    const mode = this.#mode;
    const walk = new Walk(onEnumOf(c));
    const input: Values = {};
    if (this.#read) x.bodyLimit = this.#read.limit;
    if (params) checkParams(walk, params, c, input);
    if (query) checkText(walk, query, mode === "exact" ? EXACT_QUERY : QUERY, x.search, mode, input);
    if (headers) checkText(walk, headers, HEADERS, c.req, "header", input);
    return body ? this.#checkBody(body, c, walk, input, next) : this.#finish(c, walk, input, next);
  }

  #checkBody(body: Spec, c: Context, walk: Walk, input: Values, next: Next): unknown {
    const x = exchangeOf(c);
    const type = c.req.headers["content-type"];
    if (type && !isJsonType(type)) {
      this.#form ??= toTextSection("body", body) ?? false;
      const form = this.#form;
      const reading = form && readPairs(x, type, this.#read);
      if (reading) {
        return reading.then((pairs) => {
          checkText(walk, form, FORM, pairs, this.#mode, input);
          return this.#finish(c, walk, input, next);
        });
      }
      if (hasBody(c.req)) return wrongType(type, form ? ALL_TYPES : "application/json");
    }
    return readJson(x, this.#read, (given) => {
      // With no body at all, each field is absent, and is rejected or not by its own rule.
      walk.put(body, given === undefined && isFieldsOnly(body) ? {} : given, input, "body");
      return this.#finish(c, walk, input, next);
    });
  }

  #finish(c: Context & { input?: Values }, walk: Walk, input: Values, next: Next): unknown {
    const { pending, issues } = walk;
    if (pending) {
      walk.pending = undefined;
      return pending.settle().then(() => this.#finish(c, walk, input, next));
    }
    if (issues) {
      this.#secretive ??= [...this.#declared.specs.values()].some(mayHoldSecrets);
      const secretive = this.#secretive;
      const safe = issues.map((issue) => withoutSecrets(issue, secretive));
      return toValidationError(safe, validationStatusOf(c));
    }
    c.input = c.input ? (merge(c.input, input) as Values) : input;
    return next(c);
  }
}
