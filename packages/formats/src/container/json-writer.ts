import type { TypedArray } from "@adj/base";
import { BufferedSink } from "../io/buffered-sink.js";
import type { ByteSink } from "../io/bytes.js";
import { arrayTypeOf, exactText, flatten } from "./flatten.js";
import { type ContainerWriter, type Document, type FileKind } from "./types.js";

const ITEMS_AT_ONCE = 4096;

/** One JSON value, with the header and each frame on a line of its own. */
export async function writeJson(
  sink: ByteSink,
  kind: FileKind,
  header: Document,
  version: number,
): Promise<ContainerWriter> {
  const output = new BufferedSink(sink);
  let frames = 0;
  await output.text(`{"format":"adj","version":${version},"kind":"${kind}",\n"header":`);
  await writeDocument(output, header);
  await output.text(`,\n"frames":[`);
  return {
    async frame(document) {
      await output.text(frames++ > 0 ? ",\n" : "\n");
      await writeDocument(output, document);
    },
    async end() {
      await output.text(`\n],\n"end":{"frames":${frames}}}\n`);
      await output.flush();
    },
  };
}

async function writeDocument(output: BufferedSink, document: Document): Promise<void> {
  const { texts, slots, arrays } = flatten(document);
  const uses = new Int32Array(arrays.length);
  for (const slot of slots) uses[slot]++;
  let written = 0;
  for (const [at, slot] of slots.entries()) {
    if (slot < written) {
      await output.text(`${texts[at]}{"$${arrayTypeOf(arrays[slot])}":${slot}}`);
      continue;
    }
    await output.text(`${texts[at]}{${uses[slot] > 1 ? `"$label":${slot},` : ""}"$${arrayTypeOf(arrays[slot])}":[`);
    await writeItems(output, arrays[written++]);
    await output.text("]}");
  }
  await output.text(texts[slots.length]);
}

async function writeItems(output: BufferedSink, array: TypedArray): Promise<void> {
  for (let start = 0; start < array.length; start += ITEMS_AT_ONCE) {
    const items = Array.from(array.subarray(start, start + ITEMS_AT_ONCE));
    const text = items.every((value) => Number.isFinite(value) && !Object.is(value, -0))
      ? JSON.stringify(items).slice(1, -1)
      : items.map((value) => (Number.isFinite(value) ? exactText(value) : `"${value}"`)).join(",");
    await output.text(start > 0 ? `,${text}` : text);
  }
}
