// Reads the parts of an OpenAPI document, any of which may be missing or of another type than it should be.

import { isRecord } from "../schema/index.ts";

export type Schema = Readonly<Record<string, unknown>>;

export const METHODS = ["get", "put", "post", "delete", "options", "head", "patch", "trace"];

export const entriesOf = (value: unknown): [string, unknown][] => (isRecord(value) ? Object.entries(value) : []);
