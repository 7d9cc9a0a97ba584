import { InputError } from "@adj/base";
import { chooseParameters } from "../assemble.js";
import { verifyJob } from "../verdicts.js";
import { forVerification } from "../verify.js";
import { columnsOf, jobOf } from "./choices.js";
import { insideOf } from "./handles.js";
import type { VerifyOptions } from "./option-types.js";
import { checkOptions, FORWARD, VERIFY } from "./options.js";
import { solve } from "./solve.js";
import type { Model, Verification } from "./types.js";

/** Tests the derivatives against differences of the model's own runs, as `adj verify` does. A fault does not throw. */
export async function verify(model: Model, options: VerifyOptions = {}): Promise<Verification> {
  const inside = insideOf(model, "model");
  checkOptions(options, FORWARD, VERIFY);
  const { cells, sensitivities, threads, memory, solver, follow } = options;
  if (cells && sensitivities) throw new InputError("give the option cells or sensitivities, but not both");
  const given = sensitivities && insideOf(sensitivities, "sens");
  const gradient = options.gradient ?? sensitivities?.objective !== undefined;
  const simulation = forVerification(inside.simulation);
  const selection = chooseParameters(simulation, columnsOf(options, inside).read(simulation), {}, inside.warn);

  const solution = await solve({ ...inside, simulation }, { threads, memory, solver, follow });
  let claimed;
  try {
    const { job } = await jobOf(solution, { ...options, gradient });
    claimed = await given?.open();
    return await verifyJob(job, selection, { cells, claimed });
  } finally {
    await claimed?.release?.();
    solution.close();
  }
}
