import type { Draft } from "../draft.ts";
import { fail, locate, show, showAll } from "../error.ts";
import { typeNameFrom } from "../naming.ts";
import type { GenerateOptions } from "../options.ts";
import { readDoc, readNaming } from "./comments.ts";
import { Constants } from "./constants.ts";
import { readEnum } from "./enums.ts";
import { isModel, readFields } from "./fields.ts";
import { type Declaration, Project } from "./project.ts";
import { keyOf, placeOf, type SourceFile } from "./source-file.ts";
import { readUnion } from "./unions.ts";

function fieldsDraft(project: Project, file: SourceFile, name: string, options: GenerateOptions): Draft {
  const local = project.named(file, name);
  const model = (local.length ? local : (project.exportsOf(file).get(name) ?? [])).filter(isModel);
  const first =
    model[0] ?? fail("invalid_source", `There is no interface, class or type ${show(name)}.`, { file: file.path });
  const place = placeOf(first.file, first.node);
  const naming = readNaming(readDoc(first.file, first.statement), options);
  const { exclude = [] } = options;
  const skipped = new Set<string>();
  const fields = readFields(project, model, naming, (base) => exclude.includes(base) && !!skipped.add(base));

  // A misspelt exclusion would publish the very field that it was meant to hide.
  const keys = fields.map(({ key }) => key);
  const unknown = exclude.find((key) => !keys.includes(key) && !skipped.has(key));
  if (unknown !== undefined) {
    fail("invalid_source", `${name} has no field ${show(unknown)} to exclude, only ${showAll(keys)}.`, place);
  }
  const members = fields.filter(({ key }) => !exclude.includes(key));
  return { typeName: typeNameFrom(options.type, `${name}Field`), naming, members, place };
}

function exportDrafts(project: Project, file: SourceFile, options: GenerateOptions): Draft[] {
  const constants = new Constants(project);

  const toDraft = (exported: string, declarations: Declaration[]): Draft[] => {
    const first = declarations.find(({ node }) => /^TS(Enum|TypeAlias)Declaration$/.test(node.type));
    if (!first) return [];
    const { node } = first;
    const typeName = exported === "default" && "id" in node && node.id ? (keyOf(node.id) as string) : exported;
    if (typeName !== (options.type ?? typeName)) return [];

    const place = placeOf(first.file, node);
    const doc = readDoc(first.file, first.statement);
    const naming = readNaming(doc, options);
    const draft = { typeName, description: doc.description, naming, place };
    const entries = constants.entriesOf(declarations);
    if (entries) return [{ ...draft, members: readEnum(entries, constants, naming) }];

    const { members, others, likely } = readUnion(project, first.file, node, naming);
    if (!others.length) return members.length ? [{ ...draft, members }] : [];
    const why = `${typeName} is not a union of strings that can be listed, because of ${showAll(others, 3)}.`;
    if (options.type) fail("invalid_source", why, place);
    if (likely) options.onWarning?.(locate(`${why} It is left out.`, place));
    return [];
  };

  for (const statement of options.type ? [] : project.unfollowed(file)) {
    const why = "This re-export is left out: only a relative path to a TypeScript file is followed.";
    options.onWarning?.(locate(why, placeOf(file, statement)));
  }
  const drafts = new Map<string, Draft>();
  for (const [name, declarations] of project.exportsOf(file)) {
    if (declarations.some(({ node }) => node.type === "TSModuleDeclaration" && holdsEnum(node.body))) {
      options.onWarning?.(locate(`Enums inside the namespace ${name} are left out.`, { file: file.path }));
    }
    for (const draft of toDraft(name, declarations)) drafts.set(draft.typeName, draft);
  }
  if (!drafts.size) {
    const what = options.type ? ` named ${show(options.type)}` : "";
    const advice = "For the fields of an interface, class or type, pass --fields.";
    fail("invalid_source", `The file exports no enum or string union${what}. ${advice}`, { file: file.path });
  }
  return [...drafts.values()];
}

function holdsEnum(node: Declaration["node"] | null | undefined): boolean {
  if (node?.type === "TSModuleBlock") return node.body.some(holdsEnum);
  if (node?.type === "TSModuleDeclaration") return holdsEnum(node.body);
  return node?.type === "ExportNamedDeclaration" ? holdsEnum(node.declaration) : node?.type === "TSEnumDeclaration";
}

/** Reads the exported enums and string unions of a TypeScript file, or the fields of one of its types. */
export function readTypeScript(path: string, options: GenerateOptions): Draft[] {
  const { fields, exclude } = options;
  if (exclude?.length && fields === undefined) fail("invalid_option", "--exclude goes with --fields.");
  const project = new Project(options);
  const file = project.open(path);
  return fields === undefined ? exportDrafts(project, file, options) : [fieldsDraft(project, file, fields, options)];
}
