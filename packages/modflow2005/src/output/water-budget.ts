import type { Model, TimeStep } from "@adj/flow";
import { formatNumber } from "@adj/fortran";
import type { ModelSettings } from "../model-input/index.js";
import type { BudgetTerm, SolvedStep } from "../model-input/package-report.js";
import { type BudgetPackage, FixedFaces, packagesOf, reportedTerms, stressesOf } from "./budget-terms.js";

/** Seconds in MODFLOW's time units 1 to 5: seconds, minutes, hours, days and years. */
const SECONDS = [1, 60, 3600, 86_400, 31_557_600];

class Term {
  readonly rate = { in: 0, out: 0 };
  readonly volume = { in: 0, out: 0 };

  constructor(readonly label: string) {}

  add(flow: number): void {
    if (flow > 0) this.rate.in += flow;
    else this.rate.out -= flow;
  }

  addAll(flows: Float64Array): void {
    for (let index = 0; index < flows.length; index++) this.add(flows[index]);
  }
}

/** The volumetric budget of the whole model. It must see every time step. */
export class WaterBudget {
  private readonly packages: BudgetPackage[];
  private readonly reported: BudgetTerm[];
  private readonly terms: Term[];
  private readonly fixedFaces: FixedFaces;

  constructor(
    private readonly model: Model,
    private readonly settings: ModelSettings,
  ) {
    this.fixedFaces = new FixedFaces(model);
    this.packages = packagesOf(settings);
    this.reported = reportedTerms(settings).filter(({ isOutsideBudget }) => !isOutsideBudget);
    this.terms = ["STORAGE", "CONSTANT HEAD", ...[...this.packages, ...this.reported].map(({ label }) => label)].map(
      (label) => new Term(label),
    );
  }

  add(solved: SolvedStep): void {
    const {
      step,
      state: { status },
      flows,
    } = solved;
    for (const { rate } of this.terms) rate.in = rate.out = 0;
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
    for (const { rate, volume } of this.terms) {
      volume.in += rate.in * step.length;
      volume.out += rate.out * step.length;
    }
  }

  /** In MODFLOW's layout, which other programs parse. */
  format(step: TimeStep): string {
    const total = (side: "in" | "out"): number[] =>
      (["volume", "rate"] as const).map((what) => this.terms.reduce((sum, term) => sum + term[what][side], 0));
    const row = (label: string, values: number[]): string =>
      `    ${values.map((value) => `${label.padStart(16)} =${amount(value)}`).join("      ")}`;
    const side = (name: "in" | "out"): string[] => {
      const title = `${name.toUpperCase()}:`;
      return [
        ...[title, "-".repeat(title.length)].map((text) => text.padStart(14) + text.padStart(41)),
        ...this.terms.map(({ label, volume, rate }) => row(label, [volume[name], rate[name]])),
        "",
        row(`TOTAL ${name.toUpperCase()}`, total(name)),
        "",
      ];
    };
    const [ins, outs] = [total("in"), total("out")];
    const differences = ins.map((value, index) => value - outs[index]);
    const percents = differences.map((value, index) => (200 * value) / (ins[index] + outs[index]) || 0);
    const [stepNumber, period] = [step.indexInPeriod + 1, step.period + 1];
    return [
      "",
      `  VOLUMETRIC BUDGET FOR ENTIRE MODEL AT END OF TIME STEP ${count(stepNumber, 4)}, STRESS PERIOD ${count(period, 3)}`,
      `  ${"-".repeat(78)}`,
      "",
      "     CUMULATIVE VOLUMES      L**3       RATES FOR THIS TIME STEP      L**3/T",
      "     ------------------                 ------------------------",
      "",
      ...side("in"),
      ...side("out"),
      row("IN - OUT", differences),
      "",
      ` ${percents.map((value) => `PERCENT DISCREPANCY =${formatNumber(value, "F15.2")}`).join("     ")}`,
      "",
      `         TIME SUMMARY AT END OF TIME STEP ${count(stepNumber, 4)} IN STRESS PERIOD ${count(period, 4)}`,
      ...this.times(step),
      "",
    ].join("\n");
  }

  private times({ length, periodTime, totalTime }: TimeStep): string[] {
    const unit = SECONDS[this.settings.timeUnit - 1];
    const labels = ["TIME STEP LENGTH", "STRESS PERIOD TIME", unit ? "TOTAL TIME" : "TOTAL SIMULATION TIME"];
    const lines = [length, periodTime, totalTime].map((time, index) =>
      unit
        ? labels[index].padStart(19) +
          SECONDS.map((seconds) => formatNumber((time * unit) / seconds, "1PG12.5")).join("")
        : `${labels[index].padStart(42)} =${formatNumber(time, "G15.6")}`,
    );
    const heading = [
      `${" ".repeat(20)}SECONDS     MINUTES      HOURS       DAYS        YEARS`,
      " ".repeat(20) + "-".repeat(59),
    ];
    return unit ? [...heading, ...lines] : lines;
  }
}

const count = (value: number, width: number): string => String(value).padStart(width);

function amount(value: number): string {
  const size = Math.abs(value);
  return formatNumber(value, size === 0 || (size >= 0.1 && size < 9.99999e10) ? "F17.4" : "1PE17.4");
}
