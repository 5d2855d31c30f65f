// Almost any bytes are valid Windows-1252, so only the look of the words tells it from another code page.
// Text comes here with one character a byte, so Š, Œ, the curly quotes and their like are written \x80 to \x9f.

const UPPER = "À-ÖØ-Þ\x8a\x8c\x8e\x9f";
const LETTER = `${UPPER}ß-öø-ÿ\x9a\x9c\x9e`;
/** ASCII, and the quotes, dashes, ellipsis and spaces that may stand on either side of a word. */
const PLAIN = "@-~«»\x84\x85\x91-\x97\xa0\xad";
/** What may stand before a letter, and after one. The acute is often typed for an apostrophe. */
const OPENER = "¡¿°µ·´\x82\x8b\x9b";
const CLOSER = "©®ªº°²³¹·´\x86\x87\x8b\x99\x9b";

/** East Asian code pages use the ASCII from `@` to `~` too, as the second byte of a pair. */
const WORD = /[@-{}~\x80-\xff]+/g;

/** The bytes that Windows-1252 leaves out, and five accented letters in a row. */
const NEVER = /[\x81\x8d\x8f\x90\x9d]|[À-ÿ]{5}/;

/** Patterns that are rare in Windows-1252 words, and common in text from other code pages. */
const RARE = [
  // Accented letters alone.
  `^[${LETTER}]{2,}$`,
  // Four bytes or more with two accented letters, and no ASCII.
  `^(?=[\x80-\xff]{4,}$)([^${LETTER}]*[${LETTER}]){2}`,
  // Accented letters that change case within a word.
  `[à-öø-ÿ][${UPPER}]|[${UPPER}]{2}[à-ÿ]`,
  // A sign on the wrong side of an accented letter, with nothing but that letter, or beside another sign.
  `[^${LETTER}${PLAIN}${OPENER}][${LETTER}]|[${LETTER}][^${LETTER}${PLAIN}${CLOSER}]`,
  `^[${LETTER}][${CLOSER}]|^[${OPENER}][${LETTER}]$`,
  `([^${LETTER}${PLAIN}])(?!\\1)[^${LETTER}${PLAIN}]`,
  // A sign that no word holds.
  "[¤¦¨¬¯¶¸\x83\x88\x89\x98].",
  // Punctuation that takes turns with other bytes, as the first bytes of Shift_JIS do.
  "^([\x82\x88-\x9f].){2,}$",
].map((source) => new RegExp(source));

/** Real Windows-1252 words that match those patterns anyway: "þú", "æð", "ää", "ÅÅÅÅ", "çà", "¿É", "±½", one letter in quotes. */
const KNOWN = /^(þ..?|.ð|[äöüßå]+|çà|¿[éà]|¡[é¿]|¿¡|±[°µ¼-¾].*|[\x91\x93].[\x92\x94].)$/i;

/** The first line that does not look like Windows-1252, if one cannot be or a third of the accented words look wrong. */
export function firstLineInOtherCodePage(lines: readonly string[]): number | undefined {
  let words = 0;
  let odd = 0;
  let first: number | undefined;
  for (const [index, line] of lines.entries()) {
    if (NEVER.test(line)) return first ?? index + 1;
    for (const word of line.match(WORD) ?? []) {
      if (!/[\x80-\xff]/.test(word)) continue;
      words++;
      if (KNOWN.test(word) || !RARE.some((pattern) => pattern.test(word))) continue;
      odd++;
      first ??= index + 1;
    }
  }
  return odd * 3 >= words ? first : undefined;
}
