import { inputValues, withInput, type Model } from "@adj/flow";
import type { Parameter } from "./parameter.js";

/** The model as it is when a parameter takes another value. */
export function withParameterValue(model: Model, { value: present, parts }: Parameter, value: number): Model {
  const copies = new Set<Float64Array>();
  for (const part of parts) {
    if (part.only === "distributed") continue;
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
