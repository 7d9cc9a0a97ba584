import type { Parameter } from "@adj/adjoint";
import type { TextReader } from "@adj/fortran";
import { describeCell, nameKey } from "@adj/simulation";
import type { Plane } from "../arrays.js";
import { addCluster, type Cluster, ClusterReader } from "../clusters.js";
import type { Context } from "../context.js";
import type { AquiferProperties, LayerInput } from "./properties.js";

const INPUT_OF_TYPE: Record<string, LayerInput> = {
  HK: "conductivity",
  HANI: "anisotropy",
  VK: "verticalConductivity",
  VANI: "verticalConductivity",
  SS: "storage",
  SY: "specificYield",
  VKCB: "bedConductivity",
  YHK: "conductivity",
  YVK: "verticalConductivity",
};

/** The arrays of LPF and UPW: each is read, or, once any parameter defines its kind, made from parameters. */
export class LayerArrays {
  /** The clusters that have gone into an array. */
  readonly used: AquiferProperties["clusters"] = [];
  private readonly defined = new Map<LayerInput, { parameter: Parameter; cluster: Cluster }[]>();

  constructor(
    private readonly reader: TextReader,
    private readonly context: Context,
    private readonly checksCoverage: boolean,
  ) {}

  /** `ratioLayers` is LAYVKA. */
  readParameters(count: number, ratioLayers: Int32Array, logMultipliers: Set<string>): void {
    const clusters = new ClusterReader(this.reader, this.context, true);
    const logarithmic = new Set([...logMultipliers].map(nameKey));
    this.context.parameters.define(this.reader, count, Object.keys(INPUT_OF_TYPE), (definition) => {
      const { parameter } = definition;
      const { name, type } = parameter;
      const input = INPUT_OF_TYPE[type];
      if (!this.defined.has(input)) this.defined.set(input, []);
      for (const cluster of clusters.read(definition)) {
        const flag = ratioLayers[cluster.layer];
        if (input === "verticalConductivity" && (type === "VANI") !== (flag !== 0)) {
          throw cluster.line.error(
            `the ${type} parameter ${name} is in layer ${cluster.layer + 1}, whose LAYVKA of ${flag} asks for ` +
              (flag ? "VANI" : "VK"),
          );
        }
        if (type.startsWith("Y") && logarithmic.has(nameKey(name))) {
          cluster.multipliers = cluster.multipliers.map(Math.exp);
          if (!cluster.hasArray) {
            this.context.note(cluster.line.place, `NONE counts as ones, so with LN 1 ${name} is multiplied by exp(1)`);
          }
        }
        this.defined.get(input)!.push({ parameter, cluster });
      }
    });
  }

  hasParameters(input: LayerInput): boolean {
    return this.defined.has(input);
  }

  read(input: LayerInput, name: string, layer: number): Plane {
    const { reader } = this;
    const { arrays, dis } = this.context;
    const item = `${name} of layer ${layer + 1}`;
    const defined = this.defined.get(input);
    if (!defined) return arrays.reals(reader, item, dis.shape, { layers: [layer] });

    const printCode = `the print code that stands for ${item}, which parameters define`;
    reader.list(printCode).integer(printCode);
    const values = new Float64Array(dis.shape.rows * dis.shape.columns);
    const covered = new Uint8Array(values.length);
    for (const { parameter, cluster } of defined) {
      if (cluster.layer !== layer) continue;
      addCluster(values, cluster, parameter.value);
      mark(covered, cluster.positions);
      this.used.push({ parameter, input, cluster });
    }
    if (this.checksCoverage) this.checkCoverage(covered, name, layer);
    return { values, item, place: reader.place };
  }

  private checkCoverage(covered: Uint8Array, name: string, layer: number): void {
    const { basic, dis } = this.context;
    for (let position = covered.indexOf(0); position >= 0; position = covered.indexOf(0, position + 1)) {
      const cell = layer * covered.length + position;
      if (basic.ibound[cell] === 0) continue;
      throw this.reader.error(
        `no parameter defines ${name} at ${describeCell(dis.shape, cell)}; the option NOPARCHECK would leave it 0`,
      );
    }
  }
}

function mark(covered: Uint8Array, positions: Int32Array): void {
  for (let index = 0; index < positions.length; index++) covered[positions[index]] = 1;
}
