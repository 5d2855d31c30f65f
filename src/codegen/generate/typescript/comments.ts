import type { Comment, Node } from "@babel/types";
import { fail, type Place, show } from "../../error.ts";
import { type Naming, notATransform, TRANSFORMS } from "../../naming.ts";
import type { DraftMember } from "../draft/draft.ts";
import { placeOf, type SourceFile } from "./source-file.ts";

interface Doc {
  readonly description?: string;
  /** The text after each `@tag`, by the tag's name. */
  readonly tags: ReadonlyMap<string, string>;
  readonly place?: Place;
}

/** The doc comment before a node. Other comments may stand between, and so may the bar of a union. */
function docComment({ text, comments }: SourceFile, node: Node): Comment | undefined {
  let end = node.start ?? 0;
  for (;;) {
    while (!comments.has(end) && /[\s|]/.test(text[end - 1] ?? "")) end--;
    const comment = comments.get(end);
    if (!comment) return undefined;
    const start = comment.start ?? 0;
    if (comment.type === "CommentBlock" && comment.value.startsWith("*")) {
      // In `A, /** about A */` with B on the next line, the comment is not B's.
      const onEarlierLine = comment.loc?.end.line !== node.loc?.start.line;
      const trails = onEarlierLine && /[^\s{=/]\s*$/.test(text.slice(text.lastIndexOf("\n", start) + 1, start));
      return trails ? undefined : comment;
    }
    end = start;
  }
}

export function readDoc(file: SourceFile, node: Node): Doc {
  const comment = docComment(file, node);
  const body = (comment?.value ?? "").replace(/^[ \t]*\*+ ?/gm, "").replace(/\*+$/, "");
  // A tag starts a line. The two that matter here may also follow a sentence, as in a comment of one line.
  const [description, ...blocks] = body.split(/^[ \t]*@(?=[a-z])|[ \t]@(?=(?:enum|deprecated)(?:\s|$))/m);
  const tags = new Map<string, string>();
  for (const block of blocks) {
    const [, tag = "", rest = ""] = /^(\w+)(.*)$/s.exec(block) ?? [];
    tags.set(tag, `${tags.get(tag) ?? ""} ${rest.trim()}`.trim());
  }
  return { description: description?.trim(), tags, place: comment && placeOf(file, comment) };
}

/** What the comments around a member say of it. */
export function readMember(file: SourceFile, node: Node, key: string, naming: Naming): DraftMember {
  const { description, tags } = readDoc(file, node);
  const trailing = /[ \t]*[,;|]?[ \t]*\/\/(.*)/y;
  trailing.lastIndex = node.end ?? 0;
  return {
    key,
    name: (naming.lineComment && trailing.exec(file.text)?.[1]?.trim()) || undefined,
    description,
    deprecated: tags.has("deprecated") ? tags.get("deprecated") || true : undefined,
    place: placeOf(file, node),
  };
}

const TEXT_OPTIONS = ["transform", "trimPrefix", "addPrefix"];
const SWITCHES = ["ignoreCase", "flags", "lineComment"];
const OPTIONS = [...TEXT_OPTIONS, ...SWITCHES];

/** Lays an `@enum` tag over the options of the call. It takes `transform=snake` and `--transform snake` alike. */
export function readNaming({ tags, place }: Doc, given: Naming): Naming {
  const reject = (why: string) => fail("invalid_source", `In the @enum tag: ${why}`, place);
  const [, type, tag = ""] = /^(\{[^}]*\})?(.*)$/s.exec(tags.get("enum") ?? "") ?? [];
  const tokens = tag.match(/"[^"]*"|[^\s=,"]+/g) ?? [];
  // JSDoc has its own `@enum {number}`, which prose may follow.
  const isOption = (token = "") => /^[-a-z]/.test(token) && OPTIONS.includes(TRANSFORMS.camel(token));
  if (type && !isOption(tokens[0])) return given;
  const naming: Record<string, unknown> = { ...given };
  for (let token = tokens.shift(); token; token = tokens.shift()) {
    const option = TRANSFORMS.camel(token);
    if (SWITCHES.includes(option)) {
      naming[option] = !/^(true|false)$/.test(tokens[0] ?? "") || tokens.shift() === "true";
    } else if (TEXT_OPTIONS.includes(option)) {
      const value = (tokens.shift() ?? reject(`${token} needs a value.`)).replaceAll('"', "");
      const mistake = option === "transform" && notATransform(value);
      naming[option] = mistake ? reject(mistake) : value;
    } else {
      reject(`${show(token)} is not one of ${OPTIONS.map(TRANSFORMS.kebab).join(", ")}.`);
    }
  }
  return naming;
}
