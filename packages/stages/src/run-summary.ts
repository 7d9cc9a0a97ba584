import { counted } from "@adj/base";
import {
  CompositeSensitivities,
  misfitOf,
  scaledSensitivity,
  type RowWriter,
  type SensitivityHeader,
  type SensitivityRow,
} from "@adj/formats";

const SHOWN = 3;

const short = (value: number): string => String(Number(value.toPrecision(4)));

/** Watches the rows go by, to say in a few lines what a run found. */
export class RunSummary implements RowWriter {
  private readonly composite: CompositeSensitivities;
  private gradient?: number[];
  private rows = 0;

  constructor(private readonly header: SensitivityHeader) {
    this.composite = new CompositeSensitivities(header.lumped);
  }

  async row({ lumped }: SensitivityRow): Promise<void> {
    const { gradient, observations, lumped: parameters } = this.header;
    if (!gradient) return this.composite.add(observations[this.rows++], lumped);
    this.gradient = parameters.map((parameter, n) => scaledSensitivity(lumped[n], { number: 1, name: "" }, parameter));
  }

  async end(): Promise<void> {}

  lines(): string[] {
    const { observations, lumped, distributed, gradient } = this.header;
    const values = this.gradient ?? this.composite.values;
    const ranked = lumped
      .map(({ name }, n) => ({ name, value: values[n] }))
      .sort((a, b) => Math.abs(b.value) - Math.abs(a.value))
      .map(({ name, value }) => `${name} ${short(value)}`);
    const least = ranked.slice(SHOWN).slice(-SHOWN).reverse();
    return [
      `${gradient ? "Gradient over" : "Jacobian of"} ${counted(observations.length, "observation")} to ` +
        `${counted(lumped.length, "parameter")}${distributed.length ? `, ${distributed.length} also cell by cell` : ""}.`,
      this.fit(),
      gradient ? "Gradient times the parameter's value:" : "Composite scaled sensitivities:",
      `  most sensitive:  ${ranked.slice(0, SHOWN).join(", ")}`,
      ...(least.length ? [`  least sensitive: ${least.join(", ")}`] : []),
    ];
  }

  private fit(): string {
    const misfits = this.header.observations.flatMap((observation) => {
      const misfit = observation.dry ? undefined : misfitOf(observation);
      return misfit === undefined
        ? []
        : [{ name: observation.name, misfit, square: (observation.weight ?? 1) * misfit ** 2 }];
    });
    if (!misfits.length) return "Fit: no observed values.";
    const sum = misfits.reduce((total, { square }) => total + square, 0);
    const worst = misfits.reduce((largest, entry) => (entry.square > largest.square ? entry : largest));
    return (
      `Fit: weighted sum of squared misfits ${short(sum)} over ${counted(misfits.length, "observation")}; ` +
      `the worst is ${worst.name} (observed - simulated = ${short(worst.misfit)}).`
    );
  }
}
