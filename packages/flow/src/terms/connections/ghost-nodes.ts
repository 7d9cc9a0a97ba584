import type { GhostNodes } from "../../face-rules.js";
import { Real } from "../../law/real.js";
import type { Recorder } from "../../law/recorder.js";
import { isWet, type Model } from "../../model.js";
import type { Link } from "../term.js";
import type { ConnectionFlow } from "./connection-flow.js";
import { FaceLaw } from "./face-law.js";

/** What a face carries on top of its two-point flow, where the head at one end is that of a ghost node beside the cell's centre. */
export class GhostNodeFlow extends FaceLaw {
  private readonly ghosts: GhostNodes;
  private readonly each: number;

  constructor(
    model: Model,
    private readonly lateral: ConnectionFlow,
    private readonly vertical: ConnectionFlow,
  ) {
    const ghosts = model.connections!.ghostNodes!;
    super(model, ghosts.faces);
    this.ghosts = ghosts;
    this.each = ghosts.contributors.length / ghosts.faces.length;
  }

  links(link: Link): void {
    this.ghosts.contributors.forEach((contributor, at) => {
      const ghost = Math.floor(at / this.each);
      link(this.nodes[ghost], contributor);
      link(this.others![ghost], contributor);
    });
  }

  protected record(ghost: number, at: Recorder<"flow">): void {
    const { faces, nodes, contributors, shares } = this.ghosts;
    const { status } = at.conditions;
    if (!isWet(status[this.nodes[ghost]]) || !isWet(status[this.others![ghost]])) return;
    const head = at.unknown(nodes[ghost]);
    let rise = Real.of(0);
    for (let n = ghost * this.each; n < (ghost + 1) * this.each; n++) {
      if (contributors[n] < 0 || !isWet(status[contributors[n]])) continue;
      rise = rise.plus(at.unknown(contributors[n]).minus(head).times(shares[n]));
    }
    const vertical = faces[ghost] - this.lateral.nodes.length;
    const conductance =
      vertical < 0 ? this.lateral.recordConductance(faces[ghost], at) : this.vertical.recordConductance(vertical, at);
    at.set("flow", ghost, conductance.times(nodes[ghost] === this.others![ghost] ? rise : rise.negated()));
  }
}
