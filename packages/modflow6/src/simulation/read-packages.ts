import type { Model } from "@adj/flow";
import { attempt, type OnProblem } from "@adj/simulation";
import type { Aquifer } from "../aquifer/index.js";
import { readMovers, type MoverSource } from "../movers/mvr.js";
import { exchangeObservations, modelObservations } from "../observations/model-observations.js";
import { Faces } from "../output/faces.js";
import type { ModelContext, ModelEntry, PackageReader, ReadPackage, SimulationContext } from "../package/context.js";
import { PACKAGE_ORDER, PACKAGE_READERS } from "../registry.js";

/** The boundary packages of every model, type by type, and the observations of the models and their exchanges. */
export function readPackages(
  entries: ModelEntry[],
  aquifer: Aquifer,
  model: Model,
  shared: SimulationContext,
  onProblem: OnProblem,
): ReadPackage[] {
  const packages: ReadPackage[] = [];
  const faces = new Faces(model);
  const readType = (type: string, read: PackageReader): void =>
    entries.forEach((modelEntry, index) => {
      const context: ModelContext = { ...shared, entry: modelEntry, cells: aquifer.cells[index], model, packages };
      for (const entry of modelEntry.packages.filter((other) => other.type === type)) {
        attempt(() => packages.push({ model: modelEntry, entry, package: read(entry, context) }), onProblem);
      }
    });

  readType("OBS", (entry, context) => modelObservations(entry, context, faces));
  const movers: MoverSource[] = [];
  for (const exchange of aquifer.exchanges) {
    const entry = { ...exchange.entry, type: "GWF-GWF" };
    packages.push({ model: entries[entry.models[0]], entry, package: exchangeObservations(exchange, faces) });
    if (exchange.mover)
      movers.push({
        model: entries[entry.models[0]],
        entry: { ...exchange.mover, type: "MVR", name: entry.name },
        joinsModels: true,
      });
  }
  for (const type of PACKAGE_ORDER) if (type in PACKAGE_READERS) readType(type, PACKAGE_READERS[type]);
  for (const owner of entries)
    for (const entry of owner.packages)
      if (entry.type === "MVR") movers.push({ model: owner, entry, joinsModels: false });
  if (movers.length) attempt(() => packages.push(...readMovers(movers, { ...shared, model, packages })), onProblem);
  return packages;
}
