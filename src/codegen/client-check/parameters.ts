// Compares the path, the query, the headers and the cookies of a request, each as one object with a field for each parameter.

import { show } from "../error.ts";
import type { Schema } from "../openapi-json.ts";
import type { Sides } from "./branch.ts";
import type { Endpoint, Parameter } from "./document.ts";
import { type Finding, notCompared, placeOf, under } from "./findings.ts";
import { Flow } from "./flow.ts";

const LOCATIONS = ["path", "query", "header", "cookie"] as const;

type Location = (typeof LOCATIONS)[number];

/** Such as `query "status"`. */
export const parameterPlace = (location: unknown, name: unknown) => `${location} ${show(`${name}`)}`;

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

interface Reading {
  /** Whether there are no parameters but the listed ones. */
  readonly isClosed: boolean;
  /** What to take for a variant's parameter that has no `required`, as in a document from release 0.2. */
  readonly requiredByDefault?: boolean;
}

/** The schema of one location: an object, or one for each variant. */
function schemaOf(location: Location, then: Endpoint, own: Endpoint, reading: Reading): Schema {
  const { isClosed, requiredByDefault } = reading;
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
      {
        in: location,
        schema: { allOf: [schema, all.get(name)?.schema] },
        required: (required ?? requiredByDefault) === true || all.get(name)?.required,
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
  return { ...finding, steps: [parameterPlace(location, first.field), ...(`${rest}` === "[]" ? [] : rest)] };
}

/**
 * Release 0.2 did not write which parameters of a variant are required. `compare` is run on both assumptions, and a
 * parameter that breaks the clients only if it was optional gets a warning.
 */
function underBothReadings(compare: (requiredByDefault: boolean) => Finding[]): Finding[] {
  const certain = compare(true);
  const keyOf = (finding: Finding) => JSON.stringify([placeOf(finding), finding.variants, finding.change.code]);
  const known = new Set(certain.map(keyOf));
  const { change } = notCompared("it is required, and the clients' document does not say whether it was");
  const doubtful = compare(false).filter((one) => one.change.code === "field_required" && !known.has(keyOf(one)));
  return [...certain, ...doubtful.map((finding) => ({ ...finding, change }))];
}

/** With no `now`, the operation is gone, and takes nothing. */
export function compareParameters(sides: Sides, then: Endpoint, now: Endpoint | undefined): Finding[] {
  const used = LOCATIONS.filter((location) =>
    [...then.parameters, ...(now?.parameters ?? [])].some((parameter) => parameter.in === location),
  );
  const queries = (now?.querySchemas ?? []).flatMap((schema) => sides.after.branchesOf(schema));
  const isStrict = queries.some((query) => query.others()?.length === 0);
  const isRequiredStated = then.variants.flat().every(({ required }) => required !== undefined);
  const findings = used.flatMap((location) => {
    const reading = { isClosed: location === "query" && isStrict };
    const received = now ? sides.after.branchesOf(schemaOf(location, then, now, reading)) : [];
    function compare(requiredByDefault: boolean): Finding[] {
      // The clients send only the parameters that their document lists.
      const sent = sides.before.branchesOf(schemaOf(location, then, then, { isClosed: true, requiredByDefault }));
      return new Flow("request", "text").run(sent, received).map((finding) => placed(location, finding));
    }
    return isRequiredStated ? compare(true) : underBothReadings(compare);
  });
  const doubts = then.parameters.flatMap((parameter) => {
    const why = doubtAbout(parameter);
    return why ? under(parameterPlace(parameter.in, parameter.name), [notCompared(why)]) : [];
  });
  return [...findings, ...doubts];
}
