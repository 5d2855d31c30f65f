// The one place where what a chain returned, or threw, becomes a response.

import { STATUS_CODES } from "node:http";
import { type Context, isStatus, settingsOf } from "../context/context.ts";
import { type Handler, isPending } from "../context/handler.ts";
import { isServerError, reportServerError } from "../context/server-error.ts";
import { HttpError, isHttpError, type SentProblem } from "../errors/problem.ts";
import { isError } from "../errors/thrown.ts";
import type { Exchange } from "../exchange.ts";
import { clearForProblem } from "./head.ts";
import { toJson } from "./json.ts";
import { bytesOf, isBlob, isData, isResponse, isStream } from "./kinds.ts";
import { discard, open } from "./source.ts";
import { pump } from "./stream.ts";
import { adoptHeaders, checkedAgainstBody, needsBodyCheck } from "./web-response.ts";
import { cutOff, writeWhole } from "./write.ts";

const JSON_TYPE = "application/json; charset=utf-8";
const TEXT_TYPE = "text/plain; charset=utf-8";
const BYTES_TYPE = "application/octet-stream";

/** Runs a chain and sends its result. It never throws, and makes no promise unless the chain does. */
export function run(chain: Handler, c: Context, x: Exchange, replacing?: HttpError): void {
  try {
    const result = chain(c);
    if (!isPending(result)) {
      send(result, c, x, replacing);
      return;
    }
    x.defer();
    Promise.resolve(result).then(
      (value) => run(() => value, c, x, replacing),
      (error) => sendThrown(error, c, x, replacing),
    );
  } catch (error) {
    sendThrown(error, c, x, replacing);
  }
}

/** `replacing` is set while the value is what `onProblem` gave for that error. */
function send(value: unknown, c: Context, x: Exchange, replacing: HttpError | undefined): void {
  const { res } = x;
  const special = typeof value === "object" && !isData(value);
  if (special && isError(value) && !isHttpError(value)) throw value;
  if (replacing) takeEditedStatus(replacing, c);
  if (value === res || res.headersSent || x.ended) {
    sendNothing(value, x);
  } else if (typeof value === "string") {
    writeWhole(x, res.statusCode, TEXT_TYPE, value);
  } else if (replacing && (value === undefined || value === replacing.problem)) {
    writeProblem(asEdited(replacing, c), x);
  } else if (value === undefined) {
    writeWhole(x, x.statusSet || res.statusCode !== 200 ? res.statusCode : 204, undefined, "");
  } else if (!special || !sendSpecial(value, c, x, replacing)) {
    writeWhole(x, res.statusCode, JSON_TYPE, toJson(value));
  }
}

/** Sends a problem, a stream, a `Response`, a `Blob` or bytes. Returns false for any other value. */
function sendSpecial(value: unknown, c: Context, x: Exchange, replacing: HttpError | undefined): boolean {
  if (isHttpError(value)) {
    if (value.status >= 500 && value.cause !== undefined) reportServerError(c, value);
    sendProblem(value, c, x, replacing);
  } else if (isStream(value)) {
    pump(x, open(value), BYTES_TYPE).catch((error) => sendThrown(error, c, x, replacing));
  } else if (isResponse(value)) {
    c.status = value.status;
    sendResponse(value, x).catch((error) => sendThrown(error, c, x, replacing));
  } else if (isBlob(value)) {
    x.setHeader("content-length", value.size);
    if (value.type && !x.getHeader("content-type")) x.setHeader("content-type", value.type);
    send(value.stream(), c, x, replacing);
  } else {
    const bytes = bytesOf(value);
    if (!bytes) return false;
    writeWhole(x, x.res.statusCode, BYTES_TYPE, bytes);
  }
  return true;
}

async function sendResponse(response: Response, x: Exchange): Promise<void> {
  adoptHeaders(x, response);
  const { body, status } = response;
  // The node-fetch package keeps a body that it was given as a Buffer.
  if (!isStream(body)) return writeWhole(x, status, body ? BYTES_TYPE : undefined, bytesOf(body) ?? "");
  const reader = open(body);
  if (!needsBodyCheck(x, response)) return pump(x, reader, BYTES_TYPE);
  x.defer();
  x.onEnd(reader.close);
  const checked = await checkedAgainstBody(x, reader);
  if (!x.ended) await pump(x, checked, BYTES_TYPE);
}

/** The handler writes the response itself, or has done so, or the client has left. */
function sendNothing(value: unknown, x: Exchange): void {
  x.defer();
  if (value === x.res || value === undefined) return;
  discard(value);
  if (x.ended || x.res.writableEnded) return;
  if (isHttpError(value)) cutOff(x);
  else throw new Error("The handler began to write to c.res and then returned another response. Return c.res.");
}

function sendThrown(error: unknown, c: Context, x: Exchange, replacing: HttpError | undefined): void {
  if (isServerError(c, error)) reportServerError(c, error);
  try {
    if (x.res.headersSent || x.ended) sendNothing(new HttpError(500), x);
    else sendProblem(isHttpError(error) ? error : new HttpError(500), c, x, replacing);
  } catch (second) {
    // The problem itself could not be written: its extras have no JSON form, say.
    if (replacing?.cause !== undefined) cutOff(x);
    else sendThrown(second, c, x, new HttpError(500, undefined, { cause: second }));
  }
}

function sendProblem(error: HttpError, c: Context, x: Exchange, replacing: HttpError | undefined): void {
  clearForProblem(x, error.status);
  const { onProblem } = settingsOf(c);
  if (replacing || !onProblem) {
    writeProblem(error, x);
    return;
  }
  c.status = error.status;
  // An error may be a constant that many requests share, so the hook gets a copy to change.
  const copy = Object.create(error, { problem: { value: { ...error.problem } } }) as HttpError;
  run(() => onProblem(copy.problem as SentProblem, c), c, x, copy);
}

/** A status that `onProblem` set in the document also holds for another body, unless the hook set `c.status` too. */
function takeEditedStatus({ status: before, problem }: HttpError, c: Context): void {
  if (c.status === before && isStatus(problem.status)) c.status = problem.status;
}

type FinalProblem = Pick<HttpError, "status" | "problem">;

/** An error after `onProblem`, which may have set another status, in the document or on the context. */
function asEdited({ status: before, problem }: HttpError, c: Context): FinalProblem {
  if (problem.status === before) problem.status = c.status;
  else if (typeof problem.status === "number") c.status = problem.status;
  if (problem.title === STATUS_CODES[before]) problem.title = STATUS_CODES[c.status] ?? problem.title;
  return { status: c.status, problem };
}

function writeProblem({ status, problem }: FinalProblem, x: Exchange): void {
  writeWhole(x, status, "application/problem+json", toJson(problem));
}
