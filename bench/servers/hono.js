// Hono on its Node server, with its default router, synchronous handlers and its zod validator.

import { serve } from "@hono/node-server";
import { Hono } from "hono";
import { eachField } from "./shared/enums.js";
import { launch, portOf } from "./shared/launch.js";
import { PROBLEM_TYPE, validationError } from "./shared/validation-error.js";

const app = new Hono();

async function validator(target, place) {
  const { zValidator } = await import("@hono/zod-validator");
  const z = await import("zod");
  return zValidator(target, z.object(eachField((names) => z.enum(names))), (result, c) => {
    if (result.success) return;
    const fields = result.error.issues.map(({ path }) => path[0]);
    return c.json(validationError(place, fields, result.data), 400, { "Content-Type": PROBLEM_TYPE });
  });
}

function hello() {
  app.get("/", (c) => c.json({ hello: "world" }));
}

async function query() {
  app.get("/tickets", await validator("query", "query"), (c) => c.json(c.req.valid("query")));
}

// Through Node's own objects: a web `Response` does not know its size, and `c.header` would build a `Headers`.
async function logEach() {
  const { logOnFinish } = await import("./shared/access-log.js");
  app.use((c, next) => {
    logOnFinish(c.env.incoming, c.env.outgoing, "/tickets");
    return next();
  });
}

async function list() {
  const { zValidator } = await import("@hono/zod-validator");
  const { CHALLENGE, problemOf, readTickets, signedIn, withoutSecret } = await import("./shared/tickets.js");
  const { paging } = await import("./shared/paging.js");
  const reject = (c, status, headers) =>
    c.json(problemOf(status), status, { "Content-Type": PROBLEM_TYPE, ...headers });
  app.get(
    "/tickets",
    (c, next) => (signedIn(c.req.header("authorization")) ? next() : reject(c, 401, CHALLENGE)),
    zValidator("query", paging, (result, c) => (result.success ? undefined : reject(c, 400))),
    async (c) => {
      const { status, limit } = c.req.valid("query");
      return c.json((await readTickets(status, limit)).map(withoutSecret));
    },
  );
}

const apps = {
  hello,

  // The least that logs with pino: the yardstick for enumux's start-up time and memory.
  async "hello+pino"() {
    const logger = (await import("pino")).pino();
    app.use(async (c, next) => {
      await next();
      logger.info({ path: c.req.path, status: c.res.status }, "request");
    });
    hello();
  },

  async routes() {
    const { routes } = await import("../lib/github.js");
    for (const { method, colons } of routes) app.on(method, colons, (c) => c.json(c.req.param()));
  },

  query,

  async body() {
    app.post("/tickets", await validator("json", "body"), (c) => c.json(c.req.valid("json")));
  },

  async logged() {
    await logEach();
    await query();
  },

  async traced() {
    await import("./shared/sdk.js");
    const { httpInstrumentationMiddleware } = await import("@hono/otel");
    app.use(httpInstrumentationMiddleware({ captureActiveRequests: false }));
    await query();
  },

  async service() {
    await logEach();
    await list();
  },

  list,

  async order() {
    const { zValidator } = await import("@hono/zod-validator");
    const z = await import("zod");
    const { orderInZod } = await import("./shared/order-schemas.js");
    const { publicOrder, saveOrder } = await import("./shared/orders.js");
    const { problemOf } = await import("./shared/tickets.js");
    const checked = zValidator("json", z.object(orderInZod(z)), (result, c) =>
      result.success ? undefined : c.json(problemOf(400), 400, { "Content-Type": PROBLEM_TYPE }),
    );
    app.post("/orders", checked, async (c) => c.json(publicOrder(await saveOrder(c.req.valid("json")))));
  },
};

await launch(apps, (_, port) => portOf(serve({ fetch: app.fetch, port, hostname: "127.0.0.1" })));
