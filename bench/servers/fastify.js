// Fastify at its fastest: compiled request and response schemas, and handlers and hooks that make no needless promise.

import Fastify from "fastify";
import { ENUMS, eachField } from "./shared/enums.js";
import { launch } from "./shared/launch.js";
import { PROBLEM_TYPE, validationError } from "./shared/validation-error.js";

const app = Fastify();

const string = { type: "string" };
const object = (properties) => ({ type: "object", properties });
const strings = (names) => Object.fromEntries(names.map((name) => [name, string]));

const input = { ...object(eachField((names) => ({ type: "string", enum: names }))), required: Object.keys(ENUMS) };
const fieldError = object({
  ...strings(["in", "name", "code", "received", "suggestion", "detail"]),
  allowed: { type: "array", items: string },
});
const response = {
  200: object(strings(Object.keys(ENUMS))),
  400: object({
    ...strings(["type", "title", "detail"]),
    status: { type: "integer" },
    errors: { type: "array", items: fieldError },
  }),
};

function reject(reply, place, { validation }, given) {
  const fields = validation.map(({ instancePath, params }) => params.missingProperty ?? instancePath.slice(1));
  reply
    .code(400)
    .type(PROBLEM_TYPE)
    .send(validationError(place, fields, given));
}

// `attachValidation` keeps a validation error off the longer path through the error handler.
function query() {
  app.get("/tickets", { schema: { querystring: input, response }, attachValidation: true }, (request, reply) => {
    if (request.validationError) reject(reply, "query", request.validationError, request.query);
    else reply.send(request.query);
  });
}

// Fastify's own logger stays off: it would make a child logger and write two lines for each request.
async function logEach() {
  const { ID_HEADER, newId, writeLine } = await import("./shared/access-log.js");
  app.addHook("onRequest", (_request, reply, done) => {
    reply.header(ID_HEADER, newId());
    done();
  });
  app.addHook("onResponse", (request, reply, done) => {
    const size = Number(reply.getHeader("content-length"));
    writeLine(request.raw, reply.getHeader(ID_HEADER), "/tickets", reply.statusCode, size, reply.elapsedTime);
    done();
  });
}

async function list() {
  const { CHALLENGE, MAX_LIMIT, problemOf, readTickets, signedIn } = await import("./shared/tickets.js");
  const { status, priority } = input.properties;
  const limit = { type: "integer", minimum: 1, maximum: MAX_LIMIT };
  const ticket = object({
    id: { type: "integer" },
    title: string,
    status,
    priority,
    reporter: string,
    pinned: { type: "boolean" },
    created: { type: "string", format: "date-time" },
  });
  const schema = {
    querystring: { ...object({ status: { type: "array", items: status }, limit }), required: ["status", "limit"] },
    response: { 200: { type: "array", items: ticket } },
  };
  function onRequest(request, reply, done) {
    if (signedIn(request.headers.authorization)) done();
    else reply.code(401).headers(CHALLENGE).type(PROBLEM_TYPE).send(problemOf(401));
  }
  app.get("/tickets", { schema, onRequest, attachValidation: true }, async (request, reply) => {
    if (request.validationError) return reply.code(400).type(PROBLEM_TYPE).send(problemOf(400));
    return await readTickets(request.query.status, request.query.limit);
  });
}

const apps = {
  hello() {
    app.get("/", { schema: { response: { 200: object({ hello: string }) } } }, (_request, reply) => {
      reply.send({ hello: "world" });
    });
  },

  async routes() {
    const { routes } = await import("../lib/github.js");
    for (const { method, colons, params } of routes) {
      const schema = { response: { 200: object(strings(Object.keys(params))) } };
      app.route({ method, url: colons, schema, handler: (request, reply) => void reply.send(request.params) });
    }
  },

  query,

  body() {
    app.post("/tickets", { schema: { body: input, response }, attachValidation: true }, (request, reply) => {
      if (request.validationError) reject(reply, "body", request.validationError, request.body);
      else reply.send(request.body);
    });
  },

  async logged() {
    await logEach();
    query();
  },

  // With the spans for hooks and handlers off, it makes one span for a request, as the others do.
  async traced() {
    await import("./shared/sdk.js");
    const { FastifyOtelInstrumentation } = await import("@fastify/otel");
    await app.register(new FastifyOtelInstrumentation({ instrumentHooks: false, instrumentHandler: false }).plugin());
    query();
  },

  async service() {
    await logEach();
    await list();
  },

  list,

  async order() {
    const { Ajv } = await import("ajv");
    const { jsonObject, orderInJsonSchema } = await import("./shared/order-schemas.js");
    const { saveOrder } = await import("./shared/orders.js");
    const { problemOf } = await import("./shared/tickets.js");
    const order = orderInJsonSchema({ object: jsonObject });
    const schema = { body: jsonObject(order), response: { 200: jsonObject({ id: { type: "integer" }, ...order }) } };
    // Fastify's own Ajv converts types, so it would accept "3" as a quantity and null as a price.
    const validatorCompiler = (route) => new Ajv().compile(route.schema);
    app.post("/orders", { schema, validatorCompiler, attachValidation: true }, async (request, reply) => {
      if (request.validationError) return reply.code(400).type(PROBLEM_TYPE).send(problemOf(400));
      return await saveOrder(request.body);
    });
  },

  async large() {
    const { largeApi, stored } = await import("./shared/large-api.js");
    const { jsonObject } = await import("./shared/order-schemas.js");
    const { status } = input.properties;
    for (const { path, named } of largeApi) {
      const line = jsonObject(named({ text: string, count: { type: "integer", minimum: 1 } }));
      const body = named({ title: { ...string, maxLength: 200 }, status, lines: { type: "array", items: line } });
      const schema = { body: jsonObject(body), response: { 200: jsonObject({ id: { type: "integer" }, ...body }) } };
      app.post(path, { schema }, (request, reply) => void reply.send(stored(request.body)));
    }
  },
};

await launch(apps, async (_, port) => {
  await app.listen({ port, host: "127.0.0.1" });
  return app.server.address().port;
});
