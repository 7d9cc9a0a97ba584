// The library against the commands that do the same.
import { readFileSync, writeFileSync } from "node:fs";
import { assemble, backward, forward, jacobian, load, read, report, sensitivities, verify, write } from "adj";
import test from "ava";
import { shellWith, TINY_MODEL } from "../packages/cli/test/_shell.js";

const FILES = {
  ...TINY_MODEL,
  "conc.loc": "1 1\n2 1 1 1 1\n1 2 0\n",
  "velsens.bin": Buffer.from(Float32Array.from({ length: 2 * 6 * 3 }, (_, n) => Number(n === 18)).buffer),
  "points.dat": "PP0 0 0 1 1\nPP1 9 9 1 1\n",
  "factors.dat": `points.dat\nzones.dat\n3 2\n2\nPP0\nPP1\n${[1, 2, 3, 4, 5, 6].map((n) => `${n} 0 2 0 1 ${n / 8} 2 ${1 - n / 8}\n`).join("")}`,
};

async function setUp(t) {
  const { folder, run } = shellWith(t, FILES);
  const at = (name) => `${folder}/${name}`;
  const model = await load(at("m.nam"), { warn() {} });
  const pilotPoints = { points: [at("points.dat")], arrays: ["hk"], factors: [at("factors.dat")], multiplier: true };
  const transport = { locations: at("conc.loc"), velsens: at("velsens.bin"), perArea: true };
  return { at, run, model, pilotPoints, transport };
}

test("transport measurements, pilot points and the report give the commands' bytes", async (t) => {
  const { at, run, model, pilotPoints, transport } = await setUp(t);
  const flags = "--locations conc.loc --velsens velsens.bin --per-area --wrt hk --method adjoint";
  const points = "--pilot-points points.dat --pilot-array hk --factors factors.dat --pilot-multiplier";
  t.like(await run(`adj run m.nam ${flags} ${points} -o r.sens && adj report r.sens --only CONC1 -o r.html`), {
    status: 0,
  });

  const solution = await forward(model.withTransport(transport).withFactors({}), { threads: 1 });
  t.teardown(() => solution.close());
  await write(at("own.lam"), await backward(solution));
  const result = await assemble(await read(at("own.lam")), { wrt: ["hk"], pilotPoints });
  await write(at("own.sens"), result);
  await report(at("own.html"), result, { only: ["CONC1"] });
  for (const kind of ["sens", "html"])
    t.true(readFileSync(at(`own.${kind}`)).equals(readFileSync(at(`r.${kind}`))), kind);

  const direct = await sensitivities(solution, { wrt: ["hk"], pilotPoints });
  for (const input of ["velsens.bin", "factors.dat"])
    await t.throwsAsync(report(at(input), direct), { message: /would replace the input/ });
  t.throws(() => model.withTransport(), { message: /names no transport files/ });
  await t.throwsAsync(jacobian(solution, { pilotPoints: { point: [] } }), { message: /no option point here/ });
});

test("verify passes right derivatives, and names a wrong one without throwing", async (t) => {
  const { at, model, pilotPoints, transport } = await setUp(t);
  const options = { wrt: ["hk"], threads: 1 };
  const right = await verify(model.withTransport(transport), { ...options, pilotPoints });
  t.deepEqual(
    right.parameters.map(({ name, verdict }) => `${name} ${verdict}`),
    ["hk exact", "PP0 exact", "PP1 exact"],
  );
  t.like(right, {
    passed: true,
    summary: "Verified: the derivatives are exact for 3 of 3 parameters, for 3 observations.",
  });

  writeFileSync(at("claimed.csv"), "observation,parameter,sensitivity\nH1,hk,7\nH2,hk,7\n");
  const wrong = await verify(model, { ...options, sensitivities: await read(at("claimed.csv")) });
  t.like(wrong, { passed: false, parameters: [{ verdict: "fault" }] });
  t.regex(wrong.parameters[0].explanation, /has 7\.0+, but differences give/);
});

test("a file that Windows PowerShell has rewritten is named as such", async (t) => {
  const { at, model } = await setUp(t);
  const solution = await forward(model, { threads: 1 });
  t.teardown(() => solution.close());
  const result = await sensitivities(solution, { wrt: ["hk"] });
  for (const [name, data] of Object.entries({ "r.fwd": solution, "r.sens": result, "r.json": result })) {
    await write(at(name), data);
    const lines = readFileSync(at(name), "latin1").replace(/\r\n?|\n/g, "\r\n");
    const forms = [Buffer.from(`\ufeff${lines}`, "utf16le")];
    if (name !== "r.json")
      forms.push(lines.replace(/[\x80-\xff]/g, "?"), `\ufeff${lines.replace(/[\x80-\xff]/g, "\ufffd")}`);
    for (const bytes of forms) {
      writeFileSync(at(name), bytes);
      await t.throwsAsync(read(at(name)), { message: /Windows PowerShell.*-o FILE/ });
    }
  }
});
