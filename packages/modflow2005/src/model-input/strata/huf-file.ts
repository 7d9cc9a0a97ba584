// Reads HUF2 and KDEP as they stand: units with a top and a thickness, and the parameters that give them properties.
import type { Parameter } from "@adj/adjoint";
import type { Place } from "@adj/base";
import type { StratumInput, Wetting } from "@adj/flow";
import type { TextReader } from "@adj/fortran";
import { Names } from "@adj/simulation";
import { readWetting } from "../aquifer/properties.js";
import { ClusterReader, type Cluster } from "../clusters.js";
import type { Context } from "../context.js";

export interface Stratum {
  name: string;
  top: Float64Array;
  thickness: Float64Array;
  /** HGUHANI and HGUVANI, which hold where no parameter does. */
  anisotropy: number;
  verticalRatio: number;
  place: Place;
}

export interface StratumCluster {
  parameter: Parameter;
  input: StratumInput;
  /** Absent for SYTP, which acts in the highest active cell. */
  stratum?: Stratum;
  cluster: Cluster;
}

export interface HufFile {
  dryHead: number;
  convertible: boolean[];
  wetting?: Omit<Wetting, "threshold">;
  /** WETDRY, of the layers that can wet. */
  thresholds: (Float64Array | undefined)[];
  strata: Stratum[];
  clusters: StratumCluster[];
  ground: Float64Array;
  place: Place;
}

const INPUT_OF_TYPE: Record<string, StratumInput> = {
  HK: "conductivity",
  HANI: "anisotropy",
  VK: "verticalConductivity",
  VANI: "verticalConductivity",
  SS: "storage",
  SY: "specificYield",
  SYTP: "surfaceYield",
};

export function readHufFile(reader: TextReader, context: Context): HufFile {
  const { arrays, dis, nameFile, note } = context;
  const line = reader.line("IHUFCB HDRY NHUF NPHUF");
  context.budgetUnits.HUF2 = line.integer("IHUFCB");
  const dryHead = line.acceptGap() ? NaN : line.real("HDRY");
  const [count, parameterCount] = ["NHUF", "NPHUF"].map((item) => {
    const value = line.integer(item);
    if (value < 1) throw line.error(`${item} is ${value}, but must be at least 1`);
    return value;
  });
  if (line.integer("IOHUFHEADS", 0) > 0) note(line.place, "heads in hydrogeologic units (IOHUFHEADS) are not written");
  if (line.integer("IOHUFFLOWS", 0) > 0) note(line.place, "flows in hydrogeologic units (IOHUFFLOWS) are not written");

  const [convertible, wets] = ["LTHUF", "LAYWT"].map((item) => {
    const flags = new Int32Array(dis.shape.layers);
    reader.list(item).fill(flags, item);
    return Array.from(flags, Boolean);
  });
  const confined = wets.findIndex((can, layer) => can && !convertible[layer]);
  if (confined >= 0) throw reader.error(`LAYWT of layer ${confined + 1} must be 0 in a confined layer`);
  const wetting = wets.includes(true) ? readWetting(reader.list("WETFCT IWETIT IHDWET")) : undefined;
  const thresholds = wets.map((can, layer) =>
    can ? arrays.reals(reader, `WETDRY of layer ${layer + 1}`, dis.shape, { layers: [layer] }).values : undefined,
  );

  const names = new Names<Stratum>("hydrogeologic unit");
  const strata = readStrata(reader, count, names, context);
  const clusters = readClusters(reader, parameterCount, INPUT_OF_TYPE, names, context);
  if (reader.peek()?.peek() === "PRINT") note(reader.peek()!.place, "the arrays that PRINT asks for are not written");

  let ground = dis.layers[0].top.values;
  const decay = nameFile.open("KDEP");
  if (decay) {
    const first = decay.line("NPKDEP IFKDEP");
    const decayCount = Math.max(first.integer("NPKDEP"), 0);
    if (first.integer("IFKDEP", 0) > 0) ground = arrays.reals(decay, "RS", dis.shape).values;
    clusters.push(...readClusters(decay, decayCount, { KDEP: "decay" }, names, context));
  }
  return { dryHead, convertible, wetting, thresholds, strata, clusters, ground, place: line.place };
}

function readStrata(reader: TextReader, count: number, names: Names<Stratum>, { arrays, dis }: Context): Stratum[] {
  reader.checkRoom(count, "hydrogeologic units");
  const strata = Array.from({ length: count }, (_, index): Stratum => {
    const line = reader.line(`the name of hydrogeologic unit ${index + 1}`);
    const name = line.word("HGUNAM");
    const [top, thickness] = ["TOP", "THCK"].map(
      (item) => arrays.reals(reader, `${item} of ${name}`, dis.shape).values,
    );
    const stratum = { name, top, thickness, anisotropy: 0, verticalRatio: 0, place: line.place };
    names.define(name, stratum, line);
    return stratum;
  });
  const given = new Set<Stratum>();
  while (given.size < count) {
    const line = reader.line("HGUNAM HGUHANI HGUVANI");
    const chosen = line.accept("ALL") ? strata : [names.take(line)];
    if (chosen !== strata && given.has(chosen[0])) throw line.error(`the unit ${chosen[0].name} is listed twice`);
    const flags = { anisotropy: line.real("HGUHANI"), verticalRatio: line.real("HGUVANI") };
    for (const stratum of chosen) given.add(Object.assign(stratum, flags));
  }
  return strata;
}

function readClusters(
  reader: TextReader,
  count: number,
  inputOfType: Record<string, StratumInput>,
  names: Names<Stratum>,
  context: Context,
): StratumCluster[] {
  // Here a zone that is listed twice counts once, so there is nothing to warn of.
  const places = new ClusterReader(reader, { ...context, note: () => {} }, false);
  const clusters: StratumCluster[] = [];
  context.parameters.define(reader, count, Object.keys(inputOfType), ({ parameter, count: lines }) => {
    const item = `a cluster of parameter ${parameter.name}`;
    const input = inputOfType[parameter.type];
    reader.checkRoom(lines, `clusters of parameter ${parameter.name}`);
    for (let n = 0; n < lines; n++) {
      const line = reader.line(item);
      const stratum = input === "surfaceYield" ? void line.word("SYTP") : names.take(line);
      if (input === "verticalConductivity" && (parameter.type === "VANI") !== (stratum!.verticalRatio !== 0)) {
        const role = parameter.type === "VANI" ? "a vertical conductivity" : "a ratio";
        const reason = `HGUVANI of ${stratum!.name} is ${stratum!.verticalRatio}`;
        context.note(
          line.place,
          `${reason}, so the ${parameter.type} parameter ${parameter.name} acts as ${role}, as in MODFLOW`,
        );
      }
      clusters.push({ parameter, input, stratum, cluster: places.readCluster(line, item) });
    }
  });
  return clusters;
}
