// enumux as its README sets it up, with every default.

import { defineEnum, ServeMux, serve } from "enumux";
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
};

await launch(apps, async (mux, port) => (await serve(mux, { port })).port);
