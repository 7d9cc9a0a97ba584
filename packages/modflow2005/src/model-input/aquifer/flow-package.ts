import { InputError } from "@adj/base";
import type { FlowModel } from "@adj/simulation";
import type { Context } from "../context.js";
import { FLOW_PACKAGES } from "../file-types.js";
import type { NameFile } from "../name-file.js";
import { readSmoothing } from "../solvers.js";
import { readHuf } from "../strata/huf.js";
import { readBcf } from "./bcf.js";
import { readLpfOrUpw } from "./lpf-upw.js";
import { type AquiferProperties, CONFINED } from "./properties.js";

export function flowPackageOf(nameFile: NameFile): FlowModel["flowPackage"] {
  const [type, second] = FLOW_PACKAGES.filter((candidate) => nameFile.entry(candidate));
  if (!type) throw new InputError("the name file has no flow package: LPF, UPW, BCF6 or HUF2", { file: nameFile.path });
  if (second)
    throw new InputError(
      `a model has one flow package, but this has ${type} and ${second}`,
      nameFile.entry(second)!.place,
    );
  return type;
}

export function readFlowPackage(
  type: FlowModel["flowPackage"],
  context: Context,
  logMultipliers: Set<string>,
): AquiferProperties {
  const { nameFile } = context;
  const reader = nameFile.open(type)!;
  if (type === "HUF2") return readHuf(reader, context);
  if (type === "BCF6") return readBcf(reader, context);
  if (type === "LPF") return readLpfOrUpw(type, reader, context, logMultipliers);
  const solver = nameFile.open("NWT");
  if (!solver) throw new InputError("UPW needs an NWT file, for its THICKFACT", nameFile.entry(type)!.place);
  return { smoothing: readSmoothing(solver), ...readLpfOrUpw("UPW", reader, context, logMultipliers) };
}

/** Takes the place of a flow package that has a fault, so that the other files can still be checked. */
export function neutralProperties({ dis, nameFile }: Context): AquiferProperties {
  const values = new Float64Array(dis.shape.rows * dis.shape.columns).fill(1);
  const ones = { values, item: "", place: { file: nameFile.path } };
  const layers = dis.layers.map(() => ({
    unit: { ...CONFINED, thickness: "one" as const },
    anisotropy: 1,
    planes: { conductivity: ones, leakance: ones, storage: ones },
  }));
  return { layers, clusters: [], leaks: () => true, dryHead: 0, marksDryHeads: false };
}
