import type { Warn } from "@adj/base";
import { describeStep, type TimeStep } from "@adj/flow";

/** The guide's section 5.1, in percent. */
const NOTED_IN_LISTING = 1e-6;
const WARNED_OF = 1e-4;

/** Watches how well the adjoint equations balance. */
export class DiscrepancyWatch {
  private largest?: { percent: number; step: TimeStep };

  constructor(
    private readonly warn: Warn,
    private readonly note?: (text: string) => void,
  ) {}

  step(step: TimeStep, residual: number): void {
    const percent = 100 * residual;
    if (!this.largest || percent > this.largest.percent) this.largest = { percent, step };
    if (percent > NOTED_IN_LISTING) this.note?.(`WARNING - RATE DISCREPANCY of ${describe(percent, step)}`);
  }

  end(): void {
    if (!this.largest) return;
    const text = `the largest rate discrepancy of the adjoint states is ${describe(this.largest.percent, this.largest.step)}`;
    if (this.largest.percent > WARNED_OF) this.warn(text);
    else this.note?.(text);
  }
}

const describe = (percent: number, step: TimeStep): string =>
  `${percent.toExponential(2)} percent, in ${describeStep(step)}`;
