interface Row {
  id: number;
  /** When the row was made. */
  createdAt: Date;
}

export interface User extends Row {
  displayName: string;
  passwordHash: string;
}
