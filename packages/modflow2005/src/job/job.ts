import type { Parameter } from "@adj/adjoint";
import { InputError, type Place, suggestion } from "@adj/base";
import { nameKey, isLogarithmicType, type Job } from "@adj/simulation";
import type { AdjFile } from "./adj-file.js";
import type { SenParameter } from "./sen-file.js";

/** An ADJ file decides the job; without one, a SEN file chooses the parameters. */
export function jobOf(adj: AdjFile | undefined, sen: SenParameter[] | undefined): Job {
  if (!adj) {
    const marked = sen?.filter(({ marked }) => marked).map(({ name }) => ({ name, logarithmic: false }));
    return { ...(marked && { parameters: marked }), gradient: false, byLocation: false };
  }
  const job: Job = {
    parameters: adj.parameters.map(({ name, logarithmic }) => ({ name, logarithmic })),
    distributed: adj.distributed,
    gradient: adj.operation === 2,
    byLocation: adj.operation === 1 && adj.option > 0,
  };
  if (adj.transport) {
    const { maxMeasurements, locations, velsens } = adj.transport;
    job.transport = { maxMeasurements, locations: locations.written, velsens: velsens.written };
  }
  return job;
}

/** What is wrong with a file's list of parameters. `complete` says that every package of the model was read. */
export function parameterProblems(
  listed: { name: string; logarithmic?: boolean; at: Place }[],
  parameters: Parameter[],
  complete: boolean,
): InputError[] {
  const defined = new Map(parameters.map((parameter) => [nameKey(parameter.name), parameter]));
  const lines = new Map<string, number | undefined>();
  return listed.flatMap(({ name, logarithmic, at }) => {
    const key = nameKey(name);
    if (lines.has(key)) return new InputError(`parameter ${name} is already listed on line ${lines.get(key)}`, at);
    lines.set(key, at.line);
    const parameter = defined.get(key);
    if (!parameter) {
      if (!complete) return [];
      const hint = suggestion(
        name,
        parameters.map((other) => other.name),
      );
      return new InputError(`no package defines the parameter ${name}.${hint}`, at);
    }
    if ((logarithmic || isLogarithmicType(parameter)) && parameter.value <= 0) {
      return new InputError(`${name} has the value ${parameter.value}, which has no logarithm`, at);
    }
    return [];
  });
}
