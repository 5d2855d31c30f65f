// enumux as its README sets it up, with every default.

import { defineEnum, HttpError, ServeMux, serve } from "enumux";
import { eachField, TYPE_NAMES } from "./shared/enums.js";
import { launch } from "./shared/launch.js";

const middleware = () => import("enumux/middleware");
const fields = () => eachField((names, field) => defineEnum(TYPE_NAMES[field], names));

function hello(mux) {
  mux.get("/", () => ({ hello: "world" }));
  return mux;
}

async function query(mux) {
  const { validate } = await middleware();
  mux.with(validate({ query: fields() })).get("/tickets", (c) => c.input.query);
  return mux;
}

async function list(mux) {
  const { boolean, dateTime, integer, string } = await import("enumux/fields");
  const { responds, validate } = await middleware();
  const { MAX_LIMIT, readTickets, signedIn } = await import("./shared/tickets.js");
  const { status, priority } = fields();
  const ticket = {
    id: integer(),
    title: string(),
    status,
    priority,
    reporter: string(),
    pinned: boolean(),
    created: dateTime(),
  };
  const guard = (next) => (c) => {
    if (signedIn(c.header("authorization"))) return next(c);
    c.setHeader("www-authenticate", "Bearer");
    return new HttpError(401);
  };
  const checked = validate({ query: { status: status.list(), limit: integer({ min: 1, max: MAX_LIMIT }) } });
  mux
    .with(guard, checked, responds({ 200: [ticket] }))
    .get("/tickets", async (c) => await readTickets(c.input.query.status, c.input.query.limit));
  return mux;
}

const apps = {
  hello: () => hello(new ServeMux()),

  "hello+pino": async () => hello(new ServeMux().use((await middleware()).logging())),

  async routes() {
    const { routes } = await import("../lib/github.js");
    const mux = new ServeMux({ overlaps: "leftmost-literal" });
    for (const { method, pattern } of routes) mux.method(method, pattern, (c) => c.params);
    return mux;
  },

  query: () => query(new ServeMux()),

  async body() {
    const { validate } = await middleware();
    const mux = new ServeMux();
    mux.with(validate({ body: fields() })).post("/tickets", (c) => c.input.body);
    return mux;
  },

  async logged() {
    const { logging, recover } = await middleware();
    return query(new ServeMux().use(logging(), recover()));
  },

  async traced() {
    await import("./shared/sdk.js");
    const { telemetryTag, tracing } = await middleware();
    return query(new ServeMux().use(tracing(), telemetryTag()));
  },

  async service() {
    const { logging, recover } = await middleware();
    return list(new ServeMux().use(logging(), recover()));
  },

  list: () => list(new ServeMux()),

  async order() {
    const { integer, number, object, string } = await import("enumux/fields");
    const { responds, validate } = await middleware();
    const { orderInEnumux } = await import("./shared/order-schemas.js");
    const { saveOrder } = await import("./shared/orders.js");
    const order = orderInEnumux({ defineEnum, integer, number, object, string });
    const mux = new ServeMux();
    mux
      .with(validate({ body: order }), responds({ 200: { id: integer(), ...order } }))
      .post("/orders", async (c) => await saveOrder(c.input.body));
    return mux;
  },

  async large() {
    const { integer, string } = await import("enumux/fields");
    const { responds, validate } = await middleware();
    const { largeApi, stored } = await import("./shared/large-api.js");
    const { status } = fields();
    const mux = new ServeMux();
    for (const { path, named } of largeApi) {
      const line = named({ text: string(), count: integer({ min: 1 }) });
      const body = named({ title: string({ max: 200 }), status, lines: [line] });
      mux
        .with(validate({ body }), responds({ 200: { id: integer(), ...body } }))
        .post(path, (c) => stored(c.input.body));
    }
    return mux;
  },
};

await launch(apps, async (mux, port) => (await serve(mux, { port })).port);
