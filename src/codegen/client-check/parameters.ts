// Compares the path, the query, the headers and the cookies of a request, each as one object with a field for each parameter.

import { show } from "../error.ts";
import type { Schema } from "../openapi-json.ts";
import type { Sides } from "./branch.ts";
import type { Endpoint, Parameter } from "./document.ts";
import { type Finding, notCompared, under } from "./findings.ts";
import { Flow } from "./flow.ts";

const LOCATIONS = ["path", "query", "header", "cookie"] as const;

type Location = (typeof LOCATIONS)[number];

/** A server sees only the position of a path's parameter, and no case in a header. So the clients' names are used for both sides. */
function namer(location: Location, then: Endpoint, own: Endpoint): (parameter: Parameter) => string {
  if (location === "path") return ({ name }) => then.wildcards[own.wildcards.indexOf(`${name}`)] ?? `${name}`;
  if (location !== "header") return ({ name }) => `${name}`;
  const headers = then.parameters.filter((parameter) => parameter.in === "header");
  const spellings = new Map(headers.map(({ name }) => [`${name}`.toLowerCase(), `${name}`]));
  return ({ name }) => spellings.get(`${name}`.toLowerCase()) ?? `${name}`;
}

function objectOf(fields: ReadonlyMap<string, Parameter>, isClosed: boolean): Schema {
  return {
    type: "object",
    properties: Object.fromEntries(Array.from(fields, ([name, { schema = {} }]) => [name, schema])),
    required: [...fields]
      .filter(([, parameter]) => parameter.required === true || parameter.in === "path")
      .map(([name]) => name),
    ...(isClosed && { additionalProperties: false }),
  };
}

/** A path has no empty segment, so a string there has at least one character. */
const asSent = (parameter: Parameter): Parameter =>
  parameter.in === "path"
    ? { ...parameter, schema: { allOf: [parameter.schema ?? { type: "string" }], minLength: 1 } }
    : parameter;

/** The schema of one location: an object, or one for each variant. */
function schemaOf(location: Location, then: Endpoint, own: Endpoint, isClosed: boolean): Schema {
  const nameOf = namer(location, then, own);
  const byName = (parameters: readonly Parameter[]) =>
    new Map(
      parameters.filter((one) => one.in === location).map((one) => [nameOf(one), own === then ? asSent(one) : one]),
    );
  const all = byName(own.parameters);
  const variants = own.variants.map(byName).filter(({ size }) => size > 0);
  if (!variants.length) return objectOf(all, isClosed);
  const shared = [...all].filter(([name]) => !variants.some((variant) => variant.has(name)));
  const objects = variants.map((variant) => {
    const fields = Array.from(variant, ([name, { schema, required }]): [string, Parameter] => [
      name,
      // Release 0.2 did not write `required` here, and most fields of a variant are.
      {
        in: location,
        schema: { allOf: [schema, all.get(name)?.schema] },
        required: required !== false || all.get(name)?.required,
      },
    ]);
    return objectOf(new Map([...shared, ...fields]), isClosed);
  });
  return { anyOf: objects };
}

/** Why the mux may misread the way in which the clients write a parameter, whatever its value. */
function doubtAbout({ content, style }: Parameter): string | undefined {
  if (content !== undefined) return 'the clients\' document gives it "content" in place of a schema';
  const isRead = style === undefined || /^(form|simple|deepObject)$/.test(`${style}`);
  return isRead ? undefined : `the mux does not read the style ${show(`${style}`)}`;
}

/** Puts a finding at `query "status"`. A list there is named as its items are, since text does not tell the two apart. */
function placed(location: Location, finding: Finding): Finding {
  const [first, ...rest] = finding.steps;
  if (typeof first !== "object") return { ...finding, steps: [location, ...finding.steps] };
  return { ...finding, steps: [`${location} ${show(first.field)}`, ...(`${rest}` === "[]" ? [] : rest)] };
}

/** With no `now`, the operation is gone, and takes nothing. */
export function compareParameters(sides: Sides, then: Endpoint, now: Endpoint | undefined): Finding[] {
  const used = LOCATIONS.filter((location) =>
    [...then.parameters, ...(now?.parameters ?? [])].some((parameter) => parameter.in === location),
  );
  const queries = (now?.querySchemas ?? []).flatMap((schema) => sides.after.branchesOf(schema));
  const isStrict = queries.some((query) => query.others()?.length === 0);
  const findings = used.flatMap((location) => {
    // The clients send only the parameters that their document lists.
    const sent = sides.before.branchesOf(schemaOf(location, then, then, true));
    const received = now ? sides.after.branchesOf(schemaOf(location, then, now, location === "query" && isStrict)) : [];
    return new Flow("request", "text").run(sent, received).map((finding) => placed(location, finding));
  });
  const doubts = then.parameters.flatMap((parameter) => {
    const why = doubtAbout(parameter);
    return why ? under(`${parameter.in} ${show(`${parameter.name}`)}`, [notCompared(why)]) : [];
  });
  return [...findings, ...doubts];
}
