// enumux's 400, written by hand, so that every server does the same work for a misspelt value.

import { ENUMS, TYPE_NAMES } from "./enums.js";

export const PROBLEM_TYPE = "application/problem+json";

const MAX_EDITS = 2;
const row = new Uint8Array(64);

/** Levenshtein's distance, given up as soon as it must exceed `limit`. */
function distance(text, name, limit) {
  if (Math.abs(text.length - name.length) > limit) return Infinity;
  for (let j = 0; j <= name.length; j++) row[j] = j;
  for (let i = 0; i < text.length; i++) {
    let diagonal = row[0];
    let least = ++row[0];
    for (let j = 1; j <= name.length; j++) {
      const edits = Math.min(row[j] + 1, row[j - 1] + 1, diagonal + (text[i] === name[j - 1] ? 0 : 1));
      diagonal = row[j];
      row[j] = edits;
      if (edits < least) least = edits;
    }
    if (least > limit) return Infinity;
  }
  return row[name.length];
}

function nearest(text, names) {
  let best;
  let limit = MAX_EDITS;
  for (const name of names) {
    const edits = distance(text, name, limit);
    if (edits > limit) continue;
    best = name;
    limit = edits - 1;
  }
  return best;
}

function fieldError(place, name, value) {
  const received = typeof value === "string" ? value.slice(0, 100) : undefined;
  const suggestion = received && nearest(received.toLowerCase(), ENUMS[name]);
  return {
    in: place,
    name,
    code: received === undefined ? "required" : "invalid_value",
    received,
    suggestion,
    allowed: ENUMS[name],
    detail: `${JSON.stringify(received)} is not a ${TYPE_NAMES[name]}.${suggestion ? ` Did you mean "${suggestion}"?` : ""}`,
  };
}

/** The problem document for the fields of `input` that a validator rejected. */
export function validationError(place, fields, input) {
  return {
    type: "about:blank",
    title: "Bad Request",
    status: 400,
    detail: fields.length === 1 ? "1 parameter is invalid" : `${fields.length} parameters are invalid`,
    errors: fields.map((name) => fieldError(place, name, input?.[name])),
  };
}
