import type { TimeStep } from "@adj/flow";
import { BudgetTally } from "@adj/simulation";
import { fullPrecision } from "./observation-files.js";

/** Flows that add up to one line of a budget. Lines with the same text and package are one. */
export interface BudgetLine {
  text: string;
  packageName?: string;
  flows: ArrayLike<number>;
}

/** The inflow and outflow of each term of a budget. It must see every time step, each with the same terms. */
export class BudgetSummary {
  private readonly byName = new Map<string, BudgetTally>();

  get terms(): BudgetTally[] {
    return [...this.byName.values()];
  }

  add(step: TimeStep, lines: BudgetLine[]): void {
    for (const term of this.byName.values()) term.startStep();
    for (const { text, packageName, flows } of lines) {
      const name = packageName ? `${text}(${packageName})` : text;
      if (!this.byName.has(name)) this.byName.set(name, new BudgetTally(text, packageName));
      this.byName.get(name)!.addAll(flows);
    }
    for (const term of this.byName.values()) term.endStep(step);
  }

  /** The step's row of a BUDGETCSV file, after the header if it is the first. */
  csv(step: TimeStep): Buffer {
    const [ins, outs] = [this.terms.map(({ rate }) => rate.in), this.terms.map(({ rate }) => rate.out)];
    const [totalIn, totalOut] = [ins, outs].map((rates) => rates.reduce((sum, rate) => sum + rate, 0));
    const percent = (200 * (totalIn - totalOut)) / (totalIn + totalOut) || 0;
    const rows = [[step.totalTime, ...ins, ...outs, totalIn, totalOut, percent].map(fullPrecision)];
    if (step.index === 0) {
      const names = ["IN", "OUT"].flatMap((side) => [...this.byName.keys()].map((name) => `${name}_${side}`));
      rows.unshift(["time", ...names, "TOTAL_IN", "TOTAL_OUT", "PERCENT_DIFFERENCE"]);
    }
    return Buffer.from(rows.map((row) => `${row.join(",")}\n`).join(""));
  }
}
