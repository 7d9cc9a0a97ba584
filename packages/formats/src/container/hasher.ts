import { createHash } from "node:crypto";
import { bytesOf, placeOf, type Shelved, type TypedArray } from "@adj/base";
import { arrayTypeOf, flatten } from "./flatten.js";
import type { Document } from "./types.js";

/** SHA-256 of what documents hold. The order of members and the sharing of arrays make no difference. */
export class DocumentHasher {
  private readonly hash = createHash("sha256");

  update(document: Document): void {
    // Each array is digested as it is met, so that those from a shelf are not all held at once.
    const digests = new WeakMap<TypedArray, string>();
    const describe = (array: TypedArray): string =>
      digests.get(array) ?? digests.set(array, digestOf(array)).get(array)!;
    this.hash.update(`${flatten(document, { sortKeys: true, describe }).texts[0]}
`);
  }

  /** Of everything so far, in hexadecimal. */
  digest(): string {
    return this.hash.copy().digest("hex");
  }
}

export function hashOf(...documents: Document[]): string {
  const hasher = new DocumentHasher();
  for (const document of documents) hasher.update(document);
  return hasher.digest();
}

/** Arrays on a shelf never change. */
const shelvedDigests = new WeakMap<Shelved, string>();

export function digestOf(array: TypedArray): string {
  const place = placeOf(array);
  const digest =
    (place && shelvedDigests.get(place)) ??
    `<${arrayTypeOf(array)} ${createHash("sha256")
      .update(bytesOf(withPlainNaNs(array)))
      .digest("hex")}>`;
  if (place) shelvedDigests.set(place, digest);
  return digest;
}

/** NaNs differ in bits that the JSON form does not keep. */
function withPlainNaNs(array: TypedArray): TypedArray {
  if (!(array instanceof Float64Array || array instanceof Float32Array)) return array;
  let at = 0;
  while (at < array.length && !Number.isNaN(array[at])) at++;
  if (at === array.length) return array;
  const plain = array.slice();
  for (; at < plain.length; at++) if (Number.isNaN(plain[at])) plain[at] = NaN;
  return plain;
}
