// What each workload sends, and what a server must answer. `app` names what a server file starts for it.

import { getRoutes, typicalParams } from "../lib/github.js";
import { ENUMS } from "../servers/shared/enums.js";

export const TRACE_ID = "7d1c5e0a93b24f68a0c4e17b52d9f386";
export const USER_AGENT = "enumux-bench";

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

function inBody(fields) {
  const body = JSON.stringify(fields);
  const headers = { "content-type": "application/json", "content-length": Buffer.byteLength(body) };
  return { ...get("/tickets", headers), method: "POST", body };
}

/** Each field wrong in turn. These are never timed: they show that a server really checks all three. */
const eachWrong = (send) => Object.keys(valid).map((field) => send({ ...valid, [field]: "neither" }));

const checked = (app, send) => ({
  app,
  status: 200,
  requests: [{ ...send(valid), answer: valid }],
  refused: eachWrong(send),
});

export const workloads = {
  hello: { app: "hello", status: 200, requests: [{ ...get("/"), answer: { hello: "world" } }] },
  routes: {
    app: "routes",
    status: 200,
    requests: getRoutes.map(({ path, params }) => ({ ...get(path), answer: params })),
    bareAnswer: typicalParams,
  },
  query: checked("query", inQuery),
  body: checked("body", inBody),
  reject: { app: "query", status: 400, requests: [{ ...inQuery(misspelt), answer: problem }] },
  logged: checked("logged", inQuery),
  traced: checked("traced", (fields) => inQuery(fields, { traceparent: `00-${TRACE_ID}-5b8e02c7f41a9d63-01` })),
};
