// Compares the media types of the files in a multipart body. A document states those in the body's `encoding`, or else
// as the `contentMediaType` of a file's schema.

import { isRecord } from "../../schema/index.ts";
import { showAll } from "../error.ts";
import { entriesOf } from "../openapi-json.ts";
import { type Branch, checkDepth, type Sides } from "./branch.ts";
import { type Bodies, MULTIPART, rangesOf } from "./document.ts";
import { type Finding, notCompared, under } from "./findings.ts";
import { mismatch } from "./rules.ts";

/** What one side says of a field. */
interface Part {
  readonly branches: readonly Branch[];
  /** Its entry in `encoding`, which only a top-level field can have. */
  readonly encoding?: unknown;
}

const withItems = (branches: readonly Branch[]) =>
  branches.flatMap((branch) => (branch.isOpenTo("array") ? [branch, ...branch.items()] : branch));

const filesIn = ({ branches }: Part) => withItems(branches).filter(({ types }) => types.includes("file"));

/** `undefined` if the document states none. */
function typesOf(part: Part): string[] | undefined {
  const { contentType } = isRecord(part.encoding) ? part.encoding : {};
  if (typeof contentType === "string") return contentType.toLowerCase().split(/\s*,\s*/);
  const lists = filesIn(part).map((file) => file.all("contentMediaType").map((type) => `${type}`.toLowerCase()));
  return lists.length && lists.every(({ length }) => length) ? lists.flat() : undefined;
}

function compareTypes(then: Part, now: Part, isNested: boolean): Finding[] {
  const [sent, taken] = [typesOf(then), typesOf(now)];
  const isTaken = (type: string) => rangesOf(type).some((range) => taken?.includes(range));
  if (!taken || !filesIn(then).length || !filesIn(now).length || (sent ?? ["*/*"]).every(isTaken)) return [];
  const text = `now takes only files of the types ${showAll(taken)}`;
  // A nested file with several types has no place for them in a document.
  return [
    isNested && !sent ? notCompared(`it ${text}, and the clients' document states none`) : mismatch("request", text),
  ];
}

export function compareFileTypes({ before, after }: Sides, then: Bodies, now: Bodies): Finding[] {
  const [earlier, today] = [then.get(MULTIPART), now.get(MULTIPART)];
  if (!earlier || !today) return [];
  const seen = new Set<string>();

  function compareFields(sent: Part, received: Part, depth: number): Finding[] {
    checkDepth(depth);
    const [senders, receivers] = [withItems(sent.branches), withItems(received.branches)];
    const key = JSON.stringify([senders, receivers].map((branches) => branches.map(({ id }) => id)));
    if (seen.has(key)) return [];
    seen.add(key);
    return [...new Set(senders.flatMap(({ fieldNames }) => fieldNames))].flatMap((field) => {
      const partOf = (objects: readonly Branch[], { encoding }: Part): Part => ({
        branches: objects.flatMap((object) => object.field(field) ?? []),
        encoding: depth === 0 ? new Map(entriesOf(encoding)).get(field) : undefined,
      });
      const [own, other] = [partOf(senders, sent), partOf(receivers, received)];
      return under({ field }, [...compareTypes(own, other, depth > 0), ...compareFields(own, other, depth + 1)]);
    });
  }

  return compareFields(
    { branches: before.branchesOf(earlier.schema), encoding: earlier.encoding },
    { branches: after.branchesOf(today.schema), encoding: today.encoding },
    0,
  );
}
