import type { Parameter } from "@adj/adjoint";
import { sequence } from "@adj/base";
import type { Line, TextReader } from "@adj/fortran";
import type { Context } from "./context.js";
import type { Definition } from "./parameters.js";

/** Where in one plane a parameter acts, and with what multipliers. */
export interface Cluster {
  /** From 0; 0 for the packages that have one plane. */
  layer: number;
  positions: Int32Array;
  /** One for each position. */
  multipliers: Float64Array;
  /** The multipliers of the whole plane, also outside the zone. */
  plane: Float64Array;
  /** False for NONE, which counts as an array of ones. */
  hasArray: boolean;
  line: Line;
}

const MOST_ZONES = 10;

type LayerCluster = Pick<Cluster, "layer" | "positions" | "plane">;

/** Kept beside the parameters, since those are stored and hashed, and the model does not depend on this. */
const layerClusters = new WeakMap<Parameter, LayerCluster[]>();

/** The clusters that a flow package's parameter was read with; none for any other parameter. */
export const layerClustersOf = (parameter: Parameter): LayerCluster[] => layerClusters.get(parameter) ?? [];

/** Reads the clusters of one package. Those that cover a whole plane share their arrays. */
export class ClusterReader {
  private everywhere?: Int32Array;
  private ones?: Float64Array;

  constructor(
    private readonly reader: TextReader,
    private readonly context: Context,
    private readonly withLayers: boolean,
  ) {}

  read({ parameter, count }: Definition): Cluster[] {
    const item = `a cluster of parameter ${parameter.name}`;
    this.reader.checkRoom(count, `clusters of parameter ${parameter.name}`);
    const clusters = Array.from({ length: count }, () => this.readCluster(this.reader.line(item), item));
    const placed = clusters.map(({ layer, positions, plane }) => ({ layer, positions, plane }));
    if (this.withLayers) layerClusters.set(parameter, placed);
    return clusters;
  }

  /** From the rest of a line. */
  readCluster(line: Line, item: string): Cluster {
    const { arrays, dis, multipliers: named, zones } = this.context;
    const { layers, rows, columns } = dis.shape;
    const layer = this.withLayers ? line.integer(`the layer of ${item}`) : 1;
    if (layer < 1 || layer > layers) throw line.error(`${item} is in layer ${layer}, but the grid has ${layers}`);

    const hasArray = !line.accept("NONE");
    if (hasArray && !named) line.keyword();
    const plane = hasArray && named ? named.take(line) : (this.ones ??= new Float64Array(rows * columns).fill(1));
    const cluster = { layer: layer - 1, plane, hasArray, line };
    const actsIn = this.withLayers ? [layer - 1] : undefined;
    if (line.accept("ALL") || !zones) {
      arrays.gaps.use(plane, { layers: actsIn });
      return { ...cluster, positions: (this.everywhere ??= sequence(rows * columns)), multipliers: plane };
    }
    const positions = zones.take(line).positions(this.readZoneNumbers(line, item));
    arrays.gaps.use(plane, { layers: actsIn, positions });
    const multipliers = new Float64Array(positions.length);
    for (let index = 0; index < positions.length; index++) multipliers[index] = plane[positions[index]];
    return { ...cluster, positions, multipliers };
  }

  /** A 0, or a word that is no integer, ends the list. */
  private readZoneNumbers(line: Line, item: string): number[] {
    const numbers: number[] = [];
    while (/^[+-]?0*[1-9]\d{0,9}$/.test(line.peek())) numbers.push(line.integer("IZ"));
    if (numbers.length === 0) throw line.error(`expected a zone number other than 0 for ${item} in ${line.excerpt}`);
    if (numbers.length > MOST_ZONES) {
      throw line.error(
        `${item} lists ${numbers.length} zones, but MODFLOW reads ${MOST_ZONES}: make two clusters of it`,
      );
    }
    if (new Set(numbers).size < numbers.length) {
      this.context.note(line.place, `${item} lists a zone twice, so the zone counts twice, as in MODFLOW`);
    }
    return numbers;
  }
}

export function addCluster(plane: Float64Array, { positions, multipliers }: Cluster, value: number): void {
  for (let index = 0; index < positions.length; index++) plane[positions[index]] += value * multipliers[index];
}
