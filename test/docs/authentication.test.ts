import { decodeJwt, SignJWT, UnsecuredJWT } from "jose";
import { expect, test } from "vitest";
import { runRecipe } from "../support/recipe.ts";

const JWT_SECRET = "a secret of at least thirty-two bytes";

const sign = (claims, alg = "HS256", secret = JWT_SECRET) =>
  new SignJWT(claims).setProtectedHeader({ alg }).sign(Buffer.from(secret));

test("the JWT recipe takes its own tokens, and no others", async () => {
  const { call } = await runRecipe("docs/authentication.md", "JSON Web Tokens", { env: { JWT_SECRET } });
  const me = (token) => call("/me", { headers: { authorization: `Bearer ${token}` } });
  const { token } = (await call("/sign-in", { json: { name: "Zoë" } })).json;
  const claims = decodeJwt(token);
  for (const good of [token, await sign(claims)]) expect((await me(good)).json).toEqual({ id: "Zoë" });

  const bad = {
    malformed: "a.b.c",
    expired: await sign({ ...claims, exp: claims.exp - 7200 }),
    "without an expiry": await sign({ ...claims, exp: undefined }),
    "without a subject": await sign({ ...claims, sub: undefined }),
    "from another issuer": await sign({ ...claims, iss: "https://other.example" }),
    "for another audience": await sign({ ...claims, aud: "https://other.example" }),
    "with another algorithm": await sign(claims, "HS512"),
    "with another key": await sign(claims, "HS256", `${JWT_SECRET}!`),
    unsigned: new UnsecuredJWT(claims).encode(),
  };
  for (const [kind, text] of Object.entries(bad)) {
    const { status, headers } = await me(text);
    expect([status, headers["www-authenticate"]], kind).toEqual([401, expect.stringContaining("invalid_token")]);
  }
});
