import { inputValues, withInput, type Model } from "@adj/flow";
import { countsIn, type Parameter, type ParameterPart } from "./parameter.js";

/** The model as it is when a parameter takes another value. */
export function withParameterValue(model: Model, { value: present, parts }: Parameter, value: number): Model {
  const copies = new Set<Float64Array>();
  for (const part of parts) {
    if (part.only === "distributed") continue;
    if (part.periods) {
      model = withChangeInPeriods(model, part, value - present);
      continue;
    }
    let values = inputValues(model, part)!;
    if (!copies.has(values)) {
      copies.add((values = values.slice()));
      model = withInput(model, part, values);
    }
    const { entries, multipliers } = part;
    for (let n = 0; n < entries.length; n++) values[entries[n]] += (value - present) * multipliers[n];
  }
  return model;
}

function withChangeInPeriods(model: Model, part: ParameterPart, change: number): Model {
  const { entries, multipliers, input } = part;
  const periods = model.periods.map((period, index) => {
    if (!countsIn(part, index)) return period;
    const table = period.standIns?.[part.table!] ?? model.tables[part.table!];
    const values = (table.inputs as Record<string, Float64Array>)[input].slice();
    for (let n = 0; n < entries.length; n++) values[entries[n]] += change * multipliers[n];
    const standIn = { ...table, inputs: { ...table.inputs, [input]: values } } as typeof table;
    return { ...period, standIns: { ...period.standIns, [part.table!]: standIn } };
  });
  return { ...model, periods };
}
