import type { Naming } from "./naming.ts";

/** The options of `generate`. Each is also a flag of the command. */
export interface GenerateOptions extends Naming {
  /** Names the enum of a table or of `fields`. Otherwise it picks one export of a TypeScript file. */
  readonly type?: string;
  /** The encoding of a file that is neither Unicode nor Windows-1252, such as `"shift_jis"`. */
  readonly encoding?: string;
  /** The header of a table's column of names, if it is not `name`. */
  readonly nameColumn?: string;
  /** The header of a table's column of ids, if it is not `id`. */
  readonly idColumn?: string;
  /** The headers of a table's columns of labels, by locale. */
  readonly labelColumns?: Readonly<Record<string, string>>;
  /** The TypeScript interface, class or type whose fields become the members. */
  readonly fields?: string;
  /** Fields to leave out, and bases whose fields cannot be read. */
  readonly exclude?: readonly string[];
  /** Hears of what was guessed or left out. */
  readonly onWarning?: (message: string) => void;
}
