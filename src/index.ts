export * from "./enum/public.ts";
