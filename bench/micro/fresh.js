/** Long enough that reading the clock is lost in a batch. */
const MIN_BATCH = 1000;

/**
 * Gives a function that makes a batch of these texts, repeated in order. Each is a new string decoded from bytes, as
 * an HTTP parser's are. A literal, or a string that was looked up before, has its hash cached and would flatter a `Map`.
 */
export function freshStrings(texts) {
  const bytes = texts.map((text) => Buffer.from(text, "latin1"));
  const length = bytes.length * Math.ceil(MIN_BATCH / bytes.length);
  return () => {
    const batch = [];
    for (let i = 0; i < length; i++) batch.push(bytes[i % bytes.length].toString("latin1"));
    return batch;
  };
}
