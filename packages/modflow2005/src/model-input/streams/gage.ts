import type { TextReader } from "@adj/fortran";
import { lakeGage, type LakeGageLine } from "../lakes/lak-gage.js";
import type { StressPackage } from "../stresses/stress-package.js";
import { type Gage, gageWriter } from "./gage-columns.js";
import { streamGage, type StreamGageLine } from "./stream-gage.js";

/** Gages are set up in the first stress period, once the streams and lakes are known. */
export const readGage: StressPackage = (reader, context) => {
  const { nameFile, note } = context;
  if (!nameFile.entry("SFR") && !nameFile.entry("LAK")) {
    note(nameFile.entry("GAGE")!.place, "GAGE is passed over, as in MODFLOW, because the model has no SFR or LAK");
    return () => [];
  }
  const count = Math.max(reader.list("NUMGAGE").integer("NUMGAGE"), 0);
  reader.checkRoom(count, "gages");
  const lines = Array.from({ length: count }, (_, index) => readGageLine(reader, index + 1));
  return (period) => {
    if (period > 0) return [];
    const gages: Gage[] = [];
    for (const line of lines) {
      if ("lake" in line) gages.push(...lakeGage(line, context));
      else gages.push(...streamGage(line, context));
    }
    const files = gages.map((gage) => ({
      unit: gage.unit,
      what: "a gage's file",
      text: gageWriter(gage),
    }));
    context.reports.push({ files, gages });
    return [];
  };
};

function readGageLine(reader: TextReader, number: number): StreamGageLine | LakeGageLine {
  const list = reader.list(`gage ${number}`);
  const { place } = list;
  const first = list.integer("GAGESEG or LAKE");
  if (first === 0) throw list.error("a gage needs a segment, or a lake as a negative number, but has 0");
  if (first > 0) {
    const [reach, unit] = [list.integer("GAGERCH"), list.integer("UNIT")];
    return {
      number,
      segment: first - 1,
      reach: reach - 1,
      unit: Math.abs(unit),
      outputType: list.integer("OUTTYPE", 0),
      place,
    };
  }
  const unit = list.integer("UNIT");
  return { number, lake: -first - 1, unit: Math.abs(unit), outputType: unit < 0 ? list.integer("OUTTYPE") : 0, place };
}
