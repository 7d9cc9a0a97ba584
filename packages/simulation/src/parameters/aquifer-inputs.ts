import type { NodeInputs } from "@adj/flow";
import type { FlowModel } from "../flow-model.js";
import { allOf, nodeInput, partOf, tableInput, type Parts, type Where } from "./parts.js";

const byCell = ({ model }: FlowModel): boolean => model.connections !== undefined;
const inBcf: Where = (_unit, _index, { flowPackage }) => flowPackage === "BCF6";
const notInBcf: Where = (...at) => !inBcf(...at);
const hasYield: Where = (unit) => unit.storage !== "confined";
const isTransient: Where = (_unit, _index, { model }) => model.periods.some(({ steady }) => !steady);
const integrates: Where = (unit) => unit.integratesChanges === true;

/** A node input, with the values that take its place as time goes by. */
const changing = (input: keyof NodeInputs, ...conditions: Where[]): Parts =>
  allOf(nodeInput(input, ...conditions), (flow) =>
    flow.model.tables.flatMap((table, index) => {
      const values = table.kind === "property" && table.inputs[input];
      return values
        ? [{ table: index, input, ...partOf(values, (entry) => flow.grid.cellOfNode[table.nodes[entry]]) }]
        : [];
    }),
  );

const only =
  (holds: (flow: FlowModel) => boolean, parts: Parts): Parts =>
  (flow) =>
    holds(flow) ? parts(flow) : [];

const conductivity = allOf(
  changing("conductivity", (unit) => unit.thickness !== "one"),
  changing("crossReference"),
  changing("verticalReference"),
);

/** The inputs of the aquifer itself that `--wrt` can name. */
export const AQUIFER_INPUTS: Record<string, Parts> = {
  k: only(byCell, conductivity),
  hk: conductivity,
  k22: changing("crossConductivity", ({ axes }) => axes?.cross !== "same"),
  k33: only(
    byCell,
    changing("verticalConductivity", ({ axes }) => axes?.vertical !== "same"),
  ),
  tran: nodeInput("conductivity", (unit) => unit.thickness === "one"),
  hani: nodeInput("anisotropy", notInBcf),
  vka: only((flow) => !byCell(flow), nodeInput("verticalConductivity")),
  vkcb: nodeInput("bedConductivity", (unit) => unit.bedBelow),
  vcont: nodeInput("leakance", (_unit, index, { model }) => index < model.units.length - 1),
  ss: allOf(changing("storage", notInBcf, isTransient), changing("previousStorage", isTransient, integrates)),
  sy: allOf(
    changing("specificYield", notInBcf, isTransient, hasYield),
    changing("previousYield", isTransient, hasYield, integrates),
  ),
  sf1: nodeInput("storage", inBcf, isTransient),
  sf2: nodeInput("specificYield", inBcf, isTransient, hasYield),
  strt: nodeInput("initialHead"),
  "hfb-k": tableInput(["barrier"], ["characteristic"]),
};
