// The document and the validator have to give one verdict. Declarations are drawn at random, then requests for each.

import { defineEnum, EnumCache, ServeMux } from "enumux";
import { validate } from "enumux/middleware";
import { type OpenApiDocument, openapi } from "enumux/openapi";
import fc from "fast-check";
import { expect, test } from "vitest";
import { z } from "zod";
import { acceptorOf, FORM, INFO, jsonBodyOf, ok, Permission, Status, urlOf } from "./support.ts";

type Shape = NonNullable<Parameters<typeof validate>[0]["body"]>;
type Values = Record<string, unknown>;
type Parameter = NonNullable<OpenApiDocument["paths"][string][string]["parameters"]>[number];

/** A shape, with values that are for the most part of its kind. */
interface Case {
  readonly shape: Shape;
  readonly values: fc.Arbitrary<unknown>;
}

const SEED = 20_261_221;
const Team = new EnumCache("Team").setAllIdByName({ core: 1, "größe & co": 2 });

const mostly = <T>(usual: fc.Arbitrary<T>, rare: fc.Arbitrary<T>) =>
  fc.oneof({ arbitrary: usual, weight: 7 }, { arbitrary: rare, weight: 1 });
const listOf = (items: fc.Arbitrary<unknown>) => fc.array(items, { maxLength: 3 });
const WRONG_TEXT = fc.constantFrom("junk", "OPEN", "1", "__proto__", "null");
const WRONG_JSON = fc.constantFrom<unknown>(null, 1, true, "", " open", "open,closed", [], ["open"], {}, [null]);

function fields(json: boolean): fc.Arbitrary<Case> {
  const spoilt = (values: fc.Arbitrary<unknown>) => (json ? mostly(values, WRONG_JSON) : values);
  const names = (source: { names: readonly string[] }) => spoilt(mostly(fc.constantFrom(...source.names), WRONG_TEXT));
  const single = fc
    .constantFrom(Status, Status.omit("closed"), Team)
    // A subset is tried with the names of its whole enum.
    .map((source) => ({ field: source, values: names(source === Team ? Team : Status), sample: source.names[0] }));
  const limits = fc.record({ min: fc.nat(2), max: fc.integer({ min: 2, max: 3 }), unique: fc.boolean() });
  const list = fc.tuple(single, limits, fc.boolean()).map(([{ field, values }, options, nullItems]) => ({
    field: (nullItems ? field.nullable() : field).list(options),
    values: spoilt(listOf(values)),
    sample: field.names.slice(0, 2),
  }));
  const flags = fc.constant({ field: Permission, values: spoilt(listOf(names(Permission))), sample: ["read"] });
  const ours = fc
    .tuple(fc.oneof(single, list, flags), fc.subarray(["nullable", "optional", "default"] as const))
    .map(([{ field, values, sample }, calls]) => ({
      shape: calls.reduce<typeof Status>((made, call) => made[call](sample as never) as never, field as never),
      values,
    }));
  const words = spoilt(fc.constantFrom("a", "ab", "abc", "abcd"));
  const numbers = fc.integer({ min: 0, max: 9 });
  const standard = fc.constantFrom<Case>(
    { shape: z.string().min(2).max(3), values: words },
    { shape: z.enum(["a", "ab", "abc"]).nullish(), values: words },
    { shape: z.array(z.string().max(3)).max(2), values: spoilt(listOf(words)) },
    json
      ? { shape: z.int().min(1).default(1), values: spoilt(numbers) }
      : { shape: z.coerce.number().int().min(1).default(1), values: numbers },
  );
  return fc.oneof({ arbitrary: ours, weight: 3 }, { arbitrary: standard, weight: 1 });
}

const objects = (field: fc.Arbitrary<Case>): fc.Arbitrary<Case> =>
  fc.dictionary(fc.constantFrom("a", "b", "c"), field, { minKeys: 1, maxKeys: 2 }).map((cases) => {
    const pick = <T>(get: (one: Case) => T) =>
      Object.fromEntries(Object.entries(cases).map(([name, one]) => [name, get(one)]));
    return {
      shape: pick(({ shape }) => shape),
      values: fc.record(pick(({ values }) => mostly(values, fc.constant(undefined)))),
    };
  });

const lists = (item: fc.Arbitrary<Case>) =>
  item.map(({ shape, values }): Case => ({ shape: [shape], values: mostly(listOf(values), WRONG_JSON) }));

/** What a client writes: nothing for an empty list, and a list by its `explode`. */
function toPairs(values: Values, explodes: (name: string) => boolean | undefined): [string, string][] {
  return Object.entries(values).flatMap(([name, value]) =>
    Array.isArray(value) && explodes(name) ? value.map((item) => [name, `${item}`]) : [[name, `${value}`]],
  ) as [string, string][];
}

const isWritten = (value: unknown) => value !== undefined && `${value}` !== "";

/** For a document, how a client would judge some values, and how it would send them. */
type Client = (document: OpenApiDocument) => {
  accepts(values: never): boolean;
  send(url: string, values: never): Promise<Response>;
};

