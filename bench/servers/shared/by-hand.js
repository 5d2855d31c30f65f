// node:http with each workload written by hand and no routing.

import { createServer } from "node:http";
import { eachField } from "./enums.js";
import { launch, portOf } from "./launch.js";
import { PROBLEM_TYPE, validationError } from "./validation-error.js";

const JSON_TYPE = "application/json; charset=utf-8";
const BODY_LIMIT = 1024 * 1024;

/** Writes the body and ends the response. */
let finish;

const known = eachField((names) => new Set(names));

/** Gives the size of the body. */
function send(res, status, value, id) {
  const body = JSON.stringify(value);
  const size = Buffer.byteLength(body);
  const type = status < 400 ? JSON_TYPE : PROBLEM_TYPE;
  res.writeHead(
    status,
    id
      ? { "content-type": type, "content-length": size, "x-logger-id": id }
      : { "content-type": type, "content-length": size },
  );
  finish(res, body, size);
  return size;
}

function handleFields(res, place, status, priority, sort, id) {
  const input = { status, priority, sort };
  const wrong = [];
  if (!known.status.has(status)) wrong.push("status");
  if (!known.priority.has(priority)) wrong.push("priority");
  if (!known.sort.has(sort)) wrong.push("sort");
  return wrong.length ? send(res, 400, validationError(place, wrong, input), id) : send(res, 200, input, id);
}

function handleQuery({ url }, res, id) {
  const query = new URLSearchParams(url.slice(url.indexOf("?") + 1));
  return handleFields(res, "query", query.get("status"), query.get("priority"), query.get("sort"), id);
}

/** Gives a listener that reads a JSON body and passes it to `handle`. */
const withJson = (handle) => (req, res) => {
  const chunks = [];
  let size = 0;
  req.on("data", (chunk) => {
    size += chunk.length;
    if (size > BODY_LIMIT) req.destroy();
    else chunks.push(chunk);
  });
  req.on("end", () => {
    let value;
    try {
      value = JSON.parse((chunks.length === 1 ? chunks[0] : Buffer.concat(chunks)).toString());
    } catch {
      return send(res, 400, { title: "Bad Request", status: 400 });
    }
    handle(res, value);
  });
};

/** Gives a listener whose promise is of the size of the body. */
async function list() {
  const { CHALLENGE, MAX_LIMIT, problemOf, readTickets, signedIn, withoutSecret } = await import("./tickets.js");
  return async ({ url, headers }, res, id) => {
    if (!signedIn(headers.authorization)) return send(res.setHeaders(new Headers(CHALLENGE)), 401, problemOf(401), id);
    const query = new URLSearchParams(url.slice(url.indexOf("?") + 1));
    const statuses = query.getAll("status");
    const limit = Number(query.get("limit"));
    const allKnown = statuses.length > 0 && statuses.every((name) => known.status.has(name));
    if (!allKnown || !Number.isInteger(limit) || limit < 1 || limit > MAX_LIMIT)
      return send(res, 400, problemOf(400), id);
    return send(res, 200, (await readTickets(statuses, limit)).map(withoutSecret), id);
  };
}

const apps = {
  hello: () => (_req, res) => send(res, 200, { hello: "world" }),

  async routes() {
    const { typicalParams } = await import("../../lib/github.js");
    return (_req, res) => send(res, 200, typicalParams);
  },

  query: () => (req, res) => handleQuery(req, res),

  body: () => withJson((res, body) => handleFields(res, "body", body?.status, body?.priority, body?.sort)),

  async logged() {
    const { newId, writeLine } = await import("./access-log.js");
    return (req, res) => {
      const start = performance.now();
      const id = newId();
      let size;
      try {
        size = handleQuery(req, res, id);
      } catch {
        size = send(res, 500, { title: "Internal Server Error", status: 500 }, id);
      }
      writeLine(req, id, "/tickets", res.statusCode, size, performance.now() - start);
    };
  },

  async traced() {
    await import("./sdk.js");
    const { context, propagation, ROOT_CONTEXT, SpanKind, trace } = await import("@opentelemetry/api");
    const tracer = trace.getTracer("bare");
    return (req, res) => {
      const { url, headers, socket } = req;
      const mark = url.indexOf("?");
      const colon = headers.host.lastIndexOf(":");
      // What the HTTP semantic conventions require or recommend of a server span.
      const attributes = {
        "http.request.method": req.method,
        "http.route": "/tickets",
        "url.scheme": "http",
        "url.path": url.slice(0, mark),
        "url.query": url.slice(mark + 1),
        "server.address": headers.host.slice(0, colon),
        "server.port": Number(headers.host.slice(colon + 1)),
        "client.address": socket.remoteAddress,
        "network.peer.address": socket.remoteAddress,
        "network.peer.port": socket.remotePort,
        "network.protocol.version": req.httpVersion,
        "user_agent.original": headers["user-agent"],
      };
      const parent = propagation.extract(ROOT_CONTEXT, headers);
      const span = tracer.startSpan("GET /tickets", { kind: SpanKind.SERVER, attributes }, parent);
      context.with(trace.setSpan(parent, span), () => handleQuery(req, res));
      span.setAttribute("http.response.status_code", res.statusCode).end();
    };
  },

  async service() {
    const { newId, writeLine } = await import("./access-log.js");
    const handleList = await list();
    return async (req, res) => {
      const start = performance.now();
      const id = newId();
      let size;
      try {
        size = await handleList(req, res, id);
      } catch {
        size = send(res, 500, { title: "Internal Server Error", status: 500 }, id);
      }
      writeLine(req, id, "/tickets", res.statusCode, size, performance.now() - start);
    };
  },

  list,

  async order() {
    const { isOrder } = await import("./order-check.js");
    const { publicOrder, saveOrder } = await import("./orders.js");
    const { problemOf } = await import("./tickets.js");
    return withJson(async (res, order) => {
      if (isOrder(order)) send(res, 200, publicOrder(await saveOrder(order)));
      else send(res, 400, problemOf(400));
    });
  },
};

export function serveByHand(how) {
  finish = how;
  return launch(apps, (listener, port) => portOf(createServer(listener).listen(port, "127.0.0.1")));
}
