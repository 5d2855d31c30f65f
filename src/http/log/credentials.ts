/** These count anywhere in a name, whatever its separators: `x-api-key`, `apikey`, `newPassword2`. */
const PARTS =
  /passw(?:or)?d|passphrase|passcode|secret|token|authoriz|authenticat|cookie|credential|signature|(?:api|access|private|signing|session|license|subscription|functions|encryption|master)key|sess(?:ion)?id|cardnumber|creditcard|connectionstring|(?:verification|recovery|security|backup|reset)code/;

/** These count only as whole words, so that `author`, `shipping` and `compass` do not. */
const WORDS = /(?:^| )(?:auth|bearer|jwt|pass|pw|pwd|pin|t?otp|mfa|cvv|cvc|ssn|sid|sig|session|csrf|xsrf|dsn)(?: |$)/;

/** The same few names come with every request. A client may send any number of others, so this is bounded. */
const verdicts = new Map<string, boolean>();
const MAX_VERDICTS = 1000;
const MAX_NAME = 64;

function soundsLikeCredential(name: string): boolean {
  const words = name
    .replace(/(?<=[a-z])(?=[A-Z])/g, " ")
    .toLowerCase()
    .replace(/[^a-z]+/g, " ");
  return WORDS.test(words) || PARTS.test(words.replaceAll(" ", ""));
}

/** Whether a field, header or property is named like a credential, so that its value must not be logged or echoed. */
export function isCredential(name: string): boolean {
  let verdict = verdicts.get(name);
  if (verdict === undefined) {
    verdict = soundsLikeCredential(name);
    if (verdicts.size === MAX_VERDICTS) verdicts.clear();
    // A name that was cut from a longer text keeps all of that text alive, and a copy does not.
    if (name.length <= MAX_NAME) verdicts.set(structuredClone(name), verdict);
  }
  return verdict;
}

const REDACTED = "REDACTED";

// Each pattern starts at a fixed mark and has bounded parts before its value, so a long text takes linear time.
const USER_INFO = /(?<=:\/\/)[^\s/?#]{1,1000}@/g;
const ASSIGNMENT = /(?<=^|[\s?&;,])([\w.[\]%-]{1,64})=/g;
const ASSIGNED_VALUE = /[^\s&;,"']+/y;
const JSON_MEMBER = /"([\w.-]{1,64})"(: ?)"(?:[^"\\\n]|\\.){0,4000}"/g;
const HEADER_LINE = /\b(authorization|cookie|api-?key)(: ?)[^\r\n]+/gi;
/** A token has a digit or is long, which "Bearer token is missing" has not. */
const SCHEME = /\b(Bearer|Basic) (?=[a-zA-Z._~+/-]{0,19}[\d=]|[\w.~+/-]{20})[\w.~+/=-]+/g;

/** The value of another name is searched too, since it may be a URL with a query of its own. */
function withoutAssigned(text: string): string {
  let kept = "";
  let from = 0;
  for (const { 0: head, 1: name = "", index } of text.matchAll(ASSIGNMENT)) {
    const start = index + head.length;
    ASSIGNED_VALUE.lastIndex = start;
    if (index < from || !isCredential(name) || !ASSIGNED_VALUE.test(text)) continue;
    kept += text.slice(from, start) + REDACTED;
    from = ASSIGNED_VALUE.lastIndex;
  }
  return kept + text.slice(from);
}

/** A text without the credentials that its form gives away: in a URL, a query, JSON or a header. */
export const redacted = (text: string): string =>
  withoutAssigned(text.replace(USER_INFO, `${REDACTED}@`))
    .replace(JSON_MEMBER, (whole, name, colon) => (isCredential(name) ? `"${name}"${colon}"${REDACTED}"` : whole))
    .replace(HEADER_LINE, `$1$2${REDACTED}`)
    .replace(SCHEME, `$1 ${REDACTED}`);
