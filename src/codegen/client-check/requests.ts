// Compares what the clients may send to one operation with what the mux accepts.

import { isRecord } from "../../schema/index.ts";
import { show, showAll } from "../error.ts";
import { entriesOf } from "../openapi-json.ts";
import type { Branch, Sides } from "./branch.ts";
import { type Bodies, type Endpoint, FORM, MULTIPART, type Security } from "./document.ts";
import { countBreaks, type Finding, found, isAboutNames, notCompared, under } from "./findings.ts";
import { type Encoding, Flow } from "./flow.ts";
import { notRead } from "./objects.ts";
import { compareParameters } from "./parameters.ts";
import { mismatch } from "./rules.ts";

const JSON_BODY = "application/json";

type Credential = Security[number][number];

/** How a scheme's credentials travel, which is all that the server sees of it. */
function carrierOf({ definition: { type, scheme, in: location, name } }: Credential): string | undefined {
  if (type === "oauth2" || type === "openIdConnect") return "http bearer";
  if (type === "http") return `http ${scheme}`.toLowerCase();
  if (type === "apiKey") return `${location} ${location === "header" ? `${name}`.toLowerCase() : name}`;
  return undefined;
}

function provides(held: Credential, needed: Credential): boolean {
  const [has, needs] = [carrierOf(held), carrierOf(needed)];
  const isSame = has && needs ? has === needs : held.name === needed.name;
  return isSame && needed.scopes.every((scope) => held.scopes.includes(scope));
}

function compareSecurity(then: Security, now: Security): Finding[] {
  const passes = (held: Security[number]) =>
    now.some((way) => way.every((needed) => held.some((credential) => provides(credential, needed))));
  const lost = then.find((way) => !passes(way));
  if (!lost) return [];
  const spellOne = (credential: Credential) => {
    const details = [carrierOf(credential) ?? [], credential.scopes].flat().join(", ");
    return `${show(credential.name)}${details && ` (${JSON.stringify(details).slice(1, -1)})`}`;
  };
  const spell = (way: Security[number]) => way.map(spellOne).join(" and ");
  const text = `now needs the credentials ${now.map(spell).join(" or ")}, and the clients may send ${spell(lost) || "none"}`;
  return [found({ code: "credentials_required", text })];
}

/**
 * The schema that the mux holds a body of this type to, or `undefined` if it rejects the type. It accepts more than its
 * document lists: JSON in any case, and both kinds of form if the body is an object.
 */
function receiverOf(type: string, { after }: Sides, { request }: Endpoint): Branch[] | undefined {
  const isForm = type === FORM || type === MULTIPART;
  if (!isForm && !/^application\/(.+\+)?json$/.test(type)) return undefined;
  const order = type === MULTIPART ? [MULTIPART, JSON_BODY] : [JSON_BODY, MULTIPART];
  const branches = after.branchesOf(order.map((listed) => request.get(listed)).find(Boolean)?.schema);
  return isForm && !branches.some((branch) => branch.isOpenTo("object")) ? undefined : branches;
}

const encodingOf = (type: string): Encoding => (type === FORM ? "text" : type === MULTIPART ? "multipart" : "json");

/** The media types that each part of a multipart body may have, where they are stated. */
function partTypes(bodies: Bodies): Map<string, string[]> {
  const stated = entriesOf(bodies.get(MULTIPART)?.encoding).flatMap(([name, how]): [string, string[]][] =>
    isRecord(how) && typeof how.contentType === "string"
      ? [[name, how.contentType.toLowerCase().split(/\s*,\s*/)]]
      : [],
  );
  return new Map(stated);
}

function compareFileTypes(sides: Sides, then: Bodies, now: Bodies): Finding[] {
  const earlier = partTypes(then);
  const forms = then.has(MULTIPART) ? sides.before.branchesOf(then.get(MULTIPART)?.schema) : [];
  return [...partTypes(now)].flatMap(([field, types]) => {
    const values = forms.flatMap((form) => form.field(field) ?? []);
    const isFile = values.flatMap((value) => [value, ...value.items()]).some((value) => value.types.includes("file"));
    const isTaken = (type: string) => [type, type.replace(/\/.*/, "/*"), "*/*"].some((range) => types.includes(range));
    if (!isFile || (earlier.get(field) ?? ["*/*"]).every(isTaken)) return [];
    return under({ field }, [mismatch("request", `now takes only files of the types ${showAll(types)}`)]);
  });
}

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
