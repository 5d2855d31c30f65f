import type { Lock } from "../../lock/file.ts";
import type { Naming } from "../../naming.ts";
import type { Exclusions } from "./exclude.ts";

/** The options of `generate`. Each is also a flag of the command. */
export interface GenerateOptions extends Naming {
  /** Names the enum of a table or of `fields`. Otherwise it picks one export of a TypeScript file. */
  readonly type?: string | undefined;
  /** The encoding of a file that is neither Unicode nor Windows-1252, such as `"shift_jis"`. */
  readonly encoding?: string | undefined;
  /** The header of a table's column of names, if it is not `name`. */
  readonly nameColumn?: string | undefined;
  /** The header of a table's column of ids, if it is not `id`. */
  readonly idColumn?: string | undefined;
  /** The headers of a table's columns of labels, by locale. */
  readonly labelColumns?: Readonly<Record<string, string>> | undefined;
  /** Skips a table's rows that have no name or no usable id, with one warning. */
  readonly skipInvalid?: boolean | undefined;
  /** The TypeScript interface, class or type whose fields become the members. */
  readonly fields?: string | undefined;
  /** Members to leave out, by name or key. With `fields`, also bases whose fields cannot be read. */
  readonly exclude?: readonly string[] | undefined;
  /** Of two TypeScript keys for one value, the one that is not deprecated gives the name. */
  readonly preferLive?: boolean | undefined;
  /** The path of a lock file, which supplies the ids that the source does not state. */
  readonly lock?: string | undefined;
  /** Receives a warning for each thing that was guessed or left out. */
  readonly onWarning?: ((message: string) => void) | undefined;
}

/** One call of `generate`, as the readers get it. */
export interface Job extends GenerateOptions {
  readonly locked: Lock | undefined;
  readonly exclusions: Exclusions;
}
