import { constants, deflateSync } from "node:zlib";
import type { Packed } from "./shared/page-data.js";
import { encodeValues } from "./shared/value-codec.js";

/** Encoded values repeat only as runs, and to look for nothing else is several times quicker. */
export const pack = (bytes: Uint8Array): Packed => deflateSync(bytes, { strategy: constants.Z_RLE }).toString("base64");

/** For numbers of several bytes, which repeat in other ways. */
export const packWords = (bytes: Uint8Array): Packed => deflateSync(bytes).toString("base64");

export const packValues = (values: Float64Array, digits: number, above?: Int32Array): Packed =>
  pack(encodeValues(values, digits, above));
