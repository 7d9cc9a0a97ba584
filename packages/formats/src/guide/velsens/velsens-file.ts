import { countSteps, type FaceWeights } from "@adj/flow";
import type { FlowModel } from "@adj/simulation";
import type { TransportMeasurement } from "./locations.js";
import { VelsensRecords } from "./records.js";

/** The sensitivities of transport measurements to the flow through each face of a model, read a record at a time. */
export class VelsensFile {
  private readonly records: VelsensRecords;
  /** Where each face's value stands in a record. */
  private readonly lateralPlaces: Int32Array;
  private readonly verticalPlaces: Int32Array;

  constructor(path: string, { grid, model }: FlowModel, measurements: TransportMeasurement[]) {
    const steps = countSteps(model.periods);
    const lastStep = measurements.at(-1)?.step ?? steps - 1;
    const like2007 = measurements.some(({ isNamed }) => isNamed);
    this.records = new VelsensRecords(path, { grid, steps, like2007 }, { measurements: measurements.length, lastStep });
    const { cellOfNode, columns } = grid;
    this.lateralPlaces = model.lateral.from.map((from, face) => {
      const toNextRow = cellOfNode[model.lateral.to[face]] - cellOfNode[from] === columns;
      return 3 * cellOfNode[from] + Number(toNextRow);
    });
    this.verticalPlaces = model.vertical.upper.map((upper) => 3 * cellOfNode[upper] + 2);
  }

  /** The file has the 2007 program's records, of several steps, which that program takes in another order. */
  get isTransient2007(): boolean {
    return this.records.like2007 && this.records.layout.steps > 1;
  }

  /**
   * Both count from 0. Undefined when every face's weight is 0, or the file has ended. Steps after the measurement's
   * own are read like any other. The arrays are the caller's to keep.
   */
  faceWeights(measurement: number, step: number): FaceWeights | undefined {
    const record = this.records.read(measurement, step);
    if (!record) return undefined;
    const lateral = gather(record, this.lateralPlaces);
    const vertical = gather(record, this.verticalPlaces);
    return lateral.some(Boolean) || vertical.some(Boolean) ? { lateral, vertical } : undefined;
  }

  close(): void {
    this.records.close();
  }
}

function gather(record: Float32Array, places: Int32Array): Float32Array {
  const weights = new Float32Array(places.length);
  for (let face = 0; face < places.length; face++) weights[face] = record[places[face]];
  return weights;
}
