/**
 * Where an order stands.
 * @enum transform=snake
 */
export enum OrderState {
  Placed = 1,
  /** The parcel has left the warehouse. */
  InTransit,
  Delivered,
  /** @deprecated Open a return instead. */
  SentBack,
}

/** @enum flags transform=lower trim-prefix=Can */
export enum Permission {
  CanRead = 1 << 0,
  CanWrite = 1 << 1,
  CanEverything = CanRead | CanWrite,
}

export type Channel = "email" | "sms" | "push";
