import { Columns, countsIn, type Parameter, type ParameterSelection } from "@adj/adjoint";
import { InputError } from "@adj/base";
import { describeStep, tablesAt, timeSteps, type Model, type TimeStep } from "@adj/flow";

/** A table of infiltration, in one step. */
interface Listing {
  step: TimeStep;
  table: number;
}

/** The layout of a row of sensitivities, unless a parameter has none that can be told. */
export function columnsOf(model: Model, selection: ParameterSelection): Columns {
  const infiltrates = ({ parts }: Parameter): boolean => parts.some(({ input }) => input === "infiltration");
  const parameters = selection.lumped.map(({ parameter }) => parameter).filter(infiltrates);
  for (const [before, after] of parameters.length ? changesOfListing(model) : []) {
    const split = parameters.find((parameter) => splitsEqualRates(model, parameter, before, after));
    if (!split) continue;
    throw new InputError(
      `${split.name} changes UZF's infiltration from ${describeStep(after.step)} on, and not alike before, but the ` +
        "two rates are equal. No wave starts there that could carry the derivative: take both periods together, or " +
        "make their rates differ a little",
    );
  }
  return new Columns(selection);
}

/** Where a package that routes waves goes from one period or table to the next. */
function* changesOfListing(model: Model): Generator<[Listing, Listing]> {
  const last = new Map<number, Listing>();
  for (const step of timeSteps(model.periods)) {
    for (const table of tablesAt(model, step)) {
      const zone = model.tables[table];
      if (zone.kind !== "unsaturated-stacks" && zone.kind !== "unsaturated-columns") continue;
      const before = last.get(zone.feature);
      last.set(zone.feature, { step, table });
      if (!before || step.steady || (before.table === table && before.step.period === step.period)) continue;
      const startsAfresh =
        before.step.steady && (zone.kind === "unsaturated-stacks" || zone.rules.afterSteady === "initial");
      if (!startsAfresh) yield [before, { step, table }];
    }
  }
}

function splitsEqualRates({ tables }: Model, { parts }: Parameter, before: Listing, after: Listing): boolean {
  const ratesOf = ({ table }: Listing): Float64Array =>
    (tables[table].inputs as { infiltration: Float64Array }).infiltration;
  const [earlier, later, zone] = [ratesOf(before), ratesOf(after), tables[after.table]];
  const routed = zone.kind === "unsaturated-columns" ? zone.columns.routed : undefined;
  const [first, second] = [before, after].map(({ step, table }) => {
    const slopes = new Map<number, number>();
    for (const part of parts) {
      if (part.table !== table || part.input !== "infiltration" || !countsIn(part, step.period)) continue;
      const { entries, multipliers } = part;
      entries.forEach((entry, n) => {
        if (earlier[entry] === later[entry] && later[entry] > 0 && routed?.[entry] !== 0)
          slopes.set(entry, (slopes.get(entry) ?? 0) + multipliers[n]);
      });
    }
    return slopes;
  });
  return [...first.keys(), ...second.keys()].some((entry) => {
    const [a, b] = [first.get(entry) ?? 0, second.get(entry) ?? 0];
    return Math.abs(a - b) > 1e-6 * Math.abs(a + b);
  });
}
