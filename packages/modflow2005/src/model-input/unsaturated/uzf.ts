import type { ColumnRules, ColumnTable, RootZones } from "@adj/flow";
import type { TextReader } from "@adj/fortran";
import type { Plane } from "../arrays.js";
import type { StressContext, StressPackage } from "../stresses/stress-package.js";
import { UzfColumns } from "./uzf-columns.js";
import { readUzfHeader, type UzfHeader } from "./uzf-header.js";
import { uzfReport } from "./uzf-report.js";
import { findSites, gathered, readUzfPlanes, type Site } from "./uzf-sites.js";

/** By ITMUNI. */
const DAY = [1, 86_400, 1440, 24, 1, 1 / 365];
/** By LENUNI. */
const METRE = [1, 1 / 0.3048, 1, 100];
/** Of the ground down to the bottom of the cell that a column feeds. */
const DEEPEST_ROOTS = 0.9;

export const readUzf: StressPackage = (reader, context) => {
  const header = readUzfHeader(reader, context.note);
  if (header.routes && !header.givesConductivity && context.nameFile.entry("BCF6"))
    throw header.line.error("IUZFOPT 2 takes the vertical conductivity from the flow package, but BCF has none");
  const planes = readUzfPlanes(reader, header, context);
  const borrowsYield = context.dis.transient && planes.soil && !planes.soil.residual;
  if (context.nameFile.entry("HUF2") && (borrowsYield || (header.routes && !header.givesConductivity)))
    throw header.line.error(
      "with HUF2, UZF is not supported unless it gives its own VKS and THTR (IUZFOPT 1, SPECIFYTHTR)",
    );
  skipGages(reader, header, context);
  warnOfLateSteadyState(header, context);
  warnOfUnsetFlag(header, context);
  const sites = findSites(header, planes, context);
  const layout = new UzfColumns(sites, header, planes, context);
  context.columnUnder = (node, stage) => layout.cover(node, stage);
  context.reports.push(uzfReport(header, context));
  const rules = rulesOf(header, context);
  const conductivities = {
    ...(planes.conductivity && { conductivity: gathered(sites, planes.conductivity) }),
    ...(planes.surfaceConductivity && {
      surfaceConductivity: notNegative(gathered(sites, planes.surfaceConductivity)),
    }),
  };
  const arrays = new PeriodArrays(reader, sites, context);

  let last: { index: number; table: ColumnTable } | undefined;
  return (period) => {
    arrays.begin(period);
    const infiltration = arrays.read("FINF", notNegative);
    const potentialEt = header.hasEt ? arrays.read("PET", notNegative) : undefined;
    const roots = header.hasEt ? readRoots(arrays, header, sites, context) : undefined;
    const { feature, nodes, columns } = layout;
    if (last && !arrays.hasChanged && last.table.columns === columns) return [last.index];
    const inputs = { infiltration, ...(potentialEt && { potentialEt }), ...conductivities };
    const table: ColumnTable = {
      kind: "unsaturated-columns",
      feature,
      nodes,
      inputs,
      columns,
      rules,
      ...(roots && { roots }),
    };
    last = { index: context.tables.push(table) - 1, table };
    return [last.index];
  };
};

const notNegative = (values: Float64Array): Float64Array => values.map((value) => Math.max(value, 0));

function rulesOf(header: UzfHeader, { dis, newton }: StressContext): ColumnRules {
  const { options, trailingWaves } = header;
  const hasSurface = options.has("SPECIFYSURFK");
  return {
    cell: header.topOption <= 2 ? "given" : header.topOption === 3 ? "highest-wet" : "water-table",
    surfaceDepth: header.surfaceDepth,
    seeps: !options.has("NOSURFLEAK"),
    surfaceLimitsInfiltration: hasSurface && options.has("REJECTSURFK"),
    surfaceSetsSeepage: hasSurface && options.has("SEEPSURFK"),
    afterSteady: options.has("SPECIFYTHTI") ? "initial" : newton ? "limited-infiltration" : "infiltration",
    substep: DAY[dis.timeUnit],
    waves: {
      scheme: "fans",
      trailingWaves,
      firstDrop: 1e-6,
      capacity: trailingWaves * (header.waveSets + 1),
      capacitySetting: "NSETS2 of UZF",
      tolerance: (1e-9 * METRE[dis.lengthUnit]) / DAY[dis.timeUnit],
    },
  };
}

