export { type ZodEnumOf, zodEnum } from "./zod-enum.ts";
