import { InputError, type Place } from "@adj/base";
import type { Bathymetry } from "@adj/flow";
import { InputFormat, type TextReader } from "@adj/fortran";
import type { Plane } from "../arrays.js";
import type { Context } from "../context.js";

/** The rows of every bathymetry table. */
export const TABLE_ROWS = 151;

export interface LakeHeader {
  count: number;
  /** The weight of the new stage in seepage. */
  theta: number;
  /** SURFDEPTH: the height over which a lake's floor gets wet. */
  shoreHeight: number;
  hasTables: boolean;
}

/** LKARR and BDLKNC, by layer. */
export interface LakeArrays {
  lakes: Int32Array[];
  leakances: Plane[];
  place: Place;
}

export type LakeRates = Record<"rainfall" | "evaporation" | "runoff" | "withdrawal", Float64Array>;

/** The items of a LAK file, in the order in which they stand. */
export class LakFile {
  readonly header: LakeHeader;

  constructor(
    private readonly reader: TextReader,
    private readonly context: Context,
  ) {
    if (reader.peek()?.peek() === "PARAMETER") reader.line("PARAMETER");
    const hasTables = reader.peek()?.peek() === "TABLEINPUT";
    if (hasTables) reader.line("TABLEINPUT");
    const fields = reader.fields("NLAKES", context.basic.freeFormat);
    const count = fields.integer("NLAKES");
    context.budgetUnits.LAK = fields.integer("ILKCB");
    if (count < 1) throw reader.error(`NLAKES is ${count}, but must be at least 1`);
    reader.checkRoom(count, "lakes");
    this.header = { count, hasTables, ...this.readWeighting() };
  }

  /** The starting stages, and with TABLEINPUT the tables. */
  readStart(): { stages: Float64Array; tables?: Bathymetry[] } {
    const { count, hasTables } = this.header;
    const levels = this.context.dis.periods[0].steady ? ["STAGES", "SSMN", "SSMX"] : ["STAGES"];
    const stages = new Float64Array(count);
    const tables: Bathymetry[] = [];
    for (let lake = 0; lake < count; lake++) {
      const names = hasTables ? [...levels, "IUNITLAKTAB"] : levels;
      const values = this.values(names, `lake ${lake + 1}`, `(${levels.length}F10.4,I5)`);
      stages[lake] = values[0];
      if (hasTables) tables.push(this.readTable(values[levels.length], lake));
    }
    return { stages, tables: hasTables ? tables : undefined };
  }

  readArrays(period: number): LakeArrays {
    const { arrays, dis } = this.context;
    const of = (name: string, layer: number): string => `${name} of layer ${layer + 1} in stress period ${period + 1}`;
    const planes = dis.layers.map((_, layer) => arrays.integers(this.reader, of("LKARR", layer), dis.shape));
    const leakances = dis.layers.map((_, layer) => arrays.reals(this.reader, of("BDLKNC", layer), dis.shape));
    this.refuseSublakes();
    const lakes = planes.map(({ values }) => values.map((lake) => (lake > 0 && lake <= this.header.count ? lake : 0)));
    return { lakes, leakances, place: planes[0].place };
  }

  readRates(period: number): LakeRates {
    const names = ["PRCPLK", "EVAPLK", "RNF", "WTHDRW"];
    if (period > 0 && this.context.dis.periods[period].steady) names.push("SSMN", "SSMX");
    const rows = Array.from({ length: this.header.count }, (_, lake) =>
      this.values(names, `lake ${lake + 1} in stress period ${period + 1}`, "(6F10.4)"),
    );
    const column = (index: number): Float64Array => Float64Array.from(rows, (row) => row[index]);
    return { rainfall: column(0), evaporation: column(1), runoff: column(2), withdrawal: column(3) };
  }

  /** NSSITR and SSCNCR steer MODFLOW's own iteration, and are read past. */
  private readWeighting(): Pick<LakeHeader, "theta" | "shoreHeight"> {
    let written: number;
    let shoreHeight = 0;
    if (this.context.basic.freeFormat) {
      const list = this.reader.list("THETA");
      written = list.real("THETA");
      if (written < 0) shoreHeight = ["NSSITR", "SSCNCR", "SURFDEPTH"].map((item) => list.real(item, 0))[2];
    } else {
      const line = this.reader.peek(true);
      const hasShore = line !== undefined && line.fixed().real("THETA") < 0 && /^.{30}[^A-Z#]*\d/i.test(line.text);
      const values = this.values(
        hasShore ? ["THETA", "NSSITR", "SSCNCR", "SURFDEPTH"] : ["THETA"],
        "the lakes",
        "(F10.2,I10,2F10.5)",
      );
      written = values[0];
      if (hasShore) shoreHeight = values[3];
    }
    const theta = Math.min(Math.abs(written), 1);
    return { theta: theta < 0.5 ? 0 : theta, shoreHeight: shoreHeight > 1e-9 ? shoreHeight : 0 };
  }

  private readTable(unit: number, lake: number): Bathymetry {
    const reader = this.context.nameFile.textOfUnit(unit, this.reader.place);
    const [levels, volumes, areas] = [0, 1, 2].map(() => new Float64Array(TABLE_ROWS));
    for (let row = 0; row < TABLE_ROWS; row++) {
      const where = `in row ${row + 1} of the ${TABLE_ROWS} of lake ${lake + 1}`;
      const list = reader.list(`the stage ${where}`);
      levels[row] = list.real(`the stage ${where}`);
      volumes[row] = list.real(`the volume ${where}`);
      areas[row] = list.real(`the area ${where}`);
      if (row === 0) continue;
      if (levels[row] <= levels[row - 1]) throw reader.error(`the stage ${where} must be above the one before`);
      if (volumes[row] < volumes[row - 1]) throw reader.error(`the volume ${where} is less than the one before`);
    }
    return { levels, volumes, areas, endsInWalls: false };
  }

  private refuseSublakes(): void {
    const { reader } = this;
    const count = (item: string): number =>
      (this.context.basic.freeFormat ? reader.list(item) : reader.lineOrBlank(item).fixed(5)).integer(item);
    const systems = count("NSLMS");
    const { place } = reader;
    // A system without lakes ends the list.
    if (systems <= 0 || reader.atEnd || count("IC") <= 0) return;
    throw new InputError(
      `unsupported option: NSLMS is ${systems} (lakes that split and join). It changes the flow, so cannot be left out`,
      place,
    );
  }

  /** One line of numbers. Without BAS6's FREE they stand in `format`, which supplies a missing decimal point. */
  private values(names: string[], owner: string, format: string): Float64Array {
    const { reader, context } = this;
    if (context.basic.freeFormat) {
      const list = reader.list(`${names[0]} of ${owner}`);
      return Float64Array.from(names, (name) => list.real(`${name} of ${owner}`));
    }
    const values = new Float64Array(names.length);
    const fixed = InputFormat.parse(format)!;
    fixed.read(reader, values, `${names.join(" ")} of ${owner}`);
    if (fixed.impliedPoint) {
      const reason = `so the format ${format} makes its last digits decimals, as in MODFLOW`;
      context.note(reader.place, `a value for ${owner} has no decimal point, ${reason}`);
    }
    return values;
  }
}
