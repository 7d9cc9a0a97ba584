import type { Unit } from "@adj/flow";
import { InputFormat, type TextReader } from "@adj/fortran";
import type { Plane } from "../arrays.js";
import type { Context } from "../context.js";
import { type AquiferProperties, CONFINED, type Layer, readWetting } from "./properties.js";

const THICKNESSES = ["one", "unconfined", "one", "convertible"] as const;
const MEANS = ["harmonic", "arithmetic", "logarithmic", "thickness-logarithmic"] as const;

export function readBcf(reader: TextReader, context: Context): AquiferProperties {
  const { arrays, basic, dis } = context;
  const { shape, transient } = dis;
  const fields = basic.freeFormat ? reader.list("IBCFCB") : reader.line("IBCFCB").fixed();
  context.budgetUnits.BCF6 = fields.integer("IBCFCB");
  const dryHead = fields.acceptGap() ? NaN : fields.real("HDRY");
  const wets = fields.integer("IWDFLG") !== 0;
  const wetting = readWetting(fields, wets ? undefined : 0);

  const codes = new Int32Array(shape.layers);
  if (basic.freeFormat) reader.list("Ltype").fill(codes, "Ltype");
  else InputFormat.parse("(40I2)")!.read(reader, codes, "Ltype");
  const units = Array.from(codes, (code, layer) => unitOf(code, layer, reader));
  const anisotropies = arrays.reals(reader, "TRPY", { rows: 1, columns: shape.layers }).values;
  if (anisotropies.some((value) => value < 0)) throw reader.error("TRPY cannot be negative");

  const layers = units.map((unit, layer): Layer => {
    const read = (name: string): Plane =>
      arrays.reals(reader, `${name} of layer ${layer + 1}`, shape, { layers: [layer] });
    const dries = unit.thickness !== "one";
    return {
      unit: { ...unit, bedBelow: dis.layers[layer].bedBelow },
      anisotropy: anisotropies[layer],
      planes: {
        storage: transient ? read("Sf1") : undefined,
        conductivity: read(dries ? "HY" : "Tran"),
        leakance: layer < shape.layers - 1 ? read("Vcont") : undefined,
        specificYield: transient && unit.storage === "convertible" ? read("Sf2") : undefined,
      },
      wetting: wets && dries ? read("WETDRY").values : undefined,
    };
  });

  const leaks = (layer: number, position: number): boolean => {
    const wettable = Boolean(layers[layer].wetting?.[position]);
    const leaksTo = (other: number): boolean =>
      Boolean(layers[Math.min(layer, other)]?.planes.leakance?.values[position]) &&
      (wettable || basic.ibound[other * shape.rows * shape.columns + position] !== 0);
    return leaksTo(layer - 1) || leaksTo(layer + 1);
  };
  return { layers, clusters: [], leaks, wetting: wets ? wetting : undefined, dryHead, marksDryHeads: false };
}

/** Ltype has the mean in its tens and the layer type in its units. */
function unitOf(code: number, layer: number, reader: TextReader): Unit {
  const type = code % 10;
  const thickness = THICKNESSES[type];
  const mean = MEANS[Math.floor(code / 10)];
  if (!thickness || !mean) throw reader.error(`Ltype of layer ${layer + 1} is ${code}, but each digit must be 0 to 3`);
  if (type === 1 && layer > 0)
    throw reader.error(`Ltype of layer ${layer + 1} is ${code}, but only layer 1 can be of type 1`);
  return {
    ...CONFINED,
    thickness,
    mean: thickness === "one" && mean === "thickness-logarithmic" ? "logarithmic" : mean,
    perchedHead: type >= 2,
    storage: type >= 2 ? "convertible" : "confined",
    storageIsCoefficient: true,
  };
}
