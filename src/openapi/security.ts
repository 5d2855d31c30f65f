// Joins the security that the user states with what middleware such as `bearer` enforces.

import { isDeepStrictEqual } from "node:util";
import { type RouteInfo, SetupError } from "../http/index.ts";
import { isRecord } from "../schema/index.ts";
import { optionOf } from "./declared.ts";
import type { OpenApiOptions, Security } from "./options.ts";

type Scheme = NonNullable<OpenApiOptions["securitySchemes"]>[string];
type Requirement = Security[number];

/** What `bearer` declares. */
interface Authentication {
  readonly name: string;
  readonly scheme: Scheme;
  readonly optional: boolean;
}

const isBearer = ({ type, scheme }: Readonly<Record<string, unknown>>) =>
  type === "http" && typeof scheme === "string" && scheme.toLowerCase() === "bearer";

/** OAuth 2 and OpenID Connect also put their tokens in `Authorization: Bearer`. */
const sendsToken = (scheme: Scheme | undefined) =>
  !!scheme && (isBearer(scheme) || scheme.type === "oauth2" || scheme.type === "openIdConnect");

/** Other middleware may use the same key of `declares` for something of its own. */
const isAuthentication = (value: unknown): value is Authentication =>
  isRecord(value) &&
  typeof value.name === "string" &&
  /^[\w.-]+$/.test(value.name) &&
  isRecord(value.scheme) &&
  isBearer(value.scheme) &&
  typeof value.optional === "boolean";

const authenticationsOf = ({ declared }: RouteInfo): Authentication[] =>
  declared.map((entry: { authentication?: unknown }) => entry.authentication).filter(isAuthentication);

const distinct = (requirements: Security): Security =>
  requirements.filter((one, i) => requirements.findIndex((other) => isDeepStrictEqual(one, other)) === i);

/** The security schemes of one document, and the requirements of its operations. */
export class SecuritySchemes {
  readonly #schemes: Map<string, Scheme>;
  readonly #usual: Security | undefined;
  /** The name of the scheme for `bearer`, if a route has that middleware. */
  readonly #bearer: string | undefined;

  constructor({ securitySchemes = {}, security }: OpenApiOptions, routes: readonly RouteInfo[]) {
    this.#schemes = new Map(Object.entries(securitySchemes));
    this.#usual = security;
    const [first] = routes.flatMap(authenticationsOf);
    this.#bearer = first && this.#adopt(first);
  }

  /** The user's own bearer scheme is used if there is one, so that the docs page asks for the token once. */
  #adopt({ name: wanted, scheme }: Authentication): string {
    const own = [wanted, ...this.#schemes.keys()].find((name) => isBearer(this.#schemes.get(name) ?? {}));
    if (own !== undefined) return own;
    let name = wanted;
    for (let n = 2; this.#schemes.has(name); n++) name = `${wanted}_${n}`;
    this.#schemes.set(name, scheme);
    return name;
  }

  /** For `components`. */
  get all(): OpenApiOptions["securitySchemes"] {
    return this.#schemes.size ? Object.fromEntries(this.#schemes) : undefined;
  }

  /** A requirement that names no declared scheme would make the document invalid. */
  check(owner: string, security: Security | undefined): void {
    const unknown = security?.flatMap(Object.keys).find((name) => !this.#schemes.has(name));
    if (unknown === undefined) return;
    throw new SetupError("invalid_option", `${owner}: security names "${unknown}", which is not in securitySchemes.`);
  }

  /** An operation's own `security`. Behind `bearer`, each stated requirement also needs a token, or may have one. */
  of(route: RouteInfo): Security | undefined {
    const described = optionOf(route, "security");
    const enforced = authenticationsOf(route);
    const bearer = this.#bearer;
    if (!enforced.length || bearer === undefined) return described;
    const stated = described ?? this.#usual;
    const requirements: Security = stated?.length ? stated : [{}];
    const withToken = requirements.map((one) => {
      const hasToken = Object.keys(one).some((name) => sendsToken(this.#schemes.get(name)));
      return hasToken ? one : { ...one, [bearer]: [] };
    });
    const anonymous = enforced.every(({ optional }) => optional) ? requirements : [];
    return distinct([...withToken, ...anonymous.map((one) => this.#withoutToken(one))]);
  }

  #withoutToken(requirement: Requirement): Requirement {
    return Object.fromEntries(Object.entries(requirement).filter(([name]) => !sendsToken(this.#schemes.get(name))));
  }
}
