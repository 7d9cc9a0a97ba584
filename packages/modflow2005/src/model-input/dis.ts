import { checkLimit, InputError } from "@adj/base";
import type { Period } from "@adj/flow";
import type { TextReader } from "@adj/fortran";
import { cellCount, type GridShape } from "@adj/simulation";
import type { ArrayReader, Plane } from "./arrays.js";

export interface Discretization {
  shape: GridShape;
  columnWidths: Float64Array;
  rowWidths: Float64Array;
  layers: { top: Plane; bottom: Plane; bedBelow: boolean }[];
  periods: Period[];
  /** Some period is transient, so the flow package has storage arrays. */
  transient: boolean;
  timeUnit: number;
  lengthUnit: number;
}

export function readDis(reader: TextReader, arrays: ArrayReader): Discretization {
  const line = reader.line("NLAY NROW NCOL NPER ITMUNI LENUNI");
  const [layerCount, rows, columns, periodCount] = ["NLAY", "NROW", "NCOL", "NPER"].map((item) => {
    const count = line.integer(item);
    if (count < 1) throw line.error(`${item} is ${count}, but must be at least 1`);
    return count;
  });
  const unitCode = (item: string, most: number): number => {
    const code = line.integer(item, 0);
    return code < 0 || code > most ? 0 : code;
  };
  const [timeUnit, lengthUnit] = [unitCode("ITMUNI", 5), unitCode("LENUNI", 3)];
  const shape = { layers: layerCount, rows, columns };
  checkLimit("layers", layerCount, line.place);
  checkLimit("cells", cellCount(shape), line.place);
  checkLimit("stress periods", periodCount, line.place);
  reader.checkRoom(layerCount, "layers");
  reader.checkRoom(periodCount, "stress periods");

  const beds = new Int32Array(layerCount);
  reader.list("LAYCBD").fill(beds, "LAYCBD");
  const columnWidths = checkedWidths(arrays.reals(reader, "DELR", { rows: 1, columns }));
  const rowWidths = checkedWidths(arrays.reals(reader, "DELC", { rows: 1, columns: rows }));
  let top = arrays.reals(reader, "the top of layer 1", shape, { layers: [0] });
  const layers = Array.from(beds, (bed, layer) => {
    const bottom = arrays.reals(reader, `the bottom of layer ${layer + 1}`, shape, { layers: [layer] });
    const geometry = { top, bottom, bedBelow: bed !== 0 && layer < layerCount - 1 };
    top = geometry.bedBelow
      ? arrays.reals(reader, `the bottom of the bed under layer ${layer + 1}`, shape, { layers: [] })
      : bottom;
    if (layer < layerCount - 1) arrays.gaps.use(top.values, { layers: [layer + 1] });
    return geometry;
  });

  let steps = 0;
  const periods = Array.from({ length: periodCount }, (_, index) => {
    const period = readPeriod(reader, `of stress period ${index + 1}`);
    checkLimit("time steps", (steps += period.steps), reader.place);
    return period;
  });
  const transient = periods.some(({ steady }) => !steady);
  return { shape, columnWidths, rowWidths, layers, periods, transient, timeUnit, lengthUnit };
}

function checkedWidths({ values, item, place }: Plane): Float64Array {
  const bad = values.findIndex((width) => width <= 0 || width * width === Infinity);
  if (bad >= 0) throw new InputError(`value ${bad + 1} of ${item} is ${values[bad]}, which is no cell's width`, place);
  return values;
}

function readPeriod(reader: TextReader, ofPeriod: string): Period {
  const line = reader.line(`PERLEN NSTP TSMULT SS/TR ${ofPeriod}`);
  const length = line.real(`PERLEN ${ofPeriod}`);
  const steps = line.integer(`NSTP ${ofPeriod}`);
  const stepMultiplier = line.real(`TSMULT ${ofPeriod}`);
  const kind = line.keyword();
  if (kind !== "SS" && kind !== "TR") throw line.error(`expected SS or TR after TSMULT ${ofPeriod} in ${line.excerpt}`);
  if (steps < 1) throw line.error(`NSTP ${ofPeriod} is ${steps}, but must be at least 1`);
  if (stepMultiplier <= 0) throw line.error(`TSMULT ${ofPeriod} is ${stepMultiplier}, but must be positive`);
  if (length < 0) throw line.error(`PERLEN ${ofPeriod} is ${length}, but cannot be negative`);
  if (length === 0 && kind === "TR") throw line.error(`PERLEN ${ofPeriod} is 0, but a transient period must last`);
  if (Math.abs(Math.log10(stepMultiplier)) * steps > 250) {
    throw line.error(`TSMULT ${ofPeriod} is ${stepMultiplier}, which over ${steps} steps leaves some without length`);
  }
  return { length, steps, stepMultiplier, steady: kind === "SS", tables: [] };
}