async function expectAgreement(section: string, pattern: string, stacks: fc.Arbitrary<Case[]>, client: Client) {
  let mux = new ServeMux();
  const url = await urlOf((req, res) => mux.handler(req, res));
  const verdicts = { true: 0, false: 0 };
  const property = fc.asyncProperty(stacks, fc.integer(), async (stack, seed) => {
    mux = new ServeMux();
    mux.with(...stack.map(({ shape }) => validate({ [section]: shape } as {}))).post(pattern, ok);
    const { accepts, send } = client(openapi(mux, { ...INFO, forms: true }));
    const merged = fc
      .tuple(...stack.map(({ values }) => values))
      .map((parts) => (parts.length > 1 ? Object.assign({}, ...parts) : parts[0]));
    for (const drawn of fc.sample(merged, { seed, numRuns: 8 })) {
      const values = JSON.parse(JSON.stringify(drawn)) as never;
      const accepted = accepts(values);
      const response = await send(url, values);
      expect(response.status, `${JSON.stringify(values)} got ${await response.text()}`).toBe(accepted ? 200 : 400);
      verdicts[`${accepted}`]++;
    }
  });
  await fc.assert(property, { seed: SEED, numRuns: 50 });
  expect(Math.min(verdicts.true, verdicts.false), "both verdicts are well tried").toBeGreaterThan(60);
}

/** An empty list is written as nothing, so a client that leaves out an optional one has done no wrong. */
const written = (values: Values, required: unknown) =>
  Object.fromEntries(
    Object.entries(values).filter(([name, value]) => isWritten(value) || `${required}`.includes(name)),
  );

function byParameters(send: (url: string, pairs: [string, string][]) => Promise<Response>): Client {
  return (document) => {
    const parameters = Object.values(document.paths)[0]?.post?.parameters as Parameter[];
    const required = parameters.filter((parameter) => parameter.required).map(({ name }) => name);
    const properties = Object.fromEntries(parameters.map(({ name, schema }) => [name, schema]));
    const fits = acceptorOf(document, { properties, required });
    const explodes = (name: string) => parameters.find((parameter) => parameter.name === name)?.explode;
    return {
      accepts: (values) => fits(written(values, required)),
      send: (url, values) => send(url, toPairs(values, explodes)),
    };
  };
}

const post = (url: string, init?: RequestInit) => fetch(url, { method: "POST", ...init });
const flat = objects(fields(false)).map((one) => [one]);

test("on JSON bodies, nested and from stacked validators", async () => {
  const field = fields(true);
  const nested = objects(fc.oneof(field, objects(field), lists(objects(field))));
  const stacks = fc.oneof(fc.tuple(fc.oneof(field, lists(field), nested)), fc.tuple(objects(field), nested));
  await expectAgreement("body", "/", stacks, (document) => ({
    accepts: acceptorOf(document, jsonBodyOf(document)),
    send: (url, values) => post(url, { headers: { "content-type": "application/json" }, body: JSON.stringify(values) }),
  }));
});

test("on forms", async () => {
  await expectAgreement("body", "/", flat, (document) => {
    const { schema, encoding } = document.paths["/"]?.post?.requestBody?.content[FORM] ?? {};
    const fits = acceptorOf(document, schema);
    const explodes = (name: string) => (encoding?.[name] as Parameter | undefined)?.explode;
    return {
      accepts: (values) => fits(written(values, schema?.required ?? [])),
      send: (url, values) => post(url, { body: new URLSearchParams(toPairs(values, explodes)) }),
    };
  });
});

test("on queries", async () => {
  const client = byParameters((url, pairs) => post(`${url}?${new URLSearchParams(pairs)}`));
  await expectAgreement("query", "/", flat, client);
});

test("on headers", async () => {
  const client = byParameters((url, headers) => post(url, { headers }));
  await expectAgreement("headers", "/", flat, client);
});

test("on path params", async () => {
  const stacks = fields(false).map(({ shape, values }) => [
    { shape: { a: shape }, values: fc.record({ a: values.filter(isWritten) }) },
  ]);
  const client = byParameters((url, pairs) => post(`${url}/${encodeURIComponent(`${pairs[0]?.[1]}`)}`));
  await expectAgreement("params", "/{a}", stacks, client);
});

test("aliases, other cases and ids pass the validator, and are not in the document", async () => {
  const Level = defineEnum("Level", { low: { id: 5, aliases: ["minor"] } }, { ignoreCase: true, acceptIds: true });
  const mux = new ServeMux().use(validate({ body: Level })).post("/", ok);
  const document = openapi(mux, INFO);
  const url = await urlOf(mux.handler);
  for (const value of ["minor", "LOW", 5, "5"]) {
    const { status } = await post(url, {
      headers: { "content-type": "application/json" },
      body: JSON.stringify(value),
    });
    expect([status, acceptorOf(document, jsonBodyOf(document))(value)]).toEqual([200, false]);
  }
});
