export const isSafe = (id: bigint) => Number.isSafeInteger(Number(id));

export const isBit = (mask: bigint) => mask > 0n && !(mask & (mask - 1n));
