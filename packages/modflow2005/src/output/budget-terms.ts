import { indicesWhere } from "@adj/base";
import { isSameStatus, type Model, NodeStatus, type StepFlows, type StressFlows, type StressTable } from "@adj/flow";
import type { ModelSettings } from "../model-input/index.js";
import type { BudgetTerm } from "../model-input/package-report.js";

/** A stress package as MODFLOW's budget names it. */
export interface BudgetPackage {
  type: string;
  kind: StressTable["kind"];
  label: string;
  areal?: boolean;
}

/** In the order of MODFLOW's budget. */
const PACKAGES: BudgetPackage[] = [
  { type: "WEL", kind: "well", label: "WELLS" },
  { type: "DRN", kind: "drain", label: "DRAINS" },
  { type: "RIV", kind: "river", label: "RIVER LEAKAGE" },
  { type: "EVT", kind: "evapotranspiration", label: "ET", areal: true },
  { type: "GHB", kind: "general-head", label: "HEAD DEP BOUNDS" },
  { type: "RCH", kind: "recharge", label: "RECHARGE", areal: true },
  { type: "ETS", kind: "segmented-evapotranspiration", label: "ET SEGMENTS", areal: true },
  { type: "DRT", kind: "return-drain", label: "DRAINS (DRT)" },
];

export const packagesOf = ({ budgetUnits }: ModelSettings): BudgetPackage[] =>
  PACKAGES.filter(({ type }) => type in budgetUnits);

/** Those of packages with laws of their own, which follow the others. */
export const reportedTerms = ({ reports }: ModelSettings): BudgetTerm[] => reports.flatMap(({ budget = [] }) => budget);

export const stressesOf = ({ kind }: BudgetPackage, model: Model, flows: StepFlows): StressFlows[] =>
  flows.stresses.filter(({ table }) => model.tables[table].kind === kind);

/** The faces of fixed nodes, which are looked for again only when the status of a node has changed. */
export class FixedFaces {
  private status?: Uint8Array;
  private kinds: { kind: "lateral" | "vertical"; from: Int32Array; to: Int32Array; faces: Int32Array }[] = [];

  constructor(private readonly model: Model) {}

  /** Visits each with the flow out of its fixed node. A face between two is visited for both. */
  visit(status: Uint8Array, flows: StepFlows, visit: (node: number, outflow: number, toFixed: boolean) => void): void {
    const isFixed = (node: number): boolean => status[node] === NodeStatus.Fixed;
    if (!isSameStatus(this.status, status)) {
      const { lateral, vertical } = this.model;
      this.status = status.slice();
      const kinds = [
        ["lateral", lateral.from, lateral.to],
        ["vertical", vertical.upper, vertical.lower],
      ] as const;
      this.kinds = (status.includes(NodeStatus.Fixed) ? kinds : []).map(([kind, from, to]) => ({
        kind,
        from,
        to,
        faces: indicesWhere(from.length, (face) => isFixed(from[face]) || isFixed(to[face])),
      }));
    }
    for (const { kind, from, to, faces } of this.kinds) {
      for (const face of faces) {
        if (isFixed(from[face])) visit(from[face], flows[kind][face], isFixed(to[face]));
        if (isFixed(to[face])) visit(to[face], -flows[kind][face], isFixed(from[face]));
      }
    }
  }
}
