import type { TimeStep } from "@adj/flow";
import { formatNumber } from "@adj/fortran";
import { SECONDS } from "./time-units.js";

/** One line of a water budget. */
export class BudgetTally {
  readonly rate = { in: 0, out: 0 };
  readonly volume = { in: 0, out: 0 };

  /** @param remark Stands at the end of the line. */
  constructor(
    readonly label: string,
    readonly remark?: string,
  ) {}

  add(flow: number): void {
    if (flow > 0) this.rate.in += flow;
    else this.rate.out -= flow;
  }

  addAll(flows: ArrayLike<number>): void {
    for (let index = 0; index < flows.length; index++) this.add(flows[index]);
  }

  startStep(): void {
    this.rate.in = this.rate.out = 0;
  }

  endStep({ length }: TimeStep): void {
    this.volume.in += this.rate.in * length;
    this.volume.out += this.rate.out * length;
  }
}

/** In MODFLOW's layout, which other programs parse. They find it by the words before AT END OF, which are `title`. */
export function formatBudget(title: string, terms: readonly BudgetTally[], step: TimeStep, timeUnit: number): string {
  const total = (side: "in" | "out"): number[] =>
    (["volume", "rate"] as const).map((what) => terms.reduce((sum, term) => sum + term[what][side], 0));
  const row = (label: string, values: number[], remark?: string): string =>
    `    ${values.map((value) => `${label.padStart(16)} =${amount(value)}`).join("      ")}${remark ? `     ${remark}` : ""}`;
  const side = (name: "in" | "out"): string[] => {
    const heading = `${name.toUpperCase()}:`;
    return [
      ...[heading, "-".repeat(heading.length)].map((text) => text.padStart(14) + text.padStart(41)),
      ...terms.map(({ label, volume, rate, remark }) => row(label, [volume[name], rate[name]], remark)),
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
    `  ${title} AT END OF TIME STEP ${count(stepNumber, 4)}, STRESS PERIOD ${count(period, 3)}`,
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
    ...times(step, timeUnit),
    "",
  ].join("\n");
}

function times({ length, periodTime, totalTime }: TimeStep, timeUnit: number): string[] {
  const unit = SECONDS[timeUnit - 1];
  const labels = ["TIME STEP LENGTH", "STRESS PERIOD TIME", unit ? "TOTAL TIME" : "TOTAL SIMULATION TIME"];
  const lines = [length, periodTime, totalTime].map((time, index) =>
    unit
      ? labels[index].padStart(19) + SECONDS.map((seconds) => formatNumber((time * unit) / seconds, "1PG12.5")).join("")
      : `${labels[index].padStart(42)} =${formatNumber(time, "G15.6")}`,
  );
  const heading = [
    `${" ".repeat(20)}SECONDS     MINUTES      HOURS       DAYS        YEARS`,
    " ".repeat(20) + "-".repeat(59),
  ];
  return unit ? [...heading, ...lines] : lines;
}

const count = (value: number, width: number): string => String(value).padStart(width);

function amount(value: number): string {
  const size = Math.abs(value);
  return formatNumber(value, size === 0 || (size >= 0.1 && size < 9.99999e10) ? "F17.4" : "1PE17.4");
}
