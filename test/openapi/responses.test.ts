import { HttpError, ServeMux } from "enumux";
import { integer, string } from "enumux/fields";
import { csrf, media, rateLimit, responds, validate } from "enumux/middleware";
import { describe } from "enumux/openapi";
import { sse } from "enumux/sse";
import { websocket } from "enumux/websocket";
import { RateLimiterMemory } from "rate-limiter-flexible";
import { expect, test } from "vitest";
import { acceptorOf, documentOf, ok, ref } from "./support.ts";

const responsesOf = async (mux, method = "get") => (await documentOf(mux)).paths["/"][method].responses;

/** Asserts that a request gets this status, and that the document lists that response. */
async function expectDocumented(mux, status, init = {}, path = "/") {
  const [document, response] = [await documentOf(mux), await mux.fetch(path, init)];
  const [type] = response.headers.get("content-type").split(";");
  expect(response.status).toBe(status);
  const { schema } = document.paths["/"][init.method?.toLowerCase() ?? "get"].responses[status].content[type];
  expect(acceptorOf(document, schema)(type.endsWith("json") ? await response.json() : await response.text())).toBe(
    true,
  );
}

const group = () => new ServeMux().use(responds({ 200: { id: integer() }, 201: { id: integer() }, 404: "No room" }));

test("an event stream is shown as one, whatever its group declares for a success", async () => {
  const events = sse(() => [{ data: "a" }]);
  const mux = new ServeMux().mount("/", group().get("/", events));
  const responses = await responsesOf(mux);
  expect([Object.keys(responses), Object.keys(responses[200].content)]).toEqual([
    ["200", "404"],
    ["text/event-stream"],
  ]);
  await expectDocumented(mux, 200);

  const described = new ServeMux().use(responds({ 200: "Each change" })).get("/", events);
  expect((await responsesOf(described))[200].description).toBe("Each change");
});

test("a WebSocket has 101 and its rejections, and no 2xx", async () => {
  const mux = group().get("/", websocket(ok));
  const responses = await responsesOf(mux);
  expect([Object.keys(responses), responses[101].content]).toEqual([["101", "400", "403", "404", "426"], undefined]);
  await expectDocumented(mux, 426);
  // `mux.fetch` has no socket to hand over.
  await expectDocumented(mux, 426, { headers: { connection: "upgrade", upgrade: "websocket" } });
});

test("csrf adds 403 to the methods that it guards", async () => {
  const mux = new ServeMux().use(csrf()).all("/", ok);
  expect([await responsesOf(mux), await responsesOf(mux, "post")].map(Object.keys)).toEqual([["200"], ["200", "403"]]);
  await expectDocumented(mux, 403, { method: "POST", headers: { "sec-fetch-site": "cross-site" } });
});

test("rateLimit adds 429, and 503 if it fails closed", async () => {
  const limiter = new RateLimiterMemory({ points: 1, duration: 60 });
  const limited = (options) => new ServeMux().use(rateLimit({ limiter, ...options })).get("/", ok);
  const [open, closed] = [limited(), limited({ failClosed: true })];
  expect([await responsesOf(open), await responsesOf(closed)].map(Object.keys)).toEqual([
    ["200", "429"],
    ["200", "429", "503"],
  ]);
  await open.fetch("/");
  await expectDocumented(open, 429);
});

test("the reasons for one status add up, and the route's own description stands", async () => {
  const rejecting = (reason) =>
    Object.assign(() => () => new HttpError(403), { declares: { refuses: { statuses: { 403: reason } } } });
  const about = async (...middleware) => (await responsesOf(new ServeMux().use(...middleware).get("/", ok)))[403];
  expect((await about(rejecting("A"), rejecting("B"), rejecting("A"))).description).toBe("A\nB");
  expect((await about(responds({ 403: "Not yours" }), rejecting("A"))).description).toBe("Not yours");
});

test.each([403, "4XX", "default"])("a refusal stands beside the shape of %s, which a handler may send", async (key) => {
  const query = { as: integer() };
  const mux = new ServeMux().use(csrf(), validate({ query }), responds({ 200: null, [key]: { why: string() } }));
  mux.post("/", (c) => {
    c.status = c.input.query.as;
    return { why: "locked" };
  });
  const method = "POST";
  await expectDocumented(mux, 403, { method }, "/?as=403");
  await expectDocumented(mux, 403, { method, headers: { "sec-fetch-site": "cross-site" } });
  await expectDocumented(mux, 400, { method });
  if (key !== 403) await expectDocumented(mux, 400, { method }, "/?as=400");
});

test("validationStatus moves the validation error, and a body that cannot be parsed stays 400", async () => {
  const mux = new ServeMux({ validationStatus: 422 });
  mux.with(validate({ query: { n: integer() } })).get("/", ok);
  mux.with(validate({ body: { n: integer() } })).post("/", ok);
  const posting = (body) => ({ method: "POST", headers: { "content-type": "application/json" }, body });
  await expectDocumented(mux, 422);
  await expectDocumented(mux, 422, posting("{}"));
  await expectDocumented(mux, 400, posting("{"));
  const [get, post] = [await responsesOf(mux), await responsesOf(mux, "post")];
  expect([Object.keys(get), Object.keys(post)]).toEqual([
    ["200", "422"],
    ["200", "400", "422"],
  ]);
  const problems = [post[400], post[422]].map(({ content }) => content["application/problem+json"].schema);
  expect(problems).toEqual([ref("Problem"), ref("ValidationProblem")]);
});

test("each mounted mux has its own validationStatus, or else its parent's", async () => {
  const child = (options) => new ServeMux(options).use(validate({ query: { n: integer() } })).get("/n", ok);
  const mux = new ServeMux({ validationStatus: 422 });
  mux.mount("/own", child({ validationStatus: 400 })).mount("/inherited", child({}));
  const { paths } = await documentOf(mux);
  expect(Object.values(paths).map(({ get }) => Object.keys(get.responses))).toEqual([
    ["200", "400"],
    ["200", "422"],
  ]);
});

test("media() is listed under its own type, and is no problem document at an error status", async () => {
  const declared = {
    200: media("text/csv", "A report"),
    201: media("image/*"),
    202: media("application/geo+json"),
    404: media("text/html"),
  };
  const mux = new ServeMux().use(responds(declared)).get("/", () => "a,b");
  await expectDocumented(mux, 200);
  expect(await responsesOf(mux)).toEqual({
    200: { description: "A report", content: { "text/csv": { schema: { type: "string" } } } },
    201: { description: "Created", content: { "image/*": { schema: { type: "string", format: "binary" } } } },
    202: { description: "Accepted", content: { "application/geo+json": { schema: {} } } },
    404: { description: "Not Found", content: { "text/html": { schema: { type: "string" } } } },
  });
});

test("the media() of responds wins over describe, and shares a status with a rejection", async () => {
  const mux = new ServeMux().use(responds({ 200: media("text/csv"), "4XX": media("text/html") }), csrf());
  mux.with(describe({ responses: { 200: { id: integer() } } })).post("/", ok);
  const responses = await responsesOf(mux, "post");
  expect([200, 403].map((status) => Object.keys(responses[status].content))).toEqual([
    ["text/csv"],
    ["text/html", "application/problem+json"],
  ]);
});
