import { repairLatin1 } from "../../encoding/index.ts";
import { cutText } from "../../schema/index.ts";

const MAX_EXCERPT = 100;

/** The start of a request header's value, as its sender wrote it, for a message. */
export const headerExcerpt = (value: string): string => cutText(repairLatin1(value), MAX_EXCERPT);
