import { sensitivities } from "./differentiate.js";
import { insideOf } from "./handles.js";
import type { ForwardOptions, JacobianOptions } from "./option-types.js";
import { checkOptions, FORWARD, JACOBIAN } from "./options.js";
import { forward } from "./forward.js";
import type { Jacobian, Model, Sensitivities, Solution } from "./types.js";

/** Collects the lumped sensitivities, after computing whatever that takes. */
export function jacobian(model: Model, options?: JacobianOptions & ForwardOptions): Promise<Jacobian>;
export function jacobian(solution: Solution, options?: JacobianOptions): Promise<Jacobian>;
export function jacobian(sensitivities: Sensitivities): Promise<Jacobian>;
export async function jacobian(
  source: Model | Solution | Sensitivities,
  options: JacobianOptions & ForwardOptions = {},
): Promise<Jacobian> {
  insideOf(source, "model", "fwd", "sens");
  if (source.kind === "model") {
    checkOptions(options, JACOBIAN, FORWARD);
    const { threads, memory, solver, follow, ...rest } = options;
    const solution = await forward(source, { threads, memory, solver, follow });
    return jacobian(solution, rest).finally(() => solution.close());
  }
  if (source.kind === "fwd") {
    checkOptions(options, JACOBIAN);
    return jacobian(await sensitivities(source, { ...options, lumpedOnly: true }));
  }
  checkOptions(options);
  const values: Float64Array[] = [];
  for await (const { lumped } of (await insideOf(source, "sens").open()).rows) values.push(lumped.slice());
  const { observations, parameters, objective } = source;
  return { observations, parameters, objective, values };
}
