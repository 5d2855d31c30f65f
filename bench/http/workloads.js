// What each workload sends, and the body that is `expected` in response. `app` names what a server file starts for it.
// The `untimed` requests, each with its own status, show that a server really makes the checks that it is timed on.

import { getRoutes, typicalParams } from "../lib/github.js";
import { ENUMS } from "../servers/shared/enums.js";
import { ORDER_ID, sampleOrder } from "../servers/shared/orders.js";
import { MAX_LIMIT, problemOf, rows, TOKEN } from "../servers/shared/tickets.js";
import { ordersAtLimits, wrongOrders } from "./order-cases.js";

export const TRACE_ID = "7d1c5e0a93b24f68a0c4e17b52d9f386";
const USER_AGENT = "enumux-bench";

const valid = { status: "in_progress", priority: "high", sort: "updated" };
const misspelt = { ...valid, status: "opne" };

const problem = {
  type: "about:blank",
  title: "Bad Request",
  status: 400,
  detail: "1 parameter is invalid",
  errors: [
    {
      in: "query",
      name: "status",
      code: "invalid_value",
      received: "opne",
      suggestion: "open",
      allowed: ENUMS.status,
      detail: '"opne" is not a Status. Did you mean "open"?',
    },
  ],
};

const get = (path, headers) => ({ method: "GET", path, headers: { "user-agent": USER_AGENT, ...headers } });
const inQuery = (fields, headers) => get(`/tickets?${new URLSearchParams(fields)}`, headers);

export function post(path, value) {
  const body = JSON.stringify(value);
  const headers = { "content-type": "application/json", "content-length": Buffer.byteLength(body) };
  return { ...get(path, headers), method: "POST", body };
}

const inBody = (fields) => post("/tickets", fields);

const eachWrong = (send) =>
  Object.keys(valid).map((field) => ({ ...send({ ...valid, [field]: "neither" }), status: 400 }));

const checked = (app, send) => ({
  app,
  status: 200,
  requests: [{ ...send(valid), expected: valid }],
  untimed: eachWrong(send),
});

/** With `host` and `authorization`, these make eight. */
const BROWSER = {
  connection: "keep-alive",
  "user-agent": "Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/140.0.0.0 Safari/537.36",
  accept: "application/json, text/plain, */*",
  referer: "https://helpdesk.example/queue",
  "accept-encoding": "gzip, deflate, br, zstd",
  "accept-language": "en-GB,en;q=0.9",
};

function page(statuses, limit, credentials = { authorization: `Bearer ${TOKEN}` }) {
  const query = new URLSearchParams([...statuses.map((name) => ["status", name]), ["limit", limit]]);
  return get(`/tickets?${query}`, { ...BROWSER, ...credentials });
}

function pageWithRows(statuses, limit) {
  const found = rows.filter(({ status }) => statuses.includes(status)).slice(0, limit);
  return { ...page(statuses, limit), expected: found.map(({ secret: _, ...row }) => JSON.parse(JSON.stringify(row))) };
}

const paged = (app, limit) => ({
  app,
  status: 200,
  requests: [pageWithRows(["open", "in_progress"], limit)],
  untimed: [
    { ...pageWithRows(["closed"], 3), status: 200 },
    { ...page(["open"], limit, {}), status: 401, expected: problemOf(401) },
    { ...page(["open"], limit, { authorization: "Bearer expired" }), status: 401, expected: problemOf(401) },
    { ...page(["open", "neither"], limit), status: 400 },
    { ...page([], limit), status: 400 },
    ...[0, 1.5, "ten", MAX_LIMIT + 1].map((wrong) => ({ ...page(["open"], wrong), status: 400 })),
  ],
});

/** The store adds a secret at each level, so a response that is exactly this one has been filtered. */
const placed = (order) => ({ ...post("/orders", order), expected: { id: ORDER_ID, ...order } });

export const workloads = {
  hello: { app: "hello", status: 200, requests: [{ ...get("/"), expected: { hello: "world" } }] },
  routes: {
    app: "routes",
    status: 200,
    requests: getRoutes.map(({ path, params }) => ({ ...get(path), expected: params })),
    expectedOfBare: typicalParams,
  },
  query: checked("query", inQuery),
  body: checked("body", inBody),
  reject: { app: "query", status: 400, requests: [{ ...inQuery(misspelt), expected: problem }] },
  logged: checked("logged", inQuery),
  traced: checked("traced", (fields) => inQuery(fields, { traceparent: `00-${TRACE_ID}-5b8e02c7f41a9d63-01` })),
  service: paged("service", 10),
  list: paged("list", 50),
  order: {
    app: "order",
    status: 200,
    requests: [placed(sampleOrder())],
    untimed: [
      ...ordersAtLimits.map((order) => ({ ...placed(order), status: 200 })),
      ...wrongOrders.map((order) => ({ ...post("/orders", order), status: 400 })),
    ],
  },
};
