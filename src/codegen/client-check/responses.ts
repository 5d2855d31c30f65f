// Compares what the mux may send from one operation with what the clients expect.

import { componentOf, isRecord } from "../../schema/index.ts";
import { show } from "../error.ts";
import type { Sides } from "./branch.ts";
import { type Bodies, type Endpoint, rangesOf } from "./document.ts";
import { type Finding, found, isAboutNames, NO_SHAPE, notCompared, under } from "./findings.ts";
import { Flow } from "./flow.ts";

/** 101 is the success of a WebSocket. */
const isSuccess = (status: string) => /^[12]/.test(status);

/** A client gets 304 only if it asks for it. */
const isRedirect = (status: string) => status.startsWith("3") && status !== "304";

const classOf = (status: string) => `${status[0]}XX`;

/** The statuses from 200 to 299 that have a body. */
const withData = ({ responses }: Endpoint) =>
  [...responses].filter(([status, bodies]) => status.startsWith("2") && bodies.size).map(([status]) => status);

/** The response that stands for a status. */
const responseFor = (status: string, { responses }: Endpoint) =>
  responses.get(status) ?? responses.get(classOf(status)) ?? responses.get("default");

/** A client reads its one kind of data from any success, so that its enums are compared even if 200 became 201. */
function dataFor(status: string, endpoint: Endpoint): Bodies | undefined {
  const { responses } = endpoint;
  const [only, other] = withData(endpoint);
  const isStated = responses.has(status) || responses.has(classOf(status));
  return isStated || !status.startsWith("2") || !only || other ? undefined : responses.get(only);
}

function compareStatuses(then: Endpoint, now: Endpoint): Finding[] {
  const [before, after] = [[...then.responses.keys()], [...now.responses.keys()]];
  const isKept = (status: string) =>
    after.some((other) => other === status || other === classOf(status) || classOf(other) === status);
  const gone = before.filter((status) => isSuccess(status) && !isKept(status));
  // A document that lists only errors promises nothing about success.
  const listsOutcome = before.some((status) => /^[123]/.test(status));
  const added = after.filter((status) => listsOutcome && isSuccess(status) && !responseFor(status, then));
  const redirects = after.filter((status) => listsOutcome && isRedirect(status) && !responseFor(status, then));
  return [
    ...redirects.flatMap((status) => under(`status ${status}`, [notCompared("it is a new redirect")])),
    ...gone.flatMap((status) => under(`status ${status}`, [found({ code: "status_changed", text: "is gone" })])),
    ...added.flatMap((status) => under(`status ${status}`, [found({ code: "status_changed", text: "is new" })])),
  ];
}

/** The status at which an operation sends its validation errors. */
function validationStatusOf({ responses }: Endpoint): string | undefined {
  const isProblem = (schema: unknown) => isRecord(schema) && componentOf(schema) === "ValidationProblem";
  return [...responses].find(([, bodies]) => [...bodies.values()].some(({ schema }) => isProblem(schema)))?.[0];
}

function compareValidationStatus(then: Endpoint, now: Endpoint): Finding[] {
  const [before, after] = [validationStatusOf(then), validationStatusOf(now)];
  if (!before || !after || before === after) return [];
  return under(`status ${before}`, [
    found({ code: "status_moved", text: `validation errors now have the status ${after}` }),
  ]);
}

/** The media type or the range under which a list has this one. */
const entryFor = (type: string, bodies: Bodies) => rangesOf(type).find((range) => bodies.has(range));

function compareMediaTypes(sides: Sides, status: string, known: Bodies, sent: Bodies): Finding[] {
  const kept = new Set([...sent.keys()].map((type) => entryFor(type, known)));
  const gone = [...known.keys()].filter((type) => !kept.has(type));
  const isProblem = (type: string) =>
    type === "application/problem+json" ||
    sides.after.branchesOf(sent.get(type)?.schema).some((one) => one.role("problem"));
  // A guard or a validator that shares an error status with the handler is no more than a new error.
  const isNewError = (type: string) => !isSuccess(status) && gone.length < known.size && isProblem(type);
  const added = [...sent.keys()].filter((type) => !entryFor(type, known) && !isNewError(type));
  return [
    ...(isSuccess(status) ? gone : []).map((type) => `no longer has the media type ${show(type)}`),
    ...added.map((type) => `can now have the media type ${show(type)}`),
  ].map((text) => found({ code: "media_type_changed", text }));
}

/** A body that is not JSON is text or bytes, which its media type describes. */
function compareSchemas(sides: Sides, known: Bodies, sent: Bodies): Finding[] {
  return [...sent].flatMap(([type, { schema }]) => {
    const expected = entryFor(type, known);
    const branches = sides.after.branchesOf(schema);
    const isBytes =
      !/[/+]json$/.test(type) && branches.every(({ types }) => types.includes("string") || types.includes("file"));
    return !expected || isBytes
      ? []
      : new Flow("response").run(branches, sides.before.branchesOf(known.get(expected)?.schema));
  });
}

function compareBodies(sides: Sides, status: string, then: Endpoint, now: Endpoint): Finding[] {
  const [known, sent] = [responseFor(status, then), responseFor(status, now)];
  const [knownData, sentData] = [dataFor(status, then), dataFor(status, now)];
  const [namesKnown, namesSent] = [knownData ?? known, sentData ?? sent];
  const hasMoved = (knownData || sentData) && namesKnown && namesSent;
  const names = hasMoved ? compareSchemas(sides, namesKnown, namesSent).filter(isAboutNames) : [];
  if (!known?.size || !sent) return names;
  // The clients' `default` or `4XX` also covers a status that is new, but a new status may have a new media type.
  const isListed = then.responses.has(status) || (isSuccess(status) && then.responses.has(classOf(status)));
  // If no success has a shape, there is one warning for the operation.
  if (!sent.size)
    return isListed && (!isSuccess(status) || withData(now).length) ? [...names, notCompared(NO_SHAPE)] : names;
  return [
    ...names,
    ...(isListed ? compareMediaTypes(sides, status, known, sent) : []),
    ...compareSchemas(sides, known, sent),
  ];
}

/** A client listens for events by name, so a new one passes it by, as a new field does. */
function compareEvents(sides: Sides, then: Endpoint, now: Endpoint): Finding[] {
  return [...(then.events ?? [])].flatMap(([name, schema]) => {
    const place = `event ${show(name)}`;
    if (!now.events) return under(place, [notCompared(NO_SHAPE)]);
    if (!now.events.has(name)) return under(place, [found({ code: "field_removed", text: "is gone" })]);
    return under(
      place,
      new Flow("response").run(sides.after.branchesOf(now.events.get(name)), sides.before.branchesOf(schema)),
    );
  });
}

export function compareResponses(sides: Sides, then: Endpoint, now: Endpoint): Finding[] {
  // A range of today also covers the statuses that the clients know one by one.
  const covered = [...then.responses.keys()].filter((status) => !isSuccess(status) || now.responses.has("2XX"));
  const statuses = new Set([...now.responses.keys(), ...covered]);
  const hasLostShape = withData(then).length > 0 && !withData(now).length;
  const [sends, expected] = [sides.after.branchesOf(now.messages.sends), sides.before.branchesOf(then.messages.sends)];
  return [
    ...compareStatuses(then, now),
    ...compareValidationStatus(then, now),
    ...[...statuses].flatMap((status) => under(`${status} body`, compareBodies(sides, status, then, now))),
    ...(hasLostShape ? under("response", [notCompared(NO_SHAPE, "both")]) : []),
    ...compareEvents(sides, then, now),
    ...under("sent message", new Flow("response").run(sends, expected)),
  ];
}
