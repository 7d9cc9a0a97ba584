import { checkLimit, InputError } from "@adj/base";
import type { ReadOptions } from "../convert/format.js";
import type { ByteSource } from "../io/bytes.js";
import { GRADIENT, misfitOf, rowSummaries } from "../sensitivities.js";
import type { ObservationSummary, Sensitivities, SensitivityHeader, SensitivityRow } from "../sensitivities.js";
import { Places } from "./places.js";
import { readRecords, type TableRecord } from "./records.js";
import { type RowLayout, Slots } from "./slots.js";
import { Spool } from "../io/spool.js";
import { tableLayout } from "./table-layout.js";

/** Joins tables of one result by their observations' names. Their lines may stand in any order. */
export async function readTables(sources: ByteSource[], options: ReadOptions): Promise<Sensitivities> {
  const join = new TableJoin(sources.map(({ name }) => name).join(", "), options);
  try {
    const tables = await Promise.all(sources.map(async (source) => ({ source, layout: (await tableLayout(source))! })));
    // The fuller tables go first, as they settle the order of the rows.
    for (const table of ["observations", "lumped", "distributed"] as const) {
      for (const { source, layout } of tables.filter((entry) => entry.layout.table === table)) {
        await readRecords(source, layout, (record) => join[table](record));
      }
    }
    return join.result();
  } catch (error) {
    join.spool.close();
    throw error;
  }
}

class TableJoin {
  readonly spool = new Spool();
  private readonly places: Places;
  private readonly slots: Slots;
  private readonly listed = new Map<string, ObservationSummary>();
  private readonly rowOfName = new Map<string, number>();

  constructor(
    private readonly file: string,
    private readonly options: ReadOptions,
  ) {
    this.places = new Places(options.grid);
    this.slots = new Slots(this.places);
  }

  observations(record: TableRecord): void {
    const name = record.name("observation");
    if (this.listed.has(name)) throw record.fault(`the observation ${name} is listed twice`);
    const [simulated, observed, weight, dry] = ["simulated", "observed", "weight", "dry"].map((column) =>
      record.optionalNumber(column),
    );
    this.listed.set(name, {
      number: this.listed.size + 1,
      name,
      kind: /^[a-z][\w-]*$/.exec(record.text("kind").toLowerCase())?.[0],
      simulated,
      observed,
      weight,
      misfit: simulated === undefined || observed === undefined ? record.optionalNumber("misfit") : undefined,
      dry: dry ? true : undefined,
    });
  }

  lumped(record: TableRecord): void {
    this.spool.add(this.rowOf(record), this.slots.ofLumped(record.name("parameter")), record.number("sensitivity"));
  }

  distributed(record: TableRecord): void {
    const { grid, needs } = this.options;
    if (!grid && needs !== "addresses" && needs !== "nothing") {
      throw record.fault("the distributed table does not hold the size of the grid: give --grid or --model");
    }
    const slot = this.slots.ofCell(record.name("parameter"), this.places.read(record));
    this.spool.add(this.rowOf(record), slot, record.number("sensitivity"));
  }

  result(): Sensitivities {
    const { listed, rowOfName } = this;
    const layout = this.slots.layout();
    const observations =
      listed.size > 0 ? [...listed.values()] : [...rowOfName.keys()].map((name, at) => ({ number: at + 1, name }));
    checkLimit("observations", observations.length, { file: this.file });
    const isGradient = listed.size > 0 && rowOfName.has(GRADIENT) && !listed.has(GRADIENT);
    if (isGradient && rowOfName.size > 1) {
      throw new InputError(`the row ${GRADIENT} stands among the rows of observations`, { file: this.file });
    }
    const header: SensitivityHeader = {
      grid: this.options.grid ?? (layout.distributed.length > 0 ? layout.grid : undefined),
      observations,
      observationCount: observations.length,
      gradient: isGradient ? { objective: objectiveOf(observations) } : undefined,
      lumped: layout.lumped,
      distributed: layout.distributed,
    };
    return { header, rows: this.rows(rowSummaries(header), layout) };
  }

  private rowOf(record: TableRecord): number {
    const name = record.name("observation");
    const row = this.rowOfName.get(name);
    if (row !== undefined) return row;
    if (this.listed.size > 0 && !this.listed.has(name) && name !== GRADIENT) {
      throw record.fault(`${name} is not in the observations table; are the tables from one result?`);
    }
    return this.rowOfName.set(name, this.rowOfName.size).size - 1;
  }

  private async *rows(summaries: ObservationSummary[], layout: RowLayout): AsyncGenerator<SensitivityRow> {
    const { places, values, row, lumped } = layout;
    const given = new Uint8Array(values.length);
    const fault = (reason: string): InputError => new InputError(reason, { file: this.file });
    try {
      for (const { name } of summaries) {
        values.fill(0);
        given.fill(0);
        this.spool.forEach(this.rowOfName.get(name) ?? -1, (slot, value) => {
          if (given[places[slot]]++)
            throw fault(`the sensitivity of ${name} to ${this.slots.describe(slot)} is given twice`);
          values[places[slot]] = value;
        });
        const missing = given.subarray(0, lumped.length).indexOf(0);
        if (missing >= 0) throw fault(`the lumped sensitivity of ${name} to ${lumped[missing].name} is missing`);
        yield row;
      }
    } finally {
      this.spool.close();
    }
  }
}

function objectiveOf(observations: ObservationSummary[]): number {
  const term = (entry: ObservationSummary): number =>
    entry.dry ? 0 : (entry.weight ?? 1) * (misfitOf(entry) ?? 0) ** 2;
  return observations.reduce((sum, entry) => sum + term(entry), 0) / 2;
}
