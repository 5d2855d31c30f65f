import { checkOptions, type Rule, rules, SetupError, shown } from "../http/index.ts";
import { isRecord, type Shape } from "../schema/index.ts";
import { specOf } from "../validation/index.ts";

/** An object that goes into the document as it is. */
type Passed<Known = {}> = Readonly<Known & Record<string, unknown>>;

/** The ways to authenticate, each a set of schemes with their scopes: `[{ token: [] }]`. */
export type Security = readonly Readonly<Record<string, readonly string[]>>[];

/** The form that `onProblem` gives to problems. */
type ProblemOptions =
  /** It adds these fields to the problem document. */
  | { readonly extras: { readonly [name: string]: Shape }; readonly body?: never; readonly contentType?: never }
  /** It returns a value of this shape in its place, which is sent as `application/json` unless it says otherwise. */
  | { readonly body: Shape; readonly contentType?: string; readonly extras?: never };

/** What the routes cannot say about an API. All but `host`, `forms` and `problem` go into the document as OpenAPI defines them. */
export interface OpenApiOptions {
  readonly title: string;
  readonly version: string;
  readonly summary?: string | undefined;
  readonly description?: string | undefined;
  readonly termsOfService?: string | undefined;
  readonly contact?: Passed | undefined;
  readonly license?: Passed<{ name: string }> | undefined;
  readonly servers?: readonly Passed<{ url: string }>[] | undefined;
  readonly tags?: readonly Passed<{ name: string }>[] | undefined;
  /** By the name that `security` knows each by. */
  readonly securitySchemes?: Readonly<Record<string, Passed<{ type: string }>>> | undefined;
  /** For every route that states none of its own. */
  readonly security?: Security | undefined;
  /** Documents what this host serves: its own routes, and those with no host. */
  readonly host?: string | undefined;
  /** Lists a URL-encoded form beside JSON for each body that can be one. Such forms are accepted either way. */
  readonly forms?: boolean | undefined;
  /** States what `onProblem` makes of problems: `{ extras }` that it adds, or the `{ body }` that it returns. */
  readonly problem?: ProblemOptions | undefined;
}

const hasText = (key: string) => (value: unknown) => isRecord(value) && typeof value[key] === "string";

const listOf = (key: string): Rule => [
  `a list of objects, each with a ${key}`,
  (value) => Array.isArray(value) && value.every(hasText(key)),
];

export const SECURITY: Rule = [
  "a list such as [{ token: [] }]",
  (value) => Array.isArray(value) && value.every((way) => isRecord(way) && Object.values(way).every(rules.strings[1])),
];

const SCHEMES: Rule = [
  'an object of schemes, each with a type and a name of letters, digits, ".", "-" and "_"',
  (value) =>
    isRecord(value) &&
    Object.entries(value).every(([name, scheme]) => /^[\w.-]+$/.test(name) && hasText("type")(scheme)),
];

const isMediaType = (value: unknown) => typeof value === "string" && /^[\w.+-]+\/[\w.+-]+$/.test(value);

const PROBLEM: Rule = [
  "either { extras: { name: shape } } or { body: shape, contentType }",
  (value) => {
    if (!isRecord(value)) return false;
    const { extras, body, contentType, ...others } = value;
    if (Object.keys(others).length) return false;
    if (extras === undefined) return body !== undefined && (contentType === undefined || isMediaType(contentType));
    return body === undefined && contentType === undefined && specOf(extras, "problem.extras").kind === "object";
  },
];

export function checkArguments(owner: string, mux: unknown, options: OpenApiOptions): void {
  // Known by its shape, since it may come from another installed copy of enumux.
  if (!["routes", "match", "mount"].every((method) => typeof Object(mux)[method] === "function")) {
    throw new SetupError("invalid_option", `${owner}: expected a ServeMux, got ${shown(mux)}.`);
  }
  checkOptions(owner, options, {
    title: rules.string,
    version: rules.string,
    summary: rules.string,
    description: rules.string,
    termsOfService: rules.string,
    contact: rules.object,
    license: ["an object with a name", hasText("name")],
    servers: listOf("url"),
    tags: listOf("name"),
    securitySchemes: SCHEMES,
    security: SECURITY,
    host: rules.string,
    forms: rules.boolean,
    problem: PROBLEM,
  });
  if (options.title === undefined || options.version === undefined) {
    throw new SetupError("invalid_option", `${owner}: a document needs both a title and a version.`);
  }
}
