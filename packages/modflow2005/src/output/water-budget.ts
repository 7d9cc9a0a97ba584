import type { Model, TimeStep } from "@adj/flow";
import { BudgetTally, formatBudget } from "@adj/simulation";
import type { ModelSettings } from "../model-input/index.js";
import type { BudgetTerm, SolvedStep } from "../model-input/package-report.js";
import { type BudgetPackage, FixedFaces, packagesOf, reportedTerms, stressesOf } from "./budget-terms.js";

/** The volumetric budget of the whole model. It must see every time step. */
export class WaterBudget {
  private readonly packages: BudgetPackage[];
  private readonly reported: BudgetTerm[];
  private readonly terms: BudgetTally[];
  private readonly fixedFaces: FixedFaces;

  constructor(
    private readonly model: Model,
    private readonly settings: ModelSettings,
  ) {
    this.fixedFaces = new FixedFaces(model);
    this.packages = packagesOf(settings);
    this.reported = reportedTerms(settings).filter(({ isOutsideBudget }) => !isOutsideBudget);
    this.terms = ["STORAGE", "CONSTANT HEAD", ...[...this.packages, ...this.reported].map(({ label }) => label)].map(
      (label) => new BudgetTally(label),
    );
  }

  add(solved: SolvedStep): void {
    const {
      step,
      state: { status },
      flows,
    } = solved;
    for (const term of this.terms) term.startStep();
    const [storage, fixed, ...stresses] = this.terms;
    if (!step.steady) storage.addAll(flows.storage);
    this.fixedFaces.visit(status, flows, (_node, outflow, toFixed) => {
      if (!toFixed) fixed.add(outflow);
    });
    this.reported.forEach((source, index) => {
      for (const part of source.flows(solved)) stresses[this.packages.length + index].addAll(part.flows);
    });
    this.packages.forEach((stress, index) => {
      const term = stresses[index];
      for (const part of stressesOf(stress, this.model, flows)) {
        term.addAll(part.flows);
        if (part.returned) term.addAll(part.returned);
      }
    });
    for (const term of this.terms) term.endStep(step);
  }

  format(step: TimeStep): string {
    return formatBudget("VOLUMETRIC BUDGET FOR ENTIRE MODEL", this.terms, step, this.settings.timeUnit);
  }
}
