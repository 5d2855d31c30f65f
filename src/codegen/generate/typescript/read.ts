import { fail, show, showAll } from "../../error.ts";
import { typeNameFrom } from "../../naming.ts";
import { type Draft, type SettledMember, settle } from "../draft/draft.ts";
import type { GenerateOptions, Job } from "../draft/options.ts";
import { readDoc, readNaming } from "./comments.ts";
import { readEnums } from "./enums.ts";
import { isModel, readFields } from "./fields.ts";
import { Project } from "./project.ts";
import { placeOf, type SourceFile } from "./source-file.ts";

function fieldsDraft(project: Project, file: SourceFile, name: string, options: GenerateOptions): Draft {
  const local = project.named(file, name);
  const model = (local.length ? local : (project.exportsOf(file).get(name) ?? [])).filter(isModel);
  const first =
    model[0] ?? fail("invalid_source", `There is no interface, class or type ${show(name)}.`, { file: file.path });
  const place = placeOf(first.file, first.node);
  const naming = readNaming(readDoc(first.file, first.statement), options);
  const { exclude = [] } = options;
  const skipped = new Set<string>();
  const fields = readFields(project, model, naming, (base) => {
    if (exclude.includes(base)) skipped.add(base);
    return skipped.has(base);
  });

  // A misspelt exclusion would publish the very field that it was meant to hide.
  const keys = fields.map(({ key }) => key);
  const unknown = exclude.find((key) => !keys.includes(key) && !skipped.has(key));
  if (unknown !== undefined) {
    fail("invalid_source", `${name} has no field ${show(unknown)} to exclude, only ${showAll(keys)}.`, place);
  }
  const members = fields.filter(({ key }) => !exclude.includes(key));
  return { typeName: typeNameFrom(options.type, `${name}Field`), naming, members, place };
}

/** Reads the exported enums and string unions of a TypeScript file, or the fields of one of its types. */
export function readTypeScript(path: string, job: Job): Draft<SettledMember>[] {
  const project = new Project(job);
  const file = project.open(path);
  if (job.fields !== undefined) return [settle(fieldsDraft(project, file, job.fields, job), job.locked)];
  // One enum may be exported along several paths, and is worth one warning.
  const said = new Set<string>();
  const onWarning = (message: string) => {
    if (!said.has(message)) job.onWarning?.(message);
    said.add(message);
  };
  return readEnums(project, file, { ...job, onWarning });
}
