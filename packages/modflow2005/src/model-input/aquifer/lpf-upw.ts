import { InputError } from "@adj/base";
import type { Unit } from "@adj/flow";
import type { NumberArray, TextReader } from "@adj/fortran";
import type { Context } from "../context.js";
import { readOptions } from "../options.js";
import { LayerArrays } from "./layer-parameters.js";
import { lpfUnit, upwUnit } from "./layer-units.js";
import { type AquiferProperties, type Layer, readWetting } from "./properties.js";
import { withUpwStorage } from "./upw-storage.js";

const OPTIONS = ["STORAGECOEFFICIENT", "CONSTANTCV", "THICKSTRT", "NOCVCORRECTION", "NOVFC", "NOPARCHECK"];
const MEANS = ["harmonic", "logarithmic", "thickness-logarithmic"] as const;

/** The two packages share one layout. */
export function readLpfOrUpw(
  type: "LPF" | "UPW",
  reader: TextReader,
  context: Context,
  logMultipliers: Set<string>,
): AquiferProperties {
  const { dis } = context;
  const line = reader.line(`I${type}CB HDRY NP${type}`);
  context.budgetUnits[type] = line.integer(`I${type}CB`);
  const dryHead = line.acceptGap() ? NaN : line.real("HDRY");
  const parameterCount = Math.max(line.integer(`NP${type}`, 0), 0);
  const marksDryHeads = type === "UPW" && line.integer("IPHDRY", 0) > 0;
  const options = readOptions(line, OPTIONS, context.note);

  const readFlags = <Flags extends NumberArray>(flags: Flags, item: string): Flags => {
    reader.list(item).fill(flags, item);
    return flags;
  };
  const count = dis.shape.layers;
  const types = readFlags(new Int32Array(count), "LAYTYP");
  const places = { options: line.place, types: reader.place };
  const means = Array.from(readFlags(new Int32Array(count), "LAYAVG"), (code, layer) => {
    if (!MEANS[code]) throw reader.error(`LAYAVG of layer ${layer + 1} is ${code}, but must be 0, 1 or 2`);
    return MEANS[code];
  });
  const anisotropies = readFlags(new Float64Array(count), "CHANI");
  const anisotropyPlace = reader.place;
  const ratios = readFlags(new Int32Array(count), "LAYVKA");
  const wets = readFlags(new Int32Array(count), "LAYWET");
  const units = dis.layers.map(({ bedBelow }, layer): Unit => {
    const unit = (type === "LPF" ? lpfUnit : upwUnit)(types[layer], options);
    if (wets[layer] !== 0 && unit.thickness !== "convertible") {
      throw reader.error(`LAYWET of layer ${layer + 1} must be 0 in ${type === "UPW" ? "UPW" : "a confined layer"}`);
    }
    return { ...unit, mean: means[layer], verticalIsRatio: ratios[layer] !== 0, bedBelow };
  });
  const wetting = wets.some(Boolean) ? readWetting(reader.list("WETFCT IWETIT IHDWET")) : undefined;

  const arrays = new LayerArrays(reader, context, !options.has("NOPARCHECK"));
  arrays.readParameters(parameterCount, ratios, logMultipliers);
  if (arrays.hasParameters("anisotropy") && anisotropies.some((value) => value > 0)) {
    throw new InputError("with HANI parameters, CHANI must be 0 or less in every layer", anisotropyPlace);
  }
  const layers = units.map((unit, layer): Layer => ({
    unit,
    anisotropy: anisotropies[layer],
    planes: {
      conductivity: arrays.read("conductivity", "HK", layer),
      anisotropy: anisotropies[layer] <= 0 ? arrays.read("anisotropy", "HANI", layer) : undefined,
      verticalConductivity: arrays.read("verticalConductivity", "VKA", layer),
      storage: dis.transient ? arrays.read("storage", "Ss", layer) : undefined,
      specificYield:
        dis.transient && unit.storage !== "confined" ? arrays.read("specificYield", "Sy", layer) : undefined,
      bedConductivity: unit.bedBelow ? arrays.read("bedConductivity", "VKCB", layer) : undefined,
    },
    wetting: wets[layer]
      ? context.arrays.reals(reader, `WETDRY of layer ${layer + 1}`, dis.shape, { layers: [layer] }).values
      : undefined,
  }));

  const leaks = (layer: number, position: number): boolean => {
    const conducts = (index: number): boolean => Boolean(layers[index]?.planes.verticalConductivity!.values[position]);
    const bedBlocks = (upper: number): boolean =>
      type === "LPF" && layers[upper].planes.bedConductivity?.values[position] === 0;
    return (
      conducts(layer) && ((conducts(layer - 1) && !bedBlocks(layer - 1)) || (conducts(layer + 1) && !bedBlocks(layer)))
    );
  };
  const properties = { layers, clusters: arrays.used, leaks, wetting, dryHead, marksDryHeads };
  return type === "UPW" && dis.transient ? withUpwStorage(properties, options, places, context.note) : properties;
}
