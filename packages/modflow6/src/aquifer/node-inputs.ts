import type { Warn } from "@adj/base";
import type { NodeInputs, Wetting } from "@adj/flow";
import { concatenate, concatenateSome, defined } from "./join.js";
import type { ModelAquifer } from "./model-aquifer.js";

/** One array for all nodes, with 0 in the models that lack it. */
export const joinValues = (
  models: ModelAquifer[],
  valuesOf: (model: ModelAquifer) => Float64Array | undefined,
): Float64Array | undefined => concatenateSome(models, valuesOf, (model) => new Float64Array(model.initialHead.length));

export function nodeInputs(models: ModelAquifer[]): NodeInputs {
  const conductivity = concatenate(models.map(({ flow }) => flow.conductivity));
  const storage = joinValues(models, (model) => model.storage?.storage);
  const specificYield = joinValues(models, (model) => model.storage?.specificYield);
  const reference = (axis: "cross" | "vertical"): Float64Array | undefined =>
    models.some(({ flow }) => flow.changes && flow.axes[axis] !== "own") ? conductivity : undefined;
  const integrates = models.some((model) => model.storage?.changes?.areIntegrated);
  return defined({
    initialHead: concatenate(models.map(({ initialHead }) => initialHead)),
    conductivity,
    crossConductivity: joinValues(models, ({ flow }) => flow.crossConductivity),
    verticalConductivity: joinValues(models, ({ flow }) => flow.verticalConductivity),
    crossReference: reference("cross"),
    verticalReference: reference("vertical"),
    storage,
    specificYield,
    previousStorage: integrates ? storage : undefined,
    previousYield: integrates ? specificYield : undefined,
  });
}

export function wettingOf(models: ModelAquifer[], warn: Warn): Wetting | undefined {
  const [first, ...others] = models.filter(({ flow }) => flow.wetting);
  if (!first) return undefined;
  const wetting = first.flow.wetting!;
  const settings = ["factor", "interval", "startsFromThreshold"] as const;
  if (others.some(({ flow }) => settings.some((name) => flow.wetting![name] !== wetting[name]))) {
    warn(`the REWET settings of model ${first.entry.name} guide the iteration in every model that rewets`);
  }
  return { ...wetting, threshold: joinValues(models, ({ flow }) => flow.wetting?.threshold)!, sweeps: true };
}
