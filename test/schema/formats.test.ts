import { BSON } from "bson";
import { defineEnum } from "enumux/enum";
import { expect, test } from "vitest";
import YAML from "yaml";
import { Perm, Status } from "./support.ts";

// Names that a format might take for a boolean, a null or a number.
const Answer = defineEnum("Answer", ["yes", "no", "true", "null", "1", "1e3", "café"]);

test.each<[string, (value: object) => unknown]>([
  ["JSON", (value) => JSON.parse(JSON.stringify(value))],
  ["YAML", (value) => YAML.parse(YAML.stringify(value))],
  ["YAML 1.1", (value) => YAML.parse(YAML.stringify(value, { version: "1.1" }), { version: "1.1" })],
  ["BSON", (value) => BSON.deserialize(BSON.serialize(value))],
  ["structuredClone", (value) => structuredClone(value)],
])("values pass through %s unchanged", (_, roundTrip) => {
  const document = { status: Status.enum.inProgress, perm: Perm.decode(5), answers: Answer.list().parse(Answer.names) };
  expect(roundTrip(document)).toStrictEqual({ status: "in_progress", perm: ["read", "exec"], answers: [...Answer] });
});
