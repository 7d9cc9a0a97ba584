// Type-checked and run against the installed package, without Node's own types.
import {
  assemble,
  backward,
  forward,
  InputError,
  jacobian,
  load,
  read,
  report,
  sensitivities,
  verify,
  write,
} from "adj";
import type { Adjoint, Jacobian, Model, Sensitivities, Solution, Verification } from "adj";

const model: Model = await (await load("model.nam")).withObservations("measurements.csv");
const solution: Solution = await forward(model.withValues({ K_SAND: 10 }), { solver: "direct" });
await write("library.lam", await backward(solution));
await write("library.npz", await sensitivities(solution));
solution.close();

const adjoint: Adjoint = await read("library.lam");
const result: Sensitivities = await assemble(adjoint, { lumpedOnly: true });
await report("library.html", result, { digits: 3 });
const { passed, summary }: Verification = await verify(model, { wrt: ["K_SAND"] });
if (!passed) throw new Error(summary);
const { values }: Jacobian = await jacobian(result);
console.log(values[0][0]);

// @ts-expect-error A model has to be solved first.
await backward(model).catch((error: unknown) => console.log(error instanceof InputError && error.exitStatus));
