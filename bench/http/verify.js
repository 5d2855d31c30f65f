// A fast wrong response must not win, so a server is timed only after it has passed these checks.

import { deepStrictEqual, equal, match, notEqual, ok } from "node:assert/strict";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { SpanKind } from "@opentelemetry/api";
import { stop } from "../lib/children.js";
import { Failure } from "../lib/cli.js";
import { request } from "../lib/request.js";
import { launch } from "./servers.js";
import { TRACE_ID, workloads } from "./workloads.js";

const UUID_V7 = /^[\da-f]{8}-[\da-f]{4}-7[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/;

async function checkResponse(url, { expected: usual, status: _, ...sent }, status, expected = usual) {
  const got = await request(url, sent);
  equal(got.status, status, `${sent.path} ${sent.body?.slice(-200) ?? ""} got ${got.status}: ${got.text}`);
  equal(got.headers["content-type"]?.split(";")[0], status < 400 ? "application/json" : "application/problem+json");
  equal(Number(got.headers["content-length"]), Buffer.byteLength(got.text));
  if (expected) deepStrictEqual(JSON.parse(got.text), expected);
  if (status === 401) equal(got.headers["www-authenticate"], "Bearer");
  return { ...got, sent };
}

function checkLines(lines, responses, url) {
  responses.forEach(({ status, headers, text, sent }, i) => {
    const id = headers["x-logger-id"];
    match(`${id}`, UUID_V7);
    notEqual(id, responses[i - 1]?.headers["x-logger-id"]);
    const { time, pid, hostname, ...line } = lines[i];
    ok(line.response.time > 0 && line.response.time < 10, `response.time is ${line.response.time}, not seconds`);
    deepStrictEqual(line, {
      level: status < 400 ? 30 : 40,
      msg: "request",
      log: { id },
      request: { method: "GET", route: "/tickets", path: "/tickets", size: 0 },
      user: { agent: sent.headers["user-agent"], protocol: "HTTP/1.1", host: new URL(url).host, ip: "127.0.0.1" },
      response: { status, size: Buffer.byteLength(text), time: line.response.time },
    });
  });
}

function checkSpans(spans, responses) {
  deepStrictEqual(
    spans.map(({ kind, traceId, attributes }) => [kind, traceId, attributes["http.response.status_code"]]),
    responses.map(({ status }) => [SpanKind.SERVER, TRACE_ID, status]),
  );
}

/** The workloads in which a server prints one line for each request. In the others it prints none. */
const PRINTED = { logged: checkLines, service: checkLines, traced: checkSpans };

/** Uses a process of its own: the timed one writes to the null device, and must see only the timed requests. */
export async function verify(server, name) {
  const { app, status, requests, untimed = [], expectedOfBare } = workloads[name];
  const child = await launch(server, app, { stdout: "pipe", args: ["--print-spans"] });
  const lines = [];
  createInterface(child.stdout).on("line", (line) => lines.push(line));
  try {
    const responses = [];
    const expected = ["bare", "tuned"].includes(server.name) ? expectedOfBare : undefined;
    for (const sent of requests) responses.push(await checkResponse(child.url, sent, status, expected));
    for (const sent of untimed) responses.push(await checkResponse(child.url, sent, sent.status));

    const due = PRINTED[name] ? responses.length : 0;
    for (let waits = 0; lines.length < due && waits < 500; waits++) await sleep(10);
    await stop(child);
    equal(lines.length, due, `${lines.length} lines of output for ${responses.length} requests`);
    PRINTED[name]?.(
      lines.map((line) => JSON.parse(line)),
      responses,
      child.url,
    );
  } catch (error) {
    await stop(child);
    throw new Failure(
      `${server.name} gives a wrong response in the ${name} workload: ${error.message}\n${child.errors}`,
    );
  }
}