function readRoots(
  arrays: PeriodArrays,
  header: UzfHeader,
  sites: readonly Site[],
  { aquifer }: StressContext,
): RootZones {
  const { bottom } = aquifer.nodes;
  const deepest = ({ land, firstNode }: Site): number =>
    firstNode < 0 ? Infinity : DEEPEST_ROOTS * (land - bottom[firstNode]);
  const { routes, fadeShare } = header;
  return {
    extinctionDepth: arrays.read("EXTDP", (depths) =>
      depths.map((depth, n) => Math.max(0, Math.min(depth, deepest(sites[n])))),
    ),
    ...(routes && { extinctionContent: arrays.read("EXTWC") }),
    ...(routes &&
      header.options.has("CAPILLARYUZET") && {
        suction: {
          airEntry: arrays.read("AIR_ENTRY"),
          rootPressure: arrays.read("H_ROOT"),
          rootActivity: arrays.read("ROOTACT"),
        },
      }),
    fromGroundwater: { isLinear: fadeShare === undefined, fadeShare: fadeShare ?? 0 },
  };
}

/** The arrays of the stress periods. A flag before each says whether it is given or used again. */
class PeriodArrays {
  hasChanged = false;
  private period = 0;
  private readonly last = new Map<string, { source?: Plane["values"]; values: Float64Array }>();

  constructor(
    private readonly reader: TextReader,
    private readonly sites: readonly Site[],
    private readonly context: StressContext,
  ) {}

  begin(period: number): void {
    [this.period, this.hasChanged] = [period, false];
  }

  read(name: string, adjust = (values: Float64Array): Float64Array => values): Float64Array {
    const { reader, context, sites, last } = this;
    const item = `${name} of stress period ${this.period + 1}`;
    if (reader.list(`the flag for ${item}`).integer(`the flag for ${item}`) >= 0) {
      const plane = context.arrays.reals(reader, item, context.dis.shape);
      if (plane.values !== last.get(name)?.source) {
        last.set(name, { source: plane.values, values: adjust(gathered(sites, plane)) });
        this.hasChanged = true;
      }
    } else if (!last.has(name)) {
      const value = name === "ROOTACT" ? 1 : 0;
      context.note(reader.place, `${name} is used again before it has been given, so it is ${value}, as in MODFLOW`);
      last.set(name, { values: new Float64Array(sites.length).fill(value) });
    }
    return last.get(name)!.values;
  }
}

function skipGages(reader: TextReader, { gages, line }: UzfHeader, { note }: StressContext): void {
  reader.checkRoom(gages, "gages");
  for (let gage = 1; gage <= gages; gage++) {
    const list = reader.list(`gage ${gage}`);
    if (list.integer(`IUZROW of gage ${gage}`) < 0) continue;
    for (const item of ["IUZCOL", "IFTUNIT", "IUZOPT"]) list.integer(`${item} of gage ${gage}`);
  }
  if (gages > 0) note(line.place, "the gage files of UZF are not written");
}

function warnOfLateSteadyState({ routes, line }: UzfHeader, { dis, note }: StressContext): void {
  const { periods } = dis;
  if (
    routes &&
    periods.some(
      ({ steady }, n) =>
        n > 1 && !steady && periods[n - 1].steady && periods.slice(0, n).some((earlier) => !earlier.steady),
    )
  )
    note(
      line.place,
      "a steady period between transient ones leaves one wave in each column here, while MODFLOW keeps remains of the others, so heads can differ",
    );
}

function warnOfUnsetFlag({ routes, hasEt, options, line }: UzfHeader, { dis, newton, note }: StressContext): void {
  if (newton && routes && hasEt && dis.transient && !options.has("CAPILLARYUZET"))
    note(
      line.place,
      "roots draw on the unsaturated zone as in MODFLOW-2005. MODFLOW-NWT 1.2.0 reads a flag here that it never sets, and may take next to nothing, so its heads can differ",
    );
}
