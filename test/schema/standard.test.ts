import type { StandardJSONSchemaV1, StandardSchemaV1 } from "@standard-schema/spec";
import { Ajv } from "ajv";
import { Ajv2020 } from "ajv/dist/2020.js";
import { type } from "arktype";
import { type AnyEnum, EnumCache } from "enumux/enum";
import { describe, expect, test } from "vitest";
import { Perm, Status } from "./support.ts";

const Team = new EnumCache("Team").set(1, "sales");
const fields: Record<string, StandardSchemaV1 & StandardJSONSchemaV1> = {
  enum: Status,
  flags: Perm,
  cache: Team,
  "empty cache": new EnumCache("Empty"),
  nullable: Status.nullable(),
  default: Status.default("open"),
  list: Status.list(),
  "limited list": Status.list({ min: 1, max: 2, unique: true }),
  "endless list": Status.list({ max: Infinity }),
  "nullable list": Status.list().nullable().default(["open"]),
  "list of nullables": Status.nullable().list(),
  "list of flags": Perm.list(),
};
const values = [
  ...["open", "sales", "read", "junk", "", "open,closed", 1, true, null, {}],
  ...[[], ["open"], ["open", "open"], ["open", "closed", "in_progress"], [null], ["all", "read"], [["read"]], ["junk"]],
  Array(1001).fill("open"),
];

describe("Standard Schema", () => {
  test.each(Object.entries(fields))("%s answers at once, with a value or with issues", (_, field) => {
    const { version, vendor, validate } = field["~standard"];
    expect({ version, vendor }).toEqual({ version: 1, vendor: "enumux" });
    for (const value of [...values, undefined]) {
      const result = validate(value) as StandardSchemaV1.Result<unknown>;
      expect(Object.keys(result)).toEqual([result.issues ? "issues" : "value"]);
      if (result.issues) expect(result.issues[0]?.message).toMatch(/\w/);
    }
  });

  test("the value is canonical", () => {
    expect(Status["~standard"].validate("wip")).toEqual({ value: "in_progress" });
    expect(Status.default("open")["~standard"].validate(undefined)).toEqual({ value: "open" });
    expect(Perm["~standard"].validate(["exec", "none", "read"])).toEqual({ value: ["read", "exec"] });
  });

  test("unlike `parse`, it does not read text as a list or as absence", () => {
    expect(Status.list()["~standard"].validate("open").issues).toMatchObject([{ code: "invalid_type" }]);
    expect(Status.optional()["~standard"].validate("").issues).toMatchObject([{ code: "invalid_value" }]);
  });

  test("each bad item is an issue with its path", () => {
    expect(Status.list({ unique: true })["~standard"].validate(["opne", "open", 5, "open"]).issues).toMatchObject([
      { path: [0], code: "invalid_value", message: '"opne" is not a Status. Did you mean "open"?' },
      { path: [2], code: "invalid_type", received: 5 },
      { path: [3], code: "repeated", received: "open" },
    ]);
  });

  test("another library takes an enum as its own schema", () => {
    const Ticket = type({ status: Status, perm: Perm });
    expect(Ticket({ status: "wip", perm: ["exec", "read"] })).toEqual({
      status: "in_progress",
      perm: ["read", "exec"],
    });
    expect(`${Ticket({ status: "opne", perm: [] })}`).toContain('Did you mean "open"?');
  });
});

describe("Standard JSON Schema", () => {
  const target = "draft-2020-12";
  const names = { type: "string", enum: ["open", "in_progress", "closed"] };

  describe.each([
    ["draft-2020-12", new Ajv2020({ strict: true })],
    ["draft-07", new Ajv({ strict: true })],
    ["openapi-3.0", new Ajv({ strict: true })],
  ])("for %s", (target, ajv) => {
    test.each(Object.entries(fields))("%s passes in Ajv just what it passes itself", (_, field) => {
      const { jsonSchema, validate } = field["~standard"];
      const schema = jsonSchema.input({ target });
      expect(JSON.parse(JSON.stringify(schema))).toStrictEqual(schema);
      expect(jsonSchema.output({ target })).toEqual(schema);
      const passes = ajv.compile(schema);
      expect(values.filter((value) => passes(value))).toEqual(values.filter((value) => "value" in validate(value)));
    });
  });

  test("it lists names, with limits and defaults beside them", () => {
    expect(Status["~standard"].jsonSchema.input({ target })).toEqual(names);
    const field = Status.list({ min: 1, max: 2, unique: true }).default(["open"]);
    expect(field["~standard"].jsonSchema.input({ target })).toEqual({
      type: "array",
      items: names,
      minItems: 1,
      maxItems: 2,
      uniqueItems: true,
      default: ["open"],
    });
  });

  test("OpenAPI 3.0 gets no null type", () => {
    expect(Status.nullable()["~standard"].jsonSchema.input({ target: "openapi-3.0" })).toEqual({
      anyOf: [names, { type: "string", nullable: true, enum: [null] }],
    });
  });

  test("`enumSchema` stands in for the names, and null stays outside it", () => {
    const libraryOptions = { enumSchema: ({ typeName }: AnyEnum) => ({ $ref: `#/$defs/${typeName}` }) };
    expect(Status.nullable().list({ max: 5 })["~standard"].jsonSchema.input({ target, libraryOptions })).toEqual({
      type: "array",
      items: { anyOf: [{ $ref: "#/$defs/Status" }, { type: "null" }] },
      maxItems: 5,
    });
  });
});
