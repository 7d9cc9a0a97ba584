import type { Parameter } from "@adj/adjoint";
import { InputError, ShelvedMap } from "@adj/base";
import type { StressTable } from "@adj/flow";
import type { TextReader } from "@adj/fortran";
import { stackTops } from "../aquifer/nodes.js";
import { addCluster, type Cluster, ClusterReader } from "../clusters.js";
import { StressParameters } from "../parameters.js";
import type { StressContext } from "./stress-package.js";

interface Instance {
  parameter: Parameter;
  clusters: Cluster[];
}

/** The arrays of RCH, EVT or ETS as they stand, from one stress period to the next. */
export class ArealArrays {
  private readonly parameters?: StressParameters<Instance>;
  private readonly planes = new Map<string, Float64Array>();
  private readonly identities = new WeakMap<object, number>();
  private identityCount = 0;
  private readonly ratesOfInstances: ShelvedMap<string, Float64Array>;
  private readonly nodesOfLayers = new WeakMap<Int32Array, Int32Array>();
  private readonly tables = new Map<string, number>();
  private active: Instance[] = [];
  private nodes?: Int32Array;
  private chosenLayers?: Int32Array;

  /** `option` is NRCHOP or its like: 1 the top layer, 2 the layers that an array gives, 3 the highest wet cell. */
  constructor(
    private readonly reader: TextReader,
    private readonly context: StressContext,
    fileType: string,
    private readonly option: number,
    parameterCount: number,
  ) {
    this.ratesOfInstances = new ShelvedMap(context.shelf);
    if (option < 1 || option > 3) throw reader.error(`N${fileType}OP is ${option}, but must be 1, 2 or 3`);
    if (option === 1) this.nodes = context.numbering.nodeOfCell.slice(0, this.size);
    if (option === 3) this.nodes = stackTops(context.numbering);
    if (parameterCount <= 0) return;
    const clusters = new ClusterReader(reader, context, false);
    this.parameters = new StressParameters(reader, fileType);
    this.parameters.define(context.parameters, parameterCount, (definition) => ({
      parameter: definition.parameter,
      clusters: clusters.read(definition),
    }));
  }

  private get size(): number {
    return this.context.dis.shape.rows * this.context.dis.shape.columns;
  }

  /** Reads an array or, if its flag is negative, keeps the last. */
  plane(name: string, flag: number, period: number): Float64Array {
    const { arrays, dis, note } = this.context;
    const use = this.option === 1 ? { layers: [0] } : {};
    if (flag >= 0)
      this.planes.set(name, arrays.reals(this.reader, `${name} of stress period ${period + 1}`, dis.shape, use).values);
    else if (!this.planes.has(name)) {
      note(this.reader.place, `${name} is to be reused before it has been given, and is taken as 0`);
      this.planes.set(name, new Float64Array(this.size));
    }
    return this.planes.get(name)!;
  }

  /** As `plane`, but with parameters the flag is the number of those in force. */
  rate(name: string, flag: number, period: number): Float64Array {
    if (!this.parameters || flag < 0) return this.plane(name, flag, period);
    if (flag === 0)
      throw this.reader.error(`parameters define ${name}, so stress period ${period + 1} must name at least one`);
    this.active = this.parameters.activate(flag, `in stress period ${period + 1}`);
    const key = this.keyOf(this.active);
    const rate = this.ratesOfInstances.get(key) ?? this.sumOfActive(name);
    this.ratesOfInstances.set(key, rate);
    this.planes.set(name, rate);
    return rate;
  }

  /** Reads the array of layers, if the option has one. */
  layers(name: string, flag: number, period: number): void {
    if (this.option !== 2) return;
    if (flag < 0) {
      if (!this.nodes) throw this.reader.error(`${name} is to be reused before it has been given`);
      return;
    }
    const { arrays, dis, numbering } = this.context;
    const { layers, columns } = dis.shape;
    const { size } = this;
    const { values, item, place } = arrays.integers(this.reader, `${name} of stress period ${period + 1}`, dis.shape);
    const nodeAt = (layer: number, position: number): number => {
      if (layer === 0) return -1;
      if (layer >= 1 && layer <= layers) return numbering.nodeOfCell[(layer - 1) * size + position];
      const where = `row ${Math.floor(position / columns) + 1}, column ${(position % columns) + 1}`;
      throw new InputError(`${item} is ${layer} at ${where}, but must be a layer from 1 to ${layers}`, place);
    };
    if (values.includes(0)) this.context.note(place, `where ${item} is 0, no layer gets the flow, as in MODFLOW-2000`);
    this.nodes = this.nodesOfLayers.get(values) ?? values.map(nodeAt);
    this.nodesOfLayers.set(values, this.nodes);
    this.chosenLayers = values;
  }

  /** The table of the arrays as they stand. A period whose arrays are all as in an earlier one gets that one's. */
  table(kind: StressTable["kind"], inputs: Record<string, Float64Array>, extras?: object): number {
    const nodes = this.nodes!;
    const key = this.keyOf([nodes, ...this.planes.values()]);
    let table = this.tables.get(key);
    if (table !== undefined) return table;
    table =
      this.context.tables.push({ kind, nodes, inputs, highestWet: this.option === 3, ...extras } as StressTable) - 1;
    this.tables.set(key, table);
    if (this.chosenLayers) this.context.budgetLayout.layers.set(table, this.chosenLayers);
    for (const { parameter, clusters } of this.active) {
      for (const { positions, multipliers } of clusters) {
        parameter.parts.push({ table, input: "rate", entries: positions, multipliers, cells: positions });
      }
    }
    return table;
  }

  private sumOfActive(name: string): Float64Array {
    const rate = new Float64Array(this.size);
    for (const { parameter, clusters } of this.active)
      for (const cluster of clusters) addCluster(rate, cluster, parameter.value);
    const bad = rate.findIndex((value) => !Number.isFinite(value));
    if (bad >= 0) throw this.reader.error(`the parameters make value ${bad + 1} of ${name} ${rate[bad]}`);
    return rate;
  }

  private keyOf(objects: object[]): string {
    const { identities } = this;
    for (const object of objects) if (!identities.has(object)) identities.set(object, this.identityCount++);
    return objects.map((object) => identities.get(object)).join();
  }
}
