import { Real, ZERO } from "../law/real.js";
import type { Model } from "../model.js";
import type { Column, Uptake } from "./column.js";
import { evenUptake, groundwaterShare, LEAST_DRYING, uptakeWithin } from "./evapotranspiration.js";
import type { StackTable } from "./table.js";
import { Field } from "./waves.js";

/** Roots leave a column with less water than this alone. */
const LEAST_STORED = 1e-4;
const PROBE_REACH = 1e-3;

/** The shape of each member of a stack, and the roots in it. `column` holds the member that is being recorded. */
export class StackCells {
  constructor(
    private readonly model: Model,
    private readonly table: StackTable,
    private readonly column: Column,
  ) {}

  topOf(member: number): number {
    return this.model.nodes.top[this.table.nodes[member]] - this.table.stacks.surfaceDepth[member] / 2;
  }

  thicknessAt(member: number, head: Real): Real {
    const top = this.topOf(member);
    if (head.value >= top) return ZERO;
    return head.max(this.model.nodes.bottom[this.table.nodes[member]]).negated().plus(top);
  }

  /** How far the roots reach under a member's top. */
  rootDepth(member: number, land: number): number {
    const deepest = Math.max(
      land - this.table.roots.extinctionDepth[member],
      this.model.nodes.bottom[this.table.nodes[member]],
    );
    return Math.max(0, this.topOf(member) - deepest);
  }

  uptakeOf(member: number, land: number, demand: Real): Uptake | undefined {
    const { extinctionContent, extinctionDepth, suction } = this.table.roots;
    const { column } = this;
    const depth = this.rootDepth(member, land);
    if (!extinctionContent || depth < 1e-7) return undefined;
    const { residual } = column.soil;
    const wilting =
      extinctionContent[member] - residual.value < 1e-6 ? residual.plus(1e-7) : Real.of(extinctionContent[member]);
    const whole = extinctionDepth[member] < 1e-7 ? depth : extinctionDepth[member];
    const rate = suction ? demand.times((suction.rootActivity[member] * depth) / whole) : demand;
    const draw = suction
      ? uptakeWithin(
          { depth, wilting },
          { airEntry: suction.airEntry[member], rootPressure: suction.rootPressure[member] },
          rate,
        )
      : evenUptake({ depth, wilting }, rate.over(whole));
    return (_, duration) =>
      (rate.value * duration) / whole < LEAST_DRYING || column.stored < LEAST_STORED ? ZERO : draw(column, duration);
  }

  groundwaterShare(member: number, head: Real, land: number): Real {
    const { fromGroundwater: law, extinctionDepth } = this.table.roots;
    const bottom = this.model.nodes.bottom[this.table.nodes[member]];
    const depth = extinctionDepth[member];
    if (!law || head.value < bottom || depth < 1e-6) return ZERO;
    return groundwaterShare(
      law,
      head.minus(land - depth),
      depth,
      law.isLinear ? this.topOf(member) - bottom : Infinity,
    );
  }

  /** The mean over a short stretch around a depth. */
  contentAt(member: number, depth: number): Real {
    const { waves, soil, thickness } = this.column;
    if (depth >= thickness) return Real.of(this.table.stacks.soils.saturated[member]);
    const [upper, lower] = [Real.of(depth - PROBE_REACH), waves.get(0, Field.Depth).min(depth + PROBE_REACH)];
    const stored = waves.storedBelow(upper, soil.residual).minus(waves.storedBelow(lower, soil.residual));
    return stored.over(lower.minus(upper)).plus(soil.residual);
  }
}

/** Of the vertical conductivity, at a height of the head above the floor of the hollows, in units of their depth. */
export function seepageShare(height: Real): Real {
  const x = height.value;
  if (x <= 0 || x >= 1) return height.max(0);
  return height.map(x ** 3 * (2 - x), x * x * (6 - 4 * x));
}
