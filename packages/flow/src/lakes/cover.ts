import { isWet, tablesAt, type Model } from "../model.js";
import type { EvapotranspirationTable, RechargeTable } from "../stress-tables.js";
import type { Conditions } from "../terms/term.js";
import { Contact, LakeStatus, type LakeTable } from "./table.js";

/** Finds the nodes that lie under water, where the stresses of the land surface stop. */
export class LakeCover {
  private readonly covered: Uint8Array;

  private constructor(private readonly model: Model) {
    this.covered = new Uint8Array(model.nodes.count);
  }

  /** Undefined for a model without lakes. */
  static of(model: Model): LakeCover | undefined {
    return model.features?.some(({ kind }) => kind === "lake") ? new LakeCover(model) : undefined;
  }

  /** 1 for each node that a lake's floor rests on and that the stage is above. It holds until the next call. */
  flooded({ step, heads }: Conditions): Uint8Array {
    this.covered.fill(0);
    for (const table of this.tablesIn(step)) this.visit(table, heads, (node) => (this.covered[node] = 1));
    return this.covered;
  }

  /** 1 for each node where the lakes stop a stress. It holds until the next call. */
  sheltered(
    { step, heads, status, previous }: Conditions,
    stress: RechargeTable | EvapotranspirationTable,
  ): Uint8Array {
    const descends = stress.highestWet && stress.kind !== "segmented-evapotranspiration";
    const { covered } = this;
    const { nextBelow } = this.model.nodes;
    const shelter = (node: number): void => {
      while (node >= 0 && !isWet(status[node])) node = nextBelow[node];
      if (node >= 0) covered[node] = 1;
    };
    covered.fill(0);
    for (const table of this.tablesIn(step)) {
      if (table.rules.covers === "all") this.visit(table, heads, shelter, true);
      else if (descends) this.visit(table, step.steady ? heads : previous.heads, shelter);
    }
    return covered;
  }

  private tablesIn(step: Conditions["step"]): LakeTable[] {
    return tablesAt(this.model, step)
      .map((index) => this.model.tables[index])
      .filter((table) => table.kind === "lake");
  }

  private visit(
    { feature, nodes, members, bed, status }: LakeTable,
    levels: Float64Array,
    visitor: (node: number) => void,
    inactiveCovers = false,
  ): void {
    const { unknowns } = this.model.features![feature];
    const stage = unknowns.end ?? unknowns.stage;
    nodes.forEach((node, entry) => {
      if (node < 0 || bed.contact[entry] !== Contact.Floor) return;
      const lake = members[entry];
      const isOver =
        status[lake] === LakeStatus.Inactive ? inactiveCovers : levels[stage + lake] > this.model.nodes.top[node];
      if (isOver) visitor(node);
    });
  }
}
