import type { TextReader } from "@adj/fortran";
import { readParameterCount } from "../parameters.js";
import { ArealArrays } from "./areal.js";
import { fieldsOf, type PeriodReader, readFlags, type StressContext, type StressPackage } from "./stress-package.js";

/** The first line of RCH, EVT and ETS starts with the option and the cell-by-cell unit. ETS has `more`. */
function readHeader(reader: TextReader, context: StressContext, fileType: string, more: string[] = []): number[] {
  const fields = fieldsOf(reader.line(`N${fileType}OP I${fileType}CB`), context);
  const option = fields.integer(`N${fileType}OP`);
  context.budgetUnits[fileType] = fields.integer(`I${fileType}CB`, 0);
  return [option, ...more.map((item) => fields.integer(item))];
}

export const readRch: StressPackage = (reader, context) => {
  const parameterCount = readParameterCount(reader);
  const [option] = readHeader(reader, context, "RCH");
  const arrays = new ArealArrays(reader, context, "RCH", option, parameterCount);
  return (period) => {
    const [rateFlag, layerFlag] = readFlags(reader, context, option === 2 ? ["INRECH", "INIRCH"] : ["INRECH"], period);
    const rate = arrays.rate("RECH", rateFlag, period);
    arrays.layers("IRCH", layerFlag, period);
    return [arrays.table("recharge", { rate })];
  };
};

export const readEvt: StressPackage = (reader, context) => {
  const parameterCount = readParameterCount(reader);
  const [option] = readHeader(reader, context, "EVT");
  return evapotranspiration(reader, context, "EVT", option, parameterCount, 1);
};

export const readEts: StressPackage = (reader, context) => {
  const [option, parameterCount, segments] = readHeader(reader, context, "ETS", ["NPETS", "NETSEG"]);
  if (segments < 1) throw reader.error(`NETSEG is ${segments}, but must be at least 1`);
  reader.checkRoom(segments - 1, "inner corners of the ETS curve", 20);
  return evapotranspiration(reader, context, "ETS", option, parameterCount, segments);
};

const ARRAY_NAMES = { EVT: ["SURF", "EVTR", "EXDP", "IEVT"], ETS: ["ETSS", "ETSR", "ETSX", "IETS"] };

function evapotranspiration(
  reader: TextReader,
  context: StressContext,
  fileType: "EVT" | "ETS",
  option: number,
  parameterCount: number,
  segments: number,
): PeriodReader {
  const arrays = new ArealArrays(reader, context, fileType, option, parameterCount);
  const names = ARRAY_NAMES[fileType];
  const flagNames = [...names, "SGDF"].map((name) => `IN${name}`).slice(0, segments > 1 ? 5 : option === 2 ? 4 : 3);
  const kind = fileType === "EVT" ? "evapotranspiration" : "segmented-evapotranspiration";
  return (period) => {
    const flags = readFlags(reader, context, flagNames, period);
    const surface = arrays.plane(names[0], flags[0], period);
    const rate = arrays.rate(names[1], flags[1], period);
    const depth = arrays.plane(names[2], flags[2], period);
    arrays.layers(names[3], flags[3], period);
    if (period === 0 && flags[4] < 0) throw reader.error("PXDP and PETM are to be reused before they have been given");
    const corners = Array.from({ length: segments - 1 }, (_, corner) => ({
      depthShare: arrays.plane(`PXDP ${corner + 1}`, flags[4], period),
      rateShare: arrays.plane(`PETM ${corner + 1}`, flags[4], period),
    }));
    return [arrays.table(kind, { rate, surface, depth }, { corners })];
  };
}
