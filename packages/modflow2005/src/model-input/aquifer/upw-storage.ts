import type { Place } from "@adj/base";
import type { Note } from "../notes.js";
import type { AquiferProperties } from "./properties.js";

/**
 * Storage as MODFLOW-NWT computes it, where that is not what its input says. It stores specific yield by the count of
 * convertible layers but looks it up by layer number, so layer n gets that of the n-th convertible layer, or none.
 */
export function withUpwStorage(
  properties: AquiferProperties,
  options: Set<string>,
  places: Record<"options" | "types", Place>,
  note: Note,
): AquiferProperties {
  if (options.has("STORAGECOEFFICIENT")) {
    note(places.options, "STORAGECOEFFICIENT has no effect in UPW, as in MODFLOW-NWT: Ss is still specific storage");
  }
  const { layers } = properties;
  const convertible = [...layers.keys()].filter((layer) => layers[layer].planes.specificYield);
  const misplaced = convertible.filter((layer) => convertible[layer] !== layer);
  if (misplaced.length === 0) return properties;

  const outcomes = misplaced.map(
    (layer) =>
      `layer ${layer + 1} gets ${layer < convertible.length ? `that of layer ${convertible[layer] + 1}` : "none"}`,
  );
  note(
    places.types,
    `under a confined layer, MODFLOW-NWT misplaces specific yield, and so does this run: ${outcomes.join(", ")}. ` +
      "To give each layer its own, make the layers above it convertible",
  );
  return {
    ...properties,
    layers: layers.map((layer, index) => {
      const own = layer.planes.specificYield;
      if (!own) return layer;
      const specificYield =
        index < convertible.length
          ? layers[convertible[index]].planes.specificYield
          : { ...own, values: new Float64Array(own.values.length) };
      return { ...layer, planes: { ...layer.planes, specificYield } };
    }),
    clusters: properties.clusters.flatMap((use) => {
      if (use.input !== "specificYield") return [use];
      const actsIn = convertible.indexOf(use.cluster.layer);
      return convertible.includes(actsIn) ? [{ ...use, actsIn }] : [];
    }),
  };
}
