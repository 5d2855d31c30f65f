import type { Node } from "@babel/types";
import { CodegenError, fail, locate, show, showAll, type Warn } from "../../error.ts";
import { type Draft, type SettledMember, settle } from "../draft/draft.ts";
import type { Job } from "../draft/options.ts";
import { readDoc, readNaming } from "./comments.ts";
import { Constants } from "./constants.ts";
import { holdsMembers, mayBeMembers } from "./enum-like.ts";
import { type Export, listExports, pickExports } from "./exports.ts";
import { type Entry, readEnum, toMembers } from "./members.ts";
import type { Declaration, Project } from "./project.ts";
import { placeOf, type SourceFile } from "./source-file.ts";
import { readUnion } from "./unions.ts";
import { unwrap } from "./values.ts";

/** Reads exports one by one, and keeps what they give. */
class Reader {
  readonly drafts = new Map<Export, Draft>();
  readonly #project: Project;
  readonly #job: Job;
  readonly #constants: Constants;
  /** The exports that a warning names, and the lists and maps that a type has read. */
  readonly #covered = new Set<Export | Node>();

  constructor(project: Project, job: Job) {
    this.#project = project;
    this.#job = job;
    this.#constants = new Constants(project);
  }

  read(from: Export, { file, node, statement }: Declaration): void {
    const job = this.#job;
    const doc = readDoc(file, statement);
    const subject = { typeName: from.name, naming: readNaming(doc, job), place: placeOf(file, node) };
    const keep = (entries: readonly Entry[]) =>
      this.drafts.set(from, { ...subject, description: doc.description, members: toMembers(entries, subject, job) });

    const keys = this.#constants.entriesOf(from.declarations);
    if (keys) {
      keep(readEnum(keys, this.#constants, subject, job));
      return;
    }
    const { entries, others, sources } = readUnion(this.#project, file, node, subject.naming);
    for (const source of sources) this.#covered.add(source);
    if (!others.length) {
      if (entries.length) keep(entries);
      return;
    }
    const why = `${from.path} is not a union of strings that can be listed, because of ${showAll(others, 3)}.`;
    if (job.type) fail("invalid_source", why, subject.place);
    if (entries.length || (node.type === "TSTypeAliasDeclaration" && mayBeMembers(this.#project, file, node))) {
      this.#covered.add(from);
      job.onWarning?.(locate(`${why} It is left out.`, subject.place));
    }
  }

  /** A constant whose values no type lists may as well be settings, so it is generated only on request. */
  mention(from: Export, { file, node }: Declaration): void {
    if (this.drafts.has(from) || this.#covered.has(from)) return;
    const value = unwrap(this.#project, file, node);
    if (this.#covered.has(value.node) || !holdsMembers(this.#project, value)) return;
    const isListed = !from.type && !readUnion(this.#project, file, node, {}).others.length;
    const why = isListed
      ? `no exported type lists its values. Pass --type ${from.path} to generate it`
      : "it is not a list or a map of strings that a type lists";
    this.#job.onWarning?.(locate(`The constant ${from.path} is left out: ${why}.`, placeOf(file, node)));
  }
}

const depthOf = ({ path }: Export) => path.split(".").length;

/** Merges equal enums that share a name. If they differ, the outermost keeps the name and the others use their paths. */
function withTypeNames(drafts: ReadonlyMap<Export, Draft>, warn: Warn): [Export, Draft][] {
  const byName = new Map<string, Map<string, [Export, Draft]>>();
  for (const [from, draft] of drafts) {
    const namesakes = byName.get(from.name) ?? new Map<string, [Export, Draft]>();
    byName.set(from.name, namesakes);
    const members = JSON.stringify(draft.members.map(({ key, name, id, aliases }) => [key, name, `${id}`, aliases]));
    if (!namesakes.has(members)) namesakes.set(members, [from, draft]);
  }
  return Array.from(byName.values(), (namesakes) => [...namesakes.values()]).flatMap((namesakes) =>
    namesakes.map(([from, draft]): [Export, Draft] => {
      const isOutermost = namesakes.every(([other]) => other === from || depthOf(other) > depthOf(from));
      if (isOutermost || from.path === from.name) return [from, draft];
      const typeName = from.path.replace(/[^\p{ID_Continue}$]/gu, "_");
      warn(locate(`${from.path} is written as ${typeName}, because another enum is ${from.name} too.`, draft.place));
      return [from, { ...draft, typeName }];
    }),
  );
}

function failAsEmpty({ path }: SourceFile, { type, exclude }: Job): never {
  const what = type ? ` named ${show(type)}` : "";
  const advice = "For the fields of an interface, class or type, pass --fields.";
  const more = exclude?.length ? " For a field, --exclude goes with --fields." : "";
  return fail("invalid_source", `The file exports no enum or string union${what}. ${advice}${more}`, { file: path });
}

/** The enums that a file exports. Each export that is or may be one is either returned or named in a warning. */
export function readEnums(project: Project, file: SourceFile, job: Job): Draft<SettledMember>[] {
  const warn: Warn = (message) => job.onWarning?.(message);
  const errors = new Map<Export, CodegenError>();
  /** Keeps one odd enum from stopping the others. */
  const attempt = (from: Export, step: () => void) => {
    try {
      step();
    } catch (error) {
      if (!(error instanceof CodegenError) || error.code !== "invalid_source") throw error;
      if (!errors.has(from)) errors.set(from, error);
    }
  };

  const exports = job.type ? pickExports(project, file, job.type) : [...listExports(project, file, warn)];
  const reader = new Reader(project, job);
  for (const from of exports) {
    const declaration = from.type ?? (job.type ? from.constant : undefined);
    if (declaration) attempt(from, () => reader.read(from, declaration));
  }
  for (const from of exports) {
    const { constant } = from;
    if (constant && !errors.has(from)) attempt(from, () => reader.mention(from, constant));
  }
  const settled = new Map<string, Draft<SettledMember>>();
  for (const [from, draft] of withTypeNames(reader.drafts, warn)) {
    attempt(from, () => {
      if (settled.has(draft.typeName)) fail("invalid_source", `Another enum is ${draft.typeName} too.`, draft.place);
      settled.set(draft.typeName, settle(draft, job.locked));
    });
  }

  // With nothing to write, the first error is thrown, and is not just a warning.
  const [fatal] = settled.size ? [] : errors.values();
  for (const [{ path }, error] of errors) if (error !== fatal) warn(`${error.message} ${path} is left out.`);
  if (fatal) throw fatal;
  if (!settled.size) failAsEmpty(file, job);
  job.exclusions.checkAllMatched(file.path);
  return [...settled.values()];
}
