// Compares what the clients may send to one operation with what the mux accepts.

import { show } from "../error.ts";
import { entriesOf, type Schema } from "../openapi-json.ts";
import type { Branch, Side, Sides } from "./branch.ts";
import { type Bodies, type Endpoint, FORM, MULTIPART } from "./document.ts";
import { compareFileTypes } from "./files.ts";
import { countBreaks, type Finding, found, isAboutNames, notCompared, under } from "./findings.ts";
import { type Encoding, Flow } from "./flow.ts";
import { notRead } from "./objects.ts";
import { compareParameters } from "./parameters.ts";
import { compareSecurity } from "./security.ts";

const JSON_BODY = "application/json";

/** The document lists a JSON body without its optional files, but the mux rejects any other value under their names. */
function unlistedFiles(side: Side, request: Bodies): Schema[] {
  if (!request.has(JSON_BODY) || !request.has(MULTIPART)) return [];
  const listed = side.branchesOf(request.get(JSON_BODY)?.schema).flatMap(({ fieldNames }) => fieldNames);
  const files = side
    .branchesOf(request.get(MULTIPART)?.schema)
    .flatMap((form) => form.all("properties").flatMap(entriesOf))
    .filter(([name]) => !listed.includes(name));
  return files.length ? [{ properties: Object.fromEntries(files) }] : [];
}

/**
 * The schema that the mux holds a body of this type to, or `undefined` if it rejects the type. It accepts more than its
 * document lists: JSON in any case, and both kinds of form if the body is an object.
 */
function receiverOf(type: string, { after }: Sides, { request }: Endpoint): Branch[] | undefined {
  const isForm = type === FORM || type === MULTIPART;
  if (!isForm && !/^application\/(.+\+)?json$/.test(type)) return undefined;
  const order = type === MULTIPART ? [MULTIPART, JSON_BODY] : [JSON_BODY, MULTIPART];
  const schema = order.map((listed) => request.get(listed)).find(Boolean)?.schema;
  const branches = after.branchesOf(schema, ...(type === MULTIPART ? [] : unlistedFiles(after, request)));
  return isForm && !branches.some((branch) => branch.isOpenTo("object")) ? undefined : branches;
}

const encodingOf = (type: string): Encoding => (type === FORM ? "text" : type === MULTIPART ? "multipart" : "json");

function compareBodies(sides: Sides, then: Endpoint, now: Endpoint): Finding[] {
  const [usual] = now.request.values();
  const findings: Finding[] = [];
  for (const [type, { schema }] of then.request) {
    const sent = sides.before.branchesOf(schema);
    if (!usual) return notRead(sent);
    const taken = receiverOf(type, sides, now);
    const changes = new Flow("request", encodingOf(type)).run(sent, taken ?? sides.after.branchesOf(usual.schema));
    if (!taken)
      findings.push(found({ code: "media_type_changed", text: `no longer takes the media type ${show(type)}` }));
    // The other media types of a body mostly repeat the first one's findings, in other words.
    findings.push(...(taken && !countBreaks(findings) ? changes : changes.filter(isAboutNames)));
  }
  const isExplained = findings.some(({ change }) => change.code === "field_required");
  if (now.needsBody && !then.needsBody && !isExplained)
    findings.push(found({ code: "field_required", text: "is now required" }));
  return [...findings, ...compareFileTypes(sides, then.request, now.request)];
}

/** A WebSocket with no shape for its messages takes any, and its handler decides. */
function compareMessages(sides: Sides, then: Endpoint, now: Endpoint): Finding[] {
  const [before, after] = [then.messages.receives, now.messages.receives];
  if (before === undefined)
    return after === undefined ? [] : [notCompared("the clients' document has no shape for it")];
  return new Flow("request").run(sides.before.branchesOf(before), sides.after.branchesOf(after));
}

export function compareRequests(sides: Sides, then: Endpoint, now: Endpoint): Finding[] {
  return [
    ...compareSecurity(then.security, now.security),
    ...compareParameters(sides, then, now),
    ...under("body", compareBodies(sides, then, now)),
    ...under("received message", compareMessages(sides, then, now)),
  ];
}

/** The enum names that an operation took before it was removed. */
export function lostNames(sides: Sides, then: Endpoint): Finding[] {
  const inBodies = [...then.request.values()].flatMap(({ schema }) =>
    new Flow("request").run(sides.before.branchesOf(schema), []),
  );
  return [...compareParameters(sides, then, undefined), ...under("body", inBodies)].filter(isAboutNames);
}
