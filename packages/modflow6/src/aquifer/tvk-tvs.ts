import { InputError, listNames, type Warn } from "@adj/base";
import type { NodeInputs, TimeStep } from "@adj/flow";
import type { FlowPackage } from "../package/flow-package.js";
import { ChangedInput, ChangeStream, refuse } from "./changes.js";
import type { ModelAquifer } from "./model-aquifer.js";

const AXES = { K22: "cross", K33: "vertical" } as const;

/** A package for each input. They share `advance`, which is called once for each step. */
function packagesOf(inputs: ChangedInput[], advance: (step: TimeStep) => void): FlowPackage[] {
  let reached = -1;
  return inputs.map((input) => ({
    tableAt(step) {
      if (step.index > reached) advance(step);
      reached = step.index;
      return input.current();
    },
  }));
}

/** K22 and K33 do not follow a change of K. As a ratio, each goes by the K of the moment at which it is set. */
export function conductivityChanges({ flow }: ModelAquifer, base: NodeInputs): FlowPackage[] {
  if (!flow.changes) return [];
  const stream = new ChangeStream(flow.changes, ["K", "K22", "K33"]);
  const conductivity = new ChangedInput("conductivity");
  const [cross, vertical] = (["cross", "vertical"] as const).map((axis) => ({
    own: new ChangedInput(`${axis}Conductivity`),
    reference: new ChangedInput(`${axis}Reference`),
  }));
  return packagesOf([conductivity, ...Object.values(cross), ...Object.values(vertical)], (step) => {
    for (const change of stream.at(step)) {
      const { node, property, value } = change;
      if (!(value > 0)) refuse(change, "must be above 0");
      if (property === "K") {
        conductivity.set(node, value);
        continue;
      }
      const axis = AXES[property as keyof typeof AXES];
      const { own, reference } = { cross, vertical }[axis];
      if (flow.axes[axis] === "same")
        throw new InputError(`${property} can change only if the NPF file gives it`, change.place);
      own.set(node, value);
      if (flow.axes[axis] === "ratio") reference.set(node, conductivity.get(node) ?? base.conductivity[node]);
    }
  });
}

export function storageChanges({ storage }: ModelAquifer, warn: Warn): FlowPackage[] {
  if (!storage?.changes) return [];
  const { changes, listedPeriods } = storage;
  const unlisted = [...changes.periods.keys()].filter(
    (period) => period < storage.steady.length && !listedPeriods.has(period),
  );
  if (unlisted.length) {
    warn(
      `${changes.path}: MODFLOW 6.7 passes over a PERIOD block of TVS unless the STO file has one for the same period, ` +
        `and so does this run. Add these to the STO file: ${listNames(unlisted.map((period) => `PERIOD ${period + 1}`))}`,
    );
  }
  const periods = new Map([...changes.periods].filter(([period]) => listedPeriods.has(period)));
  const stream = new ChangeStream({ ...changes, periods }, storage.specificYield ? ["SS", "SY"] : ["SS"]);
  const now = [new ChangedInput("storage"), new ChangedInput("specificYield")];
  const before = changes.areIntegrated ? [new ChangedInput("previousStorage"), new ChangedInput("previousYield")] : [];
  return packagesOf([...now, ...before], (step) => {
    before.forEach((input, n) => input.copy(now[n]));
    for (const change of stream.at(step)) {
      if (change.value < 0) refuse(change, "cannot be negative");
      now[change.property === "SS" ? 0 : 1].set(change.node, change.value);
    }
  });
}
