export { BinaryReader } from "./binary-reader.js";
export { quoted } from "./characters.js";
export { decodeText, plainUtf8 } from "./decode.js";
export type { Fields, NumberArray } from "./fields.js";
export { InputFormat } from "./input-format.js";
export type { Line } from "./line.js";
export type { ListInput } from "./list-input.js";
export { isGap, parseNumber, parseReal } from "./numbers.js";
export { TextReader } from "./text-reader.js";
