// All that the generated modules call. Programs import from the `index` beside those modules instead.

export * from "./event.js";
export * from "./fault.js";
export * from "./formats.js";
export * from "./keywords.js";
export * from "./numbers.js";
export { parseExact } from "./parse.js";
export * from "./picking.js";
export * from "./reader.js";
export * from "./values.js";
