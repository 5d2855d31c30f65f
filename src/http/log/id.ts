import loadUuid from "./load-uuid.cjs";

let loaded: ReturnType<typeof loadUuid> | undefined;

function uuid(): ReturnType<typeof loadUuid> {
  loaded ??= loadUuid();
  return loaded;
}

export const isUuid = (text: string): boolean => uuid().validate(text);

const BYTES_PER_ID = 16;
const IDS_PER_FETCH = 128;

/** Left to itself, `v7` asks the system for each id's random bytes, which takes several times as long as all the rest. */
const pool = Buffer.alloc(BYTES_PER_ID * IDS_PER_FETCH);
const slices = Array.from({ length: IDS_PER_FETCH }, (_, i) => pool.subarray(i * BYTES_PER_ID, (i + 1) * BYTES_PER_ID));
let used = IDS_PER_FETCH;

function randomBytes(): Buffer {
  if (used === IDS_PER_FETCH) {
    crypto.getRandomValues(pool);
    used = 0;
  }
  return slices[used++] as Buffer;
}

/** The time and the counter of the last id. `v7` keeps its own only when it is given no options. */
let msecs = 0;
let seq = 0;

/** A UUID of version 7 (RFC 9562). Each sorts after the one before, within a millisecond and if the clock goes back. */
export function newLogId(): string {
  const random = randomBytes();
  const now = Date.now();
  if (now > msecs) {
    msecs = now;
    // 30 random bits of the counter's 32, which leaves it room to count. `v7` uses none of these bytes itself.
    seq = random.readUInt32BE(0) >>> 2;
  } else {
    seq++;
  }
  return uuid().v7({ msecs, seq, random });
}
