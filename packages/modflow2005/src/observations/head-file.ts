import { checkLimit, describePlace, InputError, type Place } from "@adj/base";
import type { TextReader } from "@adj/fortran";
import { attempt, type ObservationContext, DEFAULT_DRY_VALUE, type HeadObservation } from "@adj/simulation";
import type { PackageFile, PackageOptions } from "./package-file.js";
import { readSeriesStatistic, readStatistic, readVarianceFactor, type Statistic, weightOf } from "./statistics.js";

/** How far MODFLOW lets a well's proportions miss a sum of 1. */
const PROPORTION_SLACK = 0.02 + 1e-9;

interface Reading {
  name: string;
  period: number;
  offset: number;
  observed: number;
  statistic?: Statistic;
  at: Place;
}

interface Well {
  name: string;
  layers: number[];
  proportions: number[];
  row: number;
  column: number;
  rowOffset: number;
  columnOffset: number;
  readings: Reading[];
  /** Readings after the first are changes from it. */
  changes: boolean;
  at: Place;
}

interface Header {
  timeFactor: number;
  varianceFactor: number;
  dryValue: number;
}

/** Reads an HOB file. */
export function readHeadFile(reader: TextReader, context: ObservationContext, options: PackageOptions): PackageFile {
  const { layout } = options;
  const first = reader.line("NH MOBS MAXM");
  const count = first.integer("NH");
  checkLimit("observations", count, first.place);
  reader.checkRoom(count, "head observations");
  first.integer("MOBS");
  first.integer("MAXM");
  const outputUnit = layout === "modflow-2000" ? 0 : first.integer("IUHOBSV", 0);
  const dryValue = layout === "modflow-2000" ? DEFAULT_DRY_VALUE : first.real("HOBDRY", DEFAULT_DRY_VALUE);
  const file: PackageFile = { specs: [], plotSymbols: [], outputUnit };
  if (count === 0) return file;

  const second = reader.list("TOMULTH");
  const header = { timeFactor: second.real("TOMULTH"), varianceFactor: readVarianceFactor(second, layout), dryValue };
  for (let left = count; left > 0;) {
    const well = readWell(reader, layout, left);
    left -= well.readings.length;
    attempt(() => observationsOf(well, header, context), options.onProblem)?.forEach((spec, index) => {
      file.specs.push(spec);
      file.plotSymbols.push(well.readings[index].statistic?.plotSymbol ?? 0);
    });
  }
  return file;
}

function readWell(reader: TextReader, layout: PackageOptions["layout"], mostReadings: number): Well {
  const input = reader.list(`${mostReadings} more head observations, by NH`);
  const at = input.place;
  const name = input.word("OBSNAM");
  const [layer, row, column, period] = ["LAYER", "ROW", "COLUMN", "IREFSP"].map((item) => input.integer(item));
  const [offset, rowOffset, columnOffset, observed] = ["TOFFSET", "ROFF", "COFF", "HOBS"].map((item) =>
    input.real(item),
  );
  const readings = period < 0 ? [] : [{ name, period, offset, observed, statistic: readStatistic(input, layout), at }];
  const well = {
    name,
    layers: [layer],
    proportions: [1],
    row,
    column,
    rowOffset,
    columnOffset,
    readings,
    changes: false,
    at,
  };

  if (layer < 0) {
    checkLimit("layers", -layer, at);
    const pairs = reader.list("MLAY and PR");
    for (let index = 0; index < -layer; index++) {
      well.layers[index] = pairs.integer("MLAY");
      well.proportions[index] = pairs.real("PR");
    }
  }
  if (period >= 0) return well;

  if (-period > mostReadings) {
    throw new InputError(`${name} has ${-period} times, but NH leaves room for ${mostReadings} more observations`, at);
  }
  const kind = reader.list("ITT").integer("ITT");
  if (kind !== 1 && kind !== 2) throw reader.error(`ITT is ${kind}, but must be 1 or 2`);
  well.changes = kind === 2;
  while (readings.length < -period) {
    const line = reader.list(`time ${readings.length + 1} of ${name}`);
    readings.push({
      at: line.place,
      name: line.word("OBSNAM"),
      period: line.integer("IREFSP"),
      offset: line.real("TOFFSET"),
      observed: line.real("HOBS"),
      statistic: readSeriesStatistic(line, layout),
    });
  }
  return well;
}

function observationsOf(well: Well, header: Header, context: ObservationContext): HeadObservation[] {
  const { row, column, proportions, rowOffset, columnOffset, readings } = well;
  const cells = well.layers.map((layer) => context.cell({ layer, row, column }, well.name, well.at));
  const sum = proportions.reduce((total, proportion) => total + proportion, 0);
  if (!(Math.abs(sum - 1) <= PROPORTION_SLACK)) {
    throw new InputError(`the proportions PR of ${well.name} add up to ${Number(sum.toPrecision(6))}, not 1`, well.at);
  }
  if (Math.max(Math.abs(rowOffset), Math.abs(columnOffset)) > 0.5) {
    context.warn(`${describePlace(well.at)}: ROFF or COFF of ${well.name} is beyond 0.5, which is outside its cell`);
  }
  const location = { cells, proportions, rowOffset, columnOffset, dryValue: header.dryValue };
  const times = readings.map(({ name, period, offset, at }) =>
    context.time("head", period, offset * header.timeFactor, name, at),
  );

  return readings.map(({ name, observed: head, statistic, at }, index) => {
    const isChange = well.changes && index > 0;
    const observed = isChange ? head - readings[0].observed : head;
    const used = statistic && isChange ? { ...statistic, value: statistic.changeValue } : statistic;
    const weight = weightOf(used, header.varianceFactor, { name, observed }, at);
    const spec: HeadObservation = { name, kind: "head", observed, weight, ...location, time: times[index] };
    if (!isChange) return spec;
    if (times[0].at(-1)!.step > times[index].at(-1)!.step) {
      context.warn(
        `${describePlace(at)}: ${name} is a change from a later time. It is the true difference here; ` +
          "MODFLOW subtracts a value that it has not computed yet",
      );
    }
    return { ...spec, referenceTime: times[0] };
  });
}
