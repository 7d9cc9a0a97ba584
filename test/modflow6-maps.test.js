import { readFileSync } from "node:fs";
import { join } from "node:path";
import { forward, load, read, sensitivities, write } from "adj";
import test from "ava";
import { AQUIFERS } from "../packages/modflow6/test/_aquifers.js";
import { writeSimulation } from "../packages/modflow6/test/_simulation.js";

async function differentiate(t, name, place) {
  const folder = writeSimulation(t, AQUIFERS[name]);
  const loaded = await load(join(folder, "mfsim.nam"), { warn() {} });
  const model = await loaded.withObservations([{ name: "h", time: 1, ...place }]);
  const solution = await forward(model, { threads: 1 });
  t.teardown(() => solution.close());
  return { model, result: await sensitivities(solution, { wrt: ["k"] }), at: (file) => join(folder, file) };
}

async function firstMap(result) {
  for await (const { distributed } of result.rows()) return [...distributed[0]];
}

function vtkPoints(path) {
  const bytes = readFileSync(path);
  const found = /POINTS (\d+) double\n/.exec(bytes.toString("latin1"));
  const start = found.index + found[0].length;
  return Array.from({ length: found[1] }, (_, n) => [0, 8, 16].map((at) => bytes.readDoubleBE(start + 24 * n + at)));
}

test("the results of two models keep their places in a table, in IAFORM and in VTK", async (t) => {
  const place = { model: "b", layer: 1, row: 2, column: 2 };
  const { model, result, at } = await differentiate(t, "an exchange with ghost nodes", place);
  const expected = await firstMap(result);
  t.like(result.grid, {
    columns: 36,
    models: [
      { firstCell: 0, layers: 2 },
      { firstCell: 18, rows: 3 },
    ],
  });

  await write(at("r.csv"), result, { table: "distributed" });
  t.true(readFileSync(at("r.csv"), "utf8").includes(`h,k,B,1,2,2,${expected[22]}\n`));
  t.deepEqual(await firstMap(await read(at("r.csv"), { model })), expected);

  await write(at("r.dis"), result, { to: "iaform3" });
  const listed = await firstMap(await read(at("r.dis"), { model }));
  t.true(listed.every((value, cell) => Math.abs(value - expected[cell]) <= 1e-5 * Math.abs(expected[cell])));

  await write(at("r.vtk"), result);
  const points = vtkPoints(at("r.vtk"));
  t.is(points.length, 8 * 36);
  t.deepEqual(points.slice(8 * 18, 8 * 18 + 4), [
    [300, 220, 10],
    [400, 220, 10],
    [400, 300, 10],
    [300, 300, 10],
  ]);
});

test("VTK draws the polygons of DISV, and says when DISU has none", async (t) => {
  const { result, at } = await differentiate(t, "tilted axes and a logarithmic mean", { layer: 1, cell: 5 });
  await write(at("r.vtk"), result);
  t.deepEqual(vtkPoints(at("r.vtk"))[7], [0, 309, 30]);

  const nodes = await differentiate(t, "staggered faces with barriers", { node: 5 });
  await t.throwsAsync(write(at("u.vtk"), nodes.result), { message: /DISU file of model A does not give/ });
});
