/** The items of a list, unless its `max` says otherwise. */
export const MAX_ITEMS = 1000;

/** What one response to an invalid request may hold: issues, allowed names, and characters of the value. */
export const MAX_ISSUES = 20;
export const MAX_ALLOWED = 20;
export const MAX_RECEIVED = 100;

/** The spellings that one validation error compares, for its suggestion. */
export const MAX_COMPARED = 500;

/** Up to this many members, comparing each name is quicker than hashing text that is fresh from a request. */
export const FEW = 5;

/** The levels that a value of a recursive shape may have. The stack has room for several times as many. */
export const MAX_LEVELS = 500;
