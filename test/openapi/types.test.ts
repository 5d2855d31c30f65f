import { test } from "vitest";
import { expectTypes } from "../support/typecheck.ts";

test("the public names type-check as they are used, and misuse does not", async () => {
  await expectTypes(`
    import { EnumRegistry, type Middleware, ServeMux } from "enumux";
    import { validate } from "enumux/middleware";
    import { describe, docs, enumCatalog, type OpenApiDocument, openapi } from "enumux/openapi";
    import { z } from "zod";

    const enums = new EnumRegistry();
    const Status = enums.define("Status", ["open", "closed"]);
    declare const auth: Middleware<{ user: string }>;
    const mux = new ServeMux<{ params: { org: string } }>().use(auth);
    const Ticket = { id: z.number(), status: Status, tags: [z.string()] } as const;

    mux
      .with(
        validate({ query: { status: Status } }),
        describe({ responses: { 200: [Ticket], 201: { all: [Status] }, 204: null, "4XX": "Refused", default: null } }),
      )
      .get("/", (c) => {
        assertType<Equal<typeof c.input.query.status, "open" | "closed">>();
        return c.user;
      });

    const info = { title: "T", version: "1", securitySchemes: { token: { type: "http", scheme: "bearer" } } };
    mux.mount("/docs", docs(mux, info)).mount("/enums", enumCatalog(enums.register(Status), { meta: true }));
    const document: OpenApiDocument = openapi(mux, { ...info, security: [{ token: [] }] });
    document.info.title = "Changed";
    document satisfies Record<string, unknown>;

    // @ts-expect-error
    openapi(mux, { title: "T" });
    // @ts-expect-error
    openapi(mux.group("/a"), info);
    // @ts-expect-error
    describe({ sumary: "S" });
    // @ts-expect-error
    describe({ responses: { ok: null } });
    // @ts-expect-error
    describe({ responses: { 200: { id: 1 } } });
  `);
});
