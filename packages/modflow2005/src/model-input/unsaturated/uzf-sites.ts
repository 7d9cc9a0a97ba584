// The arrays that UZF reads once, and the columns that they make.
import { InputError } from "@adj/base";
import { isWet, NodeStatus, yieldInputOf, type Soils } from "@adj/flow";
import type { TextReader } from "@adj/fortran";
import type { Plane } from "../arrays.js";
import type { StressContext } from "../stresses/stress-package.js";
import type { UzfHeader } from "./uzf-header.js";

/** MODFLOW takes a smaller property for none. */
const NIL = 1e-15;

export interface UzfPlanes {
  bounds: Plane<Int32Array>;
  destinations?: Plane<Int32Array>;
  conductivity?: Plane;
  surfaceConductivity?: Plane;
  soil?: { exponent: Plane; saturated: Plane; residual?: Plane; initial?: Plane };
}

/** A place where UZF acts. */
export interface Site {
  position: number;
  /** The highest that it can feed. */
  node: number;
  /** The one that it feeds at the start, or -1. */
  firstNode: number;
  land: number;
  isRouted: boolean;
  conductivityNode: number;
  yieldNode: number;
}

export function readUzfPlanes(reader: TextReader, header: UzfHeader, { arrays, dis }: StressContext): UzfPlanes {
  const { options } = header;
  const reals = (item: string, isThere = true): Plane | undefined =>
    isThere ? arrays.reals(reader, item, dis.shape) : undefined;
  return {
    bounds: arrays.integers(reader, "IUZFBND", dis.shape),
    destinations: header.hasRunoff ? arrays.integers(reader, "IRUNBND", dis.shape) : undefined,
    conductivity: reals("VKS", header.givesConductivity),
    surfaceConductivity: reals("SURFK", options.has("SPECIFYSURFK")),
    soil: header.routes
      ? {
          exponent: reals("EPS")!,
          saturated: reals("THTS")!,
          residual: reals("THTR", options.has("SPECIFYTHTR")),
          initial: reals("THTI", options.has("SPECIFYTHTI") || !dis.periods[0].steady),
        }
      : undefined,
  };
}

export function findSites(header: UzfHeader, planes: UzfPlanes, context: StressContext): Site[] {
  const finder = new SiteFinder(header, planes, context);
  return [...planes.bounds.values.keys()].flatMap((position) => finder.siteAt(position) ?? []);
}

export const gathered = (sites: readonly Site[], { values }: Plane): Float64Array => {
  const picked = new Float64Array(sites.length);
  for (let n = 0; n < picked.length; n++) picked[n] = values[sites[n].position];
  return picked;
};

export function soilsOf(
  sites: readonly Site[],
  { exponent, saturated, residual, initial }: NonNullable<UzfPlanes["soil"]>,
): Soils {
  return {
    exponent: gathered(sites, exponent),
    saturated: gathered(sites, saturated),
    ...(residual
      ? { residual: gathered(sites, residual) }
      : { yieldNodes: Int32Array.from(sites, ({ yieldNode }) => yieldNode) }),
    ...(initial && { initial: gathered(sites, initial) }),
  };
}

class SiteFinder {
  constructor(
    private readonly header: UzfHeader,
    private readonly planes: UzfPlanes,
    private readonly context: StressContext,
  ) {}

  siteAt(position: number): Site | undefined {
    const { header, planes, context } = this;
    const { dis, numbering } = context;
    const { status, nodeOfCell } = numbering;
    const bound = planes.bounds.values[position];
    if (bound === 0) return undefined;
    const layer = Math.abs(bound) - 1;
    if (layer >= dis.shape.layers)
      throw this.error(planes.bounds, position, `there are only ${dis.shape.layers} layers`);
    const stack = dis.layers.map((_, level) => nodeOfCell[level * planes.bounds.values.length + position]);
    const highestWet = stack.find((node) => node >= 0 && isWet(status[node])) ?? -1;
    const variable = (node: number): number => (node >= 0 && status[node] === NodeStatus.Variable ? node : -1);
    const node = header.topOption <= 2 ? variable(stack[layer]) : (stack.find((node) => node >= 0) ?? -1);
    if (node < 0) return undefined;
    const firstNode = variable(header.topOption <= 2 ? node : header.topOption === 3 ? highestWet : stack[0]);
    const site: Site = {
      position,
      node,
      firstNode,
      land: dis.layers[header.topOption === 1 ? 0 : layer].top.values[position],
      isRouted: header.routes && bound > 0 && dis.transient,
      conductivityNode: header.givesConductivity || context.nameFile.entry("BCF6") ? -1 : firstNode,
      yieldNode: variable(highestWet),
    };
    return this.conducts(site) && (!planes.soil || bound < 0 || this.holdsWater(site, planes.soil)) ? site : undefined;
  }

  private conducts({ position, conductivityNode: node }: Site): boolean {
    if (this.planes.conductivity) return this.isPositive(this.planes.conductivity, position);
    if (node < 0) return true;
    this.checkConvertible(node, "its vertical conductivity");
    return this.context.aquifer.inputs.verticalConductivity![node] >= NIL || this.leaveOut("the vertical conductivity");
  }

  private holdsWater({ position, isRouted, yieldNode }: Site, soil: NonNullable<UzfPlanes["soil"]>): boolean {
    const { exponent, saturated, residual, initial } = soil;
    const needed = [saturated, exponent, ...(this.context.dis.periods[0].steady ? [] : [initial!])];
    if (!needed.every((plane) => this.isPositive(plane, position))) return false;
    if (!isRouted) return true;
    const most = saturated.values[position];
    if (most > 1) throw this.error(saturated, position, "a water content cannot be more than 1");
    if (exponent.values[position] <= 1) throw this.error(exponent, position, "it must be more than 1");
    if (residual && residual.values[position] >= most)
      throw this.error(residual, position, `it must be less than THTS, ${most}`);
    if (initial && initial.values[position] > most)
      throw this.error(initial, position, `it cannot be more than THTS, ${most}`);
    if (residual || yieldNode < 0) return true;
    const { nodes, units, inputs } = this.context.aquifer;
    if (!this.context.nameFile.entry("BCF6")) this.checkConvertible(yieldNode, "its specific yield");
    return (
      inputs[yieldInputOf(units[nodes.unit[yieldNode]].storage)]![yieldNode] >= NIL ||
      this.leaveOut("the specific yield")
    );
  }

  private checkConvertible(node: number, what: string): void {
    const { nodes, units } = this.context.aquifer;
    const layer = nodes.unit[node];
    if (units[layer].thickness === "full" || units[layer].thickness === "initial")
      throw this.header.line.error(`UZF needs ${what} from layer ${layer + 1}, so that layer must be convertible`);
  }

  private isPositive({ values, item, place }: Plane, position: number): boolean {
    return values[position] >= NIL || this.leaveOut(item, place);
  }

  private leaveOut(item: string, place = this.header.line.place): false {
    this.context.note(place, `UZF does not act where ${item} is 0 or less, as in MODFLOW`);
    return false;
  }

  private error({ values, item, place }: Plane<ArrayLike<number>>, position: number, reason: string): InputError {
    const { columns } = this.context.dis.shape;
    const where = `row ${Math.floor(position / columns) + 1}, column ${(position % columns) + 1}`;
    return new InputError(`${item} is ${values[position]} in ${where}, but ${reason}`, place);
  }
}
