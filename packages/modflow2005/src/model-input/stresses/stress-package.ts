import type { Feature, LateralFaces, StressTable } from "@adj/flow";
import type { Fields, Line, TextReader } from "@adj/fortran";
import type { Aquifer } from "../aquifer/checks.js";
import type { Numbering } from "../aquifer/nodes.js";
import type { AquiferProperties } from "../aquifer/properties.js";
import type { Context } from "../context.js";
import type { PackageReport } from "../package-report.js";
import type { ModelSettings } from "../settings.js";
import type { SfrStreams } from "../streams/sfr-streams.js";

export interface StressContext extends Context, Pick<ModelSettings, "auxiliary" | "listCells" | "budgetLayout"> {
  numbering: Numbering;
  properties: AquiferProperties;
  lateral: LateralFaces;
  aquifer: Aquifer;
  /** The flow package is UPW. */
  newton: boolean;
  /** Each package adds its own. */
  tables: StressTable[];
  features: Feature[];
  reports: PackageReport[];
  /** SFR's, for the packages that are read after it. */
  streams?: SfrStreams;
  /** With UZF: puts a lake, by the unknown of its stage, over a node. Gives the ports of the column that it seeps into. */
  columnUnder?: (node: number, stage: number) => { inlet: number; capacity: number } | undefined;
}

/** Reads a stress period, from 0, and returns the indices of the package's tables that act in it, or in each step. */
export type PeriodReader = (period: number) => number[] | { bySteps: number[][] };

/** Reads what comes before the first stress period. */
export type StressPackage = (reader: TextReader, context: StressContext) => PeriodReader;

/** The values of a line that BAS6's FREE makes free, and that is otherwise in fields of ten. */
export function fieldsOf(line: Line, { basic }: Context): Fields {
  return basic.freeFormat ? line : line.fixed();
}

/** The flags that open a stress period. */
export function readFlags(reader: TextReader, context: Context, names: string[], period: number): number[] {
  const { freeFormat } = context.basic;
  const items = names.map((name) => `${name} of stress period ${period + 1}`);
  const next = freeFormat ? undefined : reader.peek(true);
  if (next?.atEnd) {
    context.note(
      next.place,
      `a blank line stands for ${names.join(" ")} of 0, as in MODFLOW; remove it if it is a stray one`,
    );
  }
  const fields = reader.fields(items[0], freeFormat);
  return items.map((item) => fields.integer(item));
}
