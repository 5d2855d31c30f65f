import { ServeMux } from "enumux";
import { bearer } from "enumux/middleware";
import { describe, openapi } from "enumux/openapi";
import { expect, test } from "vitest";
import { documentOf, INFO, ok, setupError } from "./support.ts";

const BEARER = { type: "http", scheme: "bearer" };
const JWT = { type: "http", scheme: "Bearer", bearerFormat: "JWT" };
const KEY = { type: "apiKey", in: "header", name: "x-key" };
const OIDC = { type: "openIdConnect", openIdConnectUrl: "https://example.com/.well-known/openid-configuration" };

const required = bearer(() => undefined);
const optional = bearer(() => undefined, { optional: true });
const stating = (security) => describe({ security });

async function behind(middleware, options = {}) {
  const mux = new ServeMux().get("/public", ok);
  mux.with(...middleware).get("/", ok);
  const { paths, components } = await documentOf(mux, options);
  expect(paths["/public"].get.security).toBeUndefined();
  return { ...paths["/"].get, schemes: components.securitySchemes };
}

test("bearer puts its scheme, its requirement and its 401 in the document", async () => {
  const { schemes, security, responses } = await behind([required]);
  expect([schemes, security]).toEqual([{ bearer: BEARER }, [{ bearer: [] }]]);
  expect(responses[401].description).toBe("The bearer token is missing or not valid");
});

test.each([
  ["a bearer scheme under that name", { other: BEARER, bearer: JWT }, "bearer", {}],
  ["a bearer scheme under another name", { key: KEY, token: JWT }, "token", {}],
  ["another scheme under that name", { bearer: KEY }, "bearer_2", { bearer_2: BEARER }],
])("securitySchemes may have %s", async (_, securitySchemes, name, added) => {
  const { schemes, security } = await behind([required], { securitySchemes });
  expect([schemes, security]).toEqual([{ ...securitySchemes, ...added }, [{ [name]: [] }]]);
});

test.each([
  ["optional", [optional], undefined, [{ bearer: [] }, {}]],
  ["optional, then required", [optional, required], undefined, [{ bearer: [] }]],
  ["described as public", [required, stating([])], undefined, [{ bearer: [] }]],
  ["described with scopes", [required, stating([{ oidc: ["read"] }])], undefined, [{ oidc: ["read"] }]],
  ["described by its own scheme", [required, stating([{ bearer: ["admin"] }])], undefined, [{ bearer: ["admin"] }]],
  ["described with a key", [required, stating([{ key: [] }])], [{ oidc: [] }], [{ key: [], bearer: [] }]],
  ["under a key", [required], [{ key: [] }], [{ key: [], bearer: [] }]],
  ["optional under a key", [optional], [{ key: [] }], [{ key: [], bearer: [] }, { key: [] }]],
  ["optional under its own scheme", [optional], [{ bearer: [] }], [{ bearer: [] }, {}]],
])("the security of a route behind bearer: %s", async (_, middleware, security, expected) => {
  const options = { security, securitySchemes: { key: KEY, oidc: OIDC } };
  expect((await behind(middleware, options)).security).toEqual(expected);
});

test("a hidden route adds no scheme", async () => {
  const mux = new ServeMux().use(required, describe({ hidden: true })).get("/", ok);
  expect((await documentOf(mux)).components.securitySchemes).toBeUndefined();
  expect(() => openapi(mux, { ...INFO, security: [{ bearer: [] }] })).toThrow(setupError("invalid_option", /"bearer"/));
});

test.each([true, "session", null, { name: "session" }, { name: "a", scheme: KEY }])(
  "another middleware's authentication key is ignored: %j",
  async (authentication) => {
    const { schemes, security } = await behind([Object.assign((next) => next, { declares: { authentication } })]);
    expect([schemes, security]).toEqual([undefined, undefined]);
  },
);
