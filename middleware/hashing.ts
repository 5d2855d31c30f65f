/** An `import` of node:crypto would add 3 ms to the start of every server that uses any middleware. */
const nodeCrypto = () => process.getBuiltinModule("node:crypto");

/** A hash of the data, in 24 characters. */
export const digestOf = (data: string | Buffer): string =>
  nodeCrypto().createHash("sha256").update(data).digest().toString("base64url", 0, 18);

export const signatureOf = (text: string, secret: string | Uint8Array): string =>
  nodeCrypto().createHmac("sha256", secret).update(text).digest("base64url");

/** Compares in a time that does not tell how much of a guess was right. */
export function isSameSignature(given: string, expected: string): boolean {
  const [a, b] = [Buffer.from(given), Buffer.from(expected)];
  return a.length === b.length && nodeCrypto().timingSafeEqual(a, b);
}
