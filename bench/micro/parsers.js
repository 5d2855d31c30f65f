// Checking a string against an enum.

import { equal } from "node:assert/strict";
import { freshStrings } from "./fresh.js";

const WORDS = ["open", "in_progress", "waiting", "resolved", "closed"];
const SAMPLES = 1000;

/** Distinct names with no common prefix or length, in no sorted order. */
const namesOf = (count) =>
  Array.from({ length: count }, (_, i) => {
    const word = WORDS[i % WORDS.length];
    return i < WORDS.length ? word : `${((i * 7919) % 100_003).toString(36)}_${word}`;
  });

const misspell = (name) => name.slice(0, -1);

/** Each gives `parse`, which returns a valid value, and `issues`, which returns the list of what is wrong. */
const parsers = {
  async enumux(names) {
    const type = (await import("enumux/enum")).defineEnum("Status", names);
    const standard = type["~standard"];
    return { parse: (value) => type.parse(value), issues: (value) => standard.validate(value).issues };
  },

  async zod(names) {
    const schema = (await import("zod")).enum(names);
    // Not `safeParse`, whose issues come in an `Error` with a stack trace.
    const standard = schema["~standard"];
    return { parse: (value) => schema.parse(value), issues: (value) => standard.validate(value).issues };
  },

  async Valibot(names) {
    const { parse, picklist, safeParse } = await import("valibot");
    const schema = picklist(names);
    return { parse: (value) => parse(schema, value), issues: (value) => safeParse(schema, value).issues };
  },

  async Ajv(names) {
    const { Ajv } = await import("ajv");
    const validate = new Ajv().compile({ type: "string", enum: names });
    return {
      parse: (value) => (validate(value) ? value : undefined),
      issues: (value) => (validate(value) ? undefined : validate.errors),
    };
  },
};

export const PARSERS = Object.keys(parsers);

/** Names from all over the list: a linear search must not get only the first ones. */
const sample = (names) => names.filter((_, i) => i % Math.ceil(names.length / SAMPLES) === 0);

export async function accept({ contender, members }) {
  const names = namesOf(members);
  const asked = sample(names);
  const { parse } = await parsers[contender](names);
  return { inputs: freshStrings(asked), run: parse, verify: (value, i) => equal(value, asked[i % asked.length]) };
}

export async function reject({ contender, members }) {
  const names = namesOf(members);
  const meant = sample(names);
  const { issues } = await parsers[contender](names);
  return {
    inputs: freshStrings(meant.map(misspell)),
    run: issues,
    verify(found, i) {
      equal(found?.length, 1);
      if (contender === "enumux") equal(found[0].suggestion, meant[i % meant.length]);
    },
  };
}
