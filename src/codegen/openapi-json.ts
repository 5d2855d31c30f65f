// Reads the parts of an OpenAPI document, any of which may be missing or of another type than it should be.

import { isRecord } from "../schema/index.ts";

export type Schema = Readonly<Record<string, unknown>>;

export const METHODS = ["get", "put", "post", "delete", "options", "head", "patch", "trace"];

export const listOf = (value: unknown): readonly unknown[] => (Array.isArray(value) ? value : []);

export const entriesOf = (value: unknown): [string, unknown][] => (isRecord(value) ? Object.entries(value) : []);

/** Whether a schema is `{ not: {} }`, which is how an enum with no names is written. */
export const takesNothing = ({ not }: Schema): boolean => isRecord(not) && !Object.keys(not).length;
