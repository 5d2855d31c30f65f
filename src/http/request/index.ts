export { hasBody, keepContext, type ReadOptions, readBytes } from "./body.ts";
export { checkStatedLength, streamBody } from "./body-stream.ts";
export { charsetNamed, charsetOf, declaredCharset, decode, decodePart, parameterOf } from "./charset.ts";
export { isFormType, isJsonType, parseJson, readForm, readJson, wrongType } from "./parse.ts";
