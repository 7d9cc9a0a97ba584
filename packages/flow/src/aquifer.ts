import { groupBy, membersOf } from "./group-by.js";
import type { Model, StepFlows } from "./model.js";
import { StrataLateralFlow } from "./strata/lateral.js";
import { StrataStorage } from "./strata/storage.js";
import { strataOf } from "./strata/of-model.js";
import type { Strata } from "./strata/table.js";
import { StrataVerticalFlow } from "./strata/vertical.js";
import type { StressTable } from "./stress-tables.js";
import { barriersByFace } from "./terms/connections/barrier-lists.js";
import type { FaceLaw } from "./terms/connections/face-law.js";
import { GhostNodeFlow } from "./terms/connections/ghost-nodes.js";
import { LateralConnections } from "./terms/connections/lateral-connections.js";
import { MultiPointFlow } from "./terms/connections/multi-point-flow.js";
import { VerticalConnections } from "./terms/connections/vertical-connections.js";
import { LateralFlow } from "./terms/lateral-flow.js";
import { Storage } from "./terms/storage.js";
import type { Term } from "./terms/term.js";
import { VerticalFlow } from "./terms/vertical-flow.js";

/** True for a table that the aquifer's terms are built from, so that they are built anew when it comes or goes. */
export const changesAquifer = ({ connections }: Model, { kind }: StressTable): boolean =>
  kind === "property" || (kind === "barrier" && connections !== undefined);

/** The terms of the aquifer itself, for one set of node inputs. */
export class Aquifer {
  readonly lateral: LateralFlow | LateralConnections;
  readonly vertical: Term;
  /** Every term that moves water between cells. */
  readonly faces: Term[];
  private readonly laws: FaceLaw[] = [];
  private readonly strata?: Strata;
  private madeStorage?: Storage | StrataStorage;

  /** @param changes The step's tables that change the aquifer. */
  constructor(
    readonly model: Model,
    changes: readonly number[] = [],
  ) {
    const { connections, tables } = model;
    if (connections) {
      const barriers = barriersByFace(
        model,
        changes.filter((table) => tables[table].kind === "barrier"),
      );
      const vertical = (this.vertical = new VerticalConnections(model));
      const lateral = (this.lateral = new LateralConnections(model, barriers));
      const { length } = lateral.nodes;
      const runOf = (face: number): number => (face < length ? lateral.runOf(face) : vertical.runOf(face - length));
      if (connections.multiPoint) this.laws.push(new MultiPointFlow(model, barriers, runOf));
      if (connections.ghostNodes) this.laws.push(new GhostNodeFlow(model, lateral, vertical));
    } else {
      const strata = (this.strata = strataOf(model));
      this.lateral = strata ? new StrataLateralFlow(model, strata) : new LateralFlow(model);
      this.vertical = strata ? new StrataVerticalFlow(model, strata) : new VerticalFlow(model);
    }
    this.faces = [this.lateral, this.vertical, ...this.laws];
  }

  get storage(): Storage | StrataStorage {
    const { model, strata } = this;
    return (this.madeStorage ??= strata ? new StrataStorage(model, strata) : new Storage(model));
  }

  /** Visits the flows that add up to a face's. The lateral faces are numbered first, and then the vertical ones. */
  visitFace(face: number, visitor: (term: Term, flow: number) => void): void {
    const { length } = this.lateral.nodes;
    if (face < length) visitor(this.lateral, face);
    else visitor(this.vertical, face - length);
    for (const law of this.laws) {
      for (const flow of membersOf(groupBy(law.faces, length + this.vertical.nodes.length), face)) visitor(law, flow);
    }
  }

  /** As last evaluated. */
  flows(isSteady: boolean): Omit<StepFlows, "stresses"> {
    const [lateral, vertical] = [this.lateral, this.vertical].map(({ flows }) =>
      this.laws.length ? flows.slice() : flows,
    );
    for (const { faces, flows } of this.laws) {
      faces.forEach((face, flow) => {
        if (face < lateral.length) lateral[face] += flows[flow];
        else vertical[face - lateral.length] += flows[flow];
      });
    }
    if (isSteady) return { lateral, vertical, storage: new Float64Array(this.model.nodes.count) };
    return { lateral, vertical, storage: this.storage.flows, drained: this.storage.drained };
  }
}
