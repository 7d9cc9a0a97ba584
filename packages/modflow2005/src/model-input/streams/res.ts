import { indicesWhere, InputError } from "@adj/base";
import type { ReservoirTable } from "@adj/flow";
import type { TextReader } from "@adj/fortran";
import { describeCell } from "@adj/simulation";
import type { Plane } from "../arrays.js";
import type { StressContext, StressPackage } from "../stresses/stress-package.js";
import { firstNodeFrom } from "./sfr-reaches.js";

const LayerOption = { Top: 1, Given: 2, HighestWet: 3 } as const;

type Beds = Omit<ReservoirTable, "inputs"> & { inputs: Omit<ReservoirTable["inputs"], "startStage" | "endStage"> };

/** RES is in fixed columns, whatever BAS6 says. */
export const readRes: StressPackage = (reader, context) => {
  const fields = reader.line("NRES IRESCB NRESOP IRESPT NPTS").fixed();
  const [count, budgetUnit, option] = ["NRES", "IRESCB", "NRESOP"].map((item) => fields.integer(item));
  if (count < 1) throw fields.error(`NRES is ${count}, but must be at least 1`);
  if (option < 1 || option > 3) throw fields.error(`NRESOP is ${option}, but must be 1, 2 or 3`);
  const beds = readBeds(reader, count, option, context);
  const tables = new Set<number>();
  context.budgetUnits.RES = budgetUnit;
  context.reports.push({
    budget: [
      {
        type: "RES",
        label: "RESERV. LEAKAGE",
        form: "grid",
        flows: ({ flows }) => flows.stresses.filter(({ table }) => tables.has(table)),
      },
    ],
  });
  return (period) => {
    reader.checkRoom(count, "lines of reservoir stages", 1);
    const [startStage, endStage] = [new Float64Array(count), new Float64Array(count)];
    for (let reservoir = 0; reservoir < count; reservoir++) {
      const which = `of reservoir ${reservoir + 1} in stress period ${period + 1}`;
      const stages = reader.fields(`Ststage and Endstage ${which}`, false);
      [startStage[reservoir], endStage[reservoir]] = [
        stages.real(`Ststage ${which}`),
        stages.real(`Endstage ${which}`),
      ];
    }
    const index = context.tables.push({ ...beds, inputs: { ...beds.inputs, startStage, endStage } }) - 1;
    tables.add(index);
    return [index];
  };
};

function readBeds(
  reader: TextReader,
  count: number,
  option: number,
  { arrays, dis: { shape }, basic, numbering }: StressContext,
): Beds {
  const size = shape.rows * shape.columns;
  const numbers = arrays.integers(reader, "IRES", shape).values;
  const layers = option === LayerOption.Given ? arrays.integers(reader, "IRESL", shape) : undefined;
  const [ground, conductivity, thickness] = ["BRES", "HCres", "Rbthck"].map((item) =>
    arrays.reals(reader, item, shape),
  );
  // MODFLOW looks at the top layer here, whichever one the reservoir leaks to.
  const cells = indicesWhere(size, (cell) => numbers[cell] >= 1 && numbers[cell] <= count && basic.ibound[cell] > 0);
  const take = (
    { values, item, place }: Plane<Float64Array | Int32Array>,
    holds: (value: number) => boolean,
    rule: string,
  ): Float64Array =>
    Float64Array.from(cells, (cell) => {
      if (holds(values[cell])) return values[cell];
      throw new InputError(`${item} is ${values[cell]} at ${describeCell(shape, cell)}, but must be ${rule}`, place);
    });
  const layerOfEntry =
    layers && take(layers, (layer) => layer >= 1 && layer <= shape.layers, `from 1 to ${shape.layers}`);
  const seeksWetCell = option === LayerOption.HighestWet;
  const nodes = cells.map((cell, entry) =>
    seeksWetCell
      ? firstNodeFrom(cell, numbering)
      : numbering.nodeOfCell[cell + ((layerOfEntry?.[entry] ?? 1) - 1) * size],
  );
  const inputs = {
    ground: Float64Array.from(cells, (cell) => ground.values[cell]),
    conductivity: take(conductivity, (value) => value >= 0, "0 or more"),
    thickness: take(thickness, (value) => value > 0, "above 0"),
  };
  return { kind: "reservoir", nodes, inputs, reservoirs: cells.map((cell) => numbers[cell] - 1), seeksWetCell };
}
