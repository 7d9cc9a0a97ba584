import { dirname, join } from "node:path";
import { forward, jacobian, load } from "adj";
import { files } from "../packages/formats/test/_sensitivities.js";

/** A model from the texts of its files, with rows of `--obs` that have the columns of `heading`. */
export async function modelOf(t, contents, rows = [], heading = "name,type,id,layer,row,column,time") {
  const folder = dirname(files(t, { ...contents, "o.csv": [heading, ...rows].join("\n") })[0]);
  const warnings = [];
  const model = await load(join(folder, "mfsim.nam" in contents ? "mfsim.nam" : "m.nam"), {
    warn: (text) => warnings.push(text),
  });
  return { model: rows.length ? await model.withObservations(join(folder, "o.csv")) : model, warnings };
}

export async function simulate(model) {
  const solution = await forward(model, { threads: 1 });
  const values = solution.observations().map(({ simulated }) => simulated);
  solution.close();
  return values;
}

/** Holds the lumped sensitivities to central differences of whole runs. */
export async function checkSensitivities(t, model, wrt) {
  const { values, observations, parameters } = await jacobian(model, { wrt, threads: 1 });
  const step = 1e-5;
  for (const [column, name] of wrt.entries()) {
    const up = await simulate(model.withFactors({ [name]: 1 + step }));
    const down = await simulate(model.withFactors({ [name]: 1 - step }));
    observations.forEach(({ name: observation, simulated }, row) => {
      const [exact, difference] = [values[row][column] * parameters[column].value, (up[row] - down[row]) / (2 * step)];
      const margin = 1e-5 * Math.abs(difference) + 1e-7 * (Math.abs(simulated) + 1);
      t.true(Math.abs(exact - difference) <= margin, `${observation} to ${name}: ${exact} against ${difference}`);
    });
  }
}
