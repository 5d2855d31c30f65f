import { fail, showAll } from "../../error.ts";

/** The members that `--exclude` leaves out, and which of its entries have matched a member. */
export class Exclusions {
  readonly #given: ReadonlySet<string>;
  readonly #unmet: Set<string>;

  constructor(given: readonly string[] = []) {
    this.#given = new Set(given);
    this.#unmet = new Set(given);
  }

  /** Whether a member is left out, by one of its spellings alone or as `Type.spelling`. */
  covers(typeName: string, ...spellings: string[]): boolean {
    if (!this.#given.size) return false;
    const met = spellings.flatMap((text) => [text, `${typeName}.${text}`]).filter((text) => this.#given.has(text));
    for (const text of met) this.#unmet.delete(text);
    return met.length > 0;
  }

  /** A misspelt exclusion would publish the very member that it was meant to hide. */
  checkAllMatched(file: string): void {
    if (this.#unmet.size) {
      fail("invalid_source", `There is no member ${showAll([...this.#unmet])} to exclude.`, { file });
    }
  }
}
