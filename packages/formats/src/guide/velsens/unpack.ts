import { addressOf } from "@adj/simulation";
import type { ByteSink } from "../../io/bytes.js";
import { BlockWriter } from "../../io/block-writer.js";
import { eachRecord, shortestSingle } from "./inspect.js";
import { FACES, type VelsensLayout } from "./records.js";

export const KEY_COLUMNS = ["measurement", "step", "layer", "row", "column"] as const;
export const COLUMNS = [...KEY_COLUMNS, ...FACES];

const TEXT_AT_ONCE = 2 ** 16;

/** Lists each cell that has a value, as CSV rows or as a JSON array of objects. */
export async function unpackVelsens(
  sink: ByteSink,
  path: string,
  layout: VelsensLayout,
  format: "csv" | "json",
): Promise<void> {
  const out = new BlockWriter(sink);
  let text = format === "csv" ? COLUMNS.join(",") : "[";
  let listed = 0;
  for (const { measurement, step, values, isLast } of eachRecord(path, layout)) {
    for (let at = 0; at < values.length; at += FACES.length) {
      // A last measurement without values still gets a row, so that packing gives it its records.
      const standsIn = isLast && listed < measurement && at + FACES.length === values.length;
      if (values[at] === 0 && values[at + 1] === 0 && values[at + 2] === 0 && !standsIn) continue;
      const { layer, row, column } = addressOf(layout.grid, at / FACES.length);
      const fields = [
        measurement,
        step,
        layer,
        row,
        column,
        ...FACES.map((_, face) => shortestSingle(values[at + face])),
      ];
      if (format === "csv") text += `\n${fields.join(",")}`;
      else text += `${listed ? "," : ""}\n{${COLUMNS.map((name, index) => `"${name}":${fields[index]}`).join(",")}}`;
      listed = measurement;
      if (text.length < TEXT_AT_ONCE) continue;
      await out.text(text);
      text = "";
    }
  }
  await out.text(text + (format === "csv" ? "\n" : "\n]\n"));
  await out.end();
}
