import { Real } from "../law/real.js";
import type { Recorder } from "../law/recorder.js";
import { findRoot } from "../law/roots.js";
import { NodeStatus, type Model } from "../model.js";
import { followsHead } from "../terms/thickness.js";
import { verticalConductivity, wellCell, type WellCell } from "./cell-transmissivity.js";
import { convergenceLoss } from "./penetration.js";
import { effectiveRadius, radialResistance, skinResistance, type OpenScreen } from "./screen.js";
import { Loss, type CellScreens } from "./tables.js";

/** A cell that is open over more than this share counts as fully penetrated. */
const NEARLY_ALL = 0.99;

/** One of the parallel ways into a well: `share / (resistance + nonlinearLoss × |flow| ^ (power - 1))`. */
interface Path {
  share: Real;
  resistance: Real;
  nonlinearLoss: number;
  power: number;
}

/** A screen whose conductance follows the saturated thickness of its cell. */
export class CellScreen implements OpenScreen {
  readonly seeps = true;
  readonly bottom: number;
  private readonly paths: Path[] = [];
  /** In series with the paths. */
  private convergence = Real.of(0);
  /** The conductance at small flows. */
  private linear = Real.of(0);
  private readonly head: Real;

  private constructor(
    private readonly model: Model,
    private readonly screens: CellScreens,
    private readonly at: Recorder<string>,
    readonly entry: number,
    private readonly node: number,
  ) {
    this.bottom = model.nodes.bottom[node];
    this.head = at.unknown(node);
  }

  /** Undefined where it passes no water, as in a cell that is dry, empty or fixed. */
  static open(
    model: Model,
    screens: CellScreens,
    at: Recorder<string>,
    entry: number,
    node: number,
  ): OpenScreen | undefined {
    const { status, heads } = at.conditions;
    if (status[node] !== NodeStatus.Variable || heads[node] <= model.nodes.bottom[node]) return undefined;
    const screen = new CellScreen(model, screens, at, entry, node);
    screen.findPaths();
    return screen.paths.length ? screen : undefined;
  }

  conductance(): Real {
    return this.linear;
  }

  flow(level: Real, seeps: boolean): Real {
    const difference = (seeps ? level.max(this.bottom) : level).minus(this.head);
    const linear = this.linear.times(difference);
    if (linear.value === 0 || this.paths.every(({ nonlinearLoss }) => nonlinearLoss === 0)) return linear;
    const miss = (flow: Real): Real => flow.minus(this.conductanceAt(flow.abs()).times(difference));
    return this.at.root(
      miss,
      findRoot((flow) => miss(Real.of(flow)).value, 0, linear.value),
    );
  }

  flowAtLimit(limit: number): Real {
    return this.flow(Real.of(limit), true);
  }

  private conductanceAt(flow: Real): Real {
    let sum = Real.of(0);
    for (const { share, resistance, nonlinearLoss, power } of this.paths) {
      sum = sum.plus(
        share.over(nonlinearLoss ? resistance.plus(flow.pow(power - 1).times(nonlinearLoss)) : resistance),
      );
    }
    return sum.over(sum.times(this.convergence).plus(1));
  }

  private findPaths(): void {
    const { model, screens, at, entry, node } = this;
    const head = at.conditions.lagged ? Real.of(this.head.value) : this.head;
    const cell = wellCell(model, at, node, head, screens.faces?.subarray(4 * entry, 4 * entry + 4));
    const { top, bottom, conductance } = screens.openings;
    const last = screens.firstOpening[entry + 1] - 1;
    const stretch = screens.byElevation[entry] ? undefined : this.givenStretch();
    let open = Real.of(0);
    for (let opening = screens.firstOpening[entry]; opening <= last; opening++) {
      const length = screens.byElevation[entry]
        ? cell.top.min(top[opening]).minus(Math.max(bottom[opening], this.bottom))
        : (stretch?.top.minus(stretch.bottom) ?? cell.thickness);
      if (length.value <= 0) continue;
      open = open.plus(length);
      // MODFLOW weights each given conductance by its share of the open length so far.
      if (screens.losses[entry] === Loss.Given) this.addPath(length.over(open).times(conductance[opening]), Real.of(1));
      else if (cell.transmissivity.value > 0) this.addLosses(opening, length.over(cell.thickness), cell);
    }
    if (this.paths.length === 0) return;
    if (stretch) this.addConvergence(cell, stretch.top, stretch.bottom);
    else if (screens.converges[entry] && open.value <= NEARLY_ALL * cell.thickness.value)
      this.addConvergence(cell, Real.of(top[last]), Real.of(bottom[last]));
    this.linear = this.conductanceAt(Real.of(0));
  }

  /** A screen given as a share lies in the middle of a confined cell, and at the bottom of a water-table cell. */
  private givenStretch(): { top: Real; bottom: Real } | undefined {
    const { model, screens, at, entry, node, bottom } = this;
    const share = screens.penetrations[entry];
    if (!screens.converges[entry] || share >= 1) return undefined;
    const { nodes, units } = model;
    if (followsHead(units[nodes.unit[node]])) {
      const saturated = at.nodeInput("initialHead", node).min(nodes.top[node]).minus(bottom);
      return { top: saturated.times(share).plus(bottom), bottom: Real.of(bottom) };
    }
    const margin = ((nodes.top[node] - bottom) * (1 - share)) / 2;
    return { top: Real.of(nodes.top[node] - margin), bottom: Real.of(bottom + margin) };
  }

  private addLosses(opening: number, share: Real, { transmissivity, anisotropy, thickness }: WellCell): void {
    const { losses, lengths, widths, openings } = this.screens;
    const { entry } = this;
    const radius = openings.radius[opening];
    if (radius === 0) return this.addPath(share.times(transmissivity), Real.of(1));
    const outer = effectiveRadius(lengths[entry], widths[entry], anisotropy);
    if (outer.value < radius) return;
    let resistance = radialResistance(outer, radius, transmissivity).plus(openings.linearLoss[opening]);
    const skin = losses[entry] === Loss.Skin ? this.at.input("skinConductivity", opening).times(thickness) : undefined;
    if (skin?.value)
      resistance = resistance.plus(skinResistance(openings.skinRadius[opening], radius, skin, transmissivity));
    this.addPath(share, resistance, openings.nonlinearLoss[opening], openings.power[opening]);
  }

  private addPath(share: Real, resistance: Real, nonlinearLoss = 0, power = 1): void {
    if (share.value > 0 && resistance.value > 0) this.paths.push({ share, resistance, nonlinearLoss, power });
  }

  private addConvergence(cell: WellCell, top: Real, bottom: Real): void {
    const { model, screens, at, entry, node } = this;
    const { thickness, transmissivity } = cell;
    const radius = screens.openings.radius[screens.firstOpening[entry + 1] - 1];
    const [upper, lower] = [top, bottom].map((elevation) => cell.top.minus(elevation).max(0).over(thickness));
    // Cells that are joined by leakances have no vertical conductivity, and count as isotropic.
    const ratio = model.inputs.leakance
      ? 1
      : verticalConductivity(model, at, node).times(thickness).over(transmissivity);
    const slenderness = Real.of(ratio).sqrt().times(radius).over(thickness);
    if (!(slenderness.value > 0 && slenderness.value < Infinity) || lower.value <= upper.value) return;
    this.convergence = convergenceLoss(slenderness, upper, lower).over(transmissivity.times(4 * Math.PI));
  }
}
