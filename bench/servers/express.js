// Express in production mode, without the ETag and X-Powered-By headers that no other server here sends.

import { createRequire } from "node:module";
import express from "express";
import { eachField } from "./shared/enums.js";
import { launch, portOf } from "./shared/launch.js";
import { PROBLEM_TYPE, validationError } from "./shared/validation-error.js";

process.env.NODE_ENV = "production";
const app = express().disable("etag").disable("x-powered-by");

/** Express has no validator of its own. `place` is both the property of `req` and the `in` of a validation error. */
async function validated(place) {
  const z = await import("zod");
  const schema = z.object(eachField((names) => z.enum(names)));
  return (req, res) => {
    const given = req[place];
    const { data, error } = schema.safeParse(given);
    if (!error) return void res.json(data);
    const fields = error.issues.map(({ path }) => path[0]);
    res
      .status(400)
      .type(PROBLEM_TYPE)
      .json(validationError(place, fields, given));
  };
}

async function query() {
  app.get("/tickets", await validated("query"));
}

async function logEach() {
  const { logOnFinish } = await import("./shared/access-log.js");
  app.use((req, res, next) => {
    logOnFinish(req, res, "/tickets");
    next();
  });
}

async function list() {
  const { CHALLENGE, problemOf, readTickets, signedIn, withoutSecret } = await import("./shared/tickets.js");
  const { paging } = await import("./shared/paging.js");
  const reject = (res, status) => void res.status(status).type(PROBLEM_TYPE).json(problemOf(status));
  app.get(
    "/tickets",
    (req, res, next) => (signedIn(req.headers.authorization) ? next() : reject(res.set(CHALLENGE), 401)),
    async (req, res) => {
      const { data } = paging.safeParse(req.query);
      if (data) res.json((await readTickets(data.status, data.limit)).map(withoutSecret));
      else reject(res, 400);
    },
  );
}

const apps = {
  hello() {
    app.get("/", (_req, res) => void res.json({ hello: "world" }));
  },

  async routes() {
    const { routes } = await import("../lib/github.js");
    for (const { method, colons } of routes) app[method.toLowerCase()](colons, (req, res) => void res.json(req.params));
  },

  query,

  async body() {
    app.post("/tickets", express.json(), await validated("body"));
  },

  async logged() {
    await logEach();
    await query();
  },

  async traced() {
    await import("./shared/sdk.js");
    const { HttpInstrumentation } = await import("@opentelemetry/instrumentation-http");
    new HttpInstrumentation().enable();
    // The instrumentation patches node:http when that is next required, and Express has required it already.
    createRequire(import.meta.url)("node:http");
    await query();
  },

  async service() {
    await logEach();
    await list();
  },

  list,

  async order() {
    const z = await import("zod");
    const { orderInZod } = await import("./shared/order-schemas.js");
    const { publicOrder, saveOrder } = await import("./shared/orders.js");
    const { problemOf } = await import("./shared/tickets.js");
    const schema = z.object(orderInZod(z));
    app.post("/orders", express.json({ limit: "1mb" }), async (req, res) => {
      const { data } = schema.safeParse(req.body);
      if (data) res.json(publicOrder(await saveOrder(data)));
      else res.status(400).type(PROBLEM_TYPE).json(problemOf(400));
    });
  },
};

await launch(apps, (_, port) => portOf(app.listen(port, "127.0.0.1")));
