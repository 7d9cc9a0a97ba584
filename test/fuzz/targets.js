// A target has `files`, the names of those to mutate (`victims`), and `play`, which uses them as a user would.
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { countSteps } from "@adj/flow";
import { checkSimulation, readSimulation } from "@adj/modflow2005";
import { lines } from "../../packages/modflow2005/test/model-input/_sample.js";
import { adj, checkFinite } from "./commands.js";
import { FIXTURE_MODELS, SMALL_MODELS } from "./models.js";
import { MODFLOW6_TARGETS } from "./modflow6.js";

/** A valid model that has grown past this takes long by right, and is only read. */
const MOST_CELL_STEPS = 20_000;
const MOST_STEPS = 100;

/** Runs command lines in turn. One that ends in `-o` gets the file `result`, which must then hold finite numbers. */
async function runAll(folder, commandLines) {
  for (const commandLine of commandLines) {
    const isChecked = commandLine.endsWith(" -o");
    await adj(folder, isChecked ? `${commandLine} @result` : commandLine);
    if (isChecked) await checkFinite(join(folder, "result"));
  }
}

function modelTarget([name, files], solvedOneIn) {
  async function play(folder, random) {
    const nameFile = join(folder, "model.nam");
    if (random.oneIn(4)) checkSimulation(nameFile);
    const { model, parameters } = readSimulation(nameFile, () => {}).simulation;
    const steps = countSteps(model.periods);
    if (steps > MOST_STEPS || steps * model.nodes.count > MOST_CELL_STEPS || !random.oneIn(solvedOneIn)) return "read";
    const inputs = parameters.length && !random.oneIn(4) ? "" : " --wrt hk,strt,recharge,wel-q";
    await runAll(folder, [`run @model.nam --no-summary${inputs} -o`]);
  }
  return { name: `${name} model`, group: "models", files, victims: Object.keys(files), play };
}

/** `ways` are lists of command lines, of which a round takes one. */
function fileTarget(group, victim, files, ...ways) {
  const play = (folder, random) => runAll(folder, random.pick(ways));
  return { name: victim, group, files, victims: [victim], play };
}

export const TYPED = {
  "obs.csv": lines("name,layer,row,column,time,observed,weight,type", "W1,1,2,2,1,40,2,head", [
    '"W 2",2,1,3,6.5,39,1,head',
    "C,1,1,1,11,-5,0.5,chd",
  ]),
  "sheet.csv": "\uFEFFWells;;;;\r\nTime;Name;Layer;Row;Column\r\n;;;;\r\n2,5;W1;1;2;2\r\n11;W2;2;1;3\r\n",
  "points.dat": lines("p1 0 0 1 2.5", "p2 60 10 1 4"),
  "factors.dat": lines("points.dat", "zones.dat", "3 2", 2, "p1", "p2", [
    ...[1, 2, 3].map((cell) => `${cell} 1 2 0 1 0.25 2 0.75`),
    ...[4, 5, 6].map((cell) => `${cell} 0 1 0.5 2 0.8`),
  ]),
  "case.pst": lines("pcf", "* control data", "restart estimation", "3 3 1 1 1", "* parameter data", [
    "ka log factor 3 1e-3 1e3 g 1 0 1",
    "kb tied factor 5 1e-3 1e3 g 2 0 1",
    "qp none relative -10 -99 9 g 1 0 1",
    "kb ka",
    ...["* observation data", "a 40 1 o", "b1 39 1 o", "b2 -1 1 o"],
    ...["* prior information", "pi1 2.0 * log(ka)", "& - 0.5 * qp = 1 1 o"],
  ]),
  "case2.pst": lines("pcf version=2", "* control data keyword", "noptmax 0", [
    ...["* parameter data external", "parameters.csv", "* observation data external", "observed.txt sep w"],
  ]),
  "parameters.csv": lines("parnme,partrans,parval1,scale,offset,partied", "ka,log,3,1,0,", "kb,tied,5,2,0,ka", [
    "qp,none,-10,1,0,",
  ]),
  "observed.txt": lines("obsval obsnme", "40 a", "39 b1", "-1 b2"),
};

export const PILOT_FLAGS = "--pilot-points @points.dat --factors @factors.dat --pilot-array hk:2 --pilot-multiplier";
const GRID = "--grid 2,2,3";
const VELSENS_SIZES = `${GRID} --steps 3`;
const CONVERTED = {
  "r.json": "json",
  "lumped.csv": "csv",
  "distributed.csv": "csv --table distributed",
  "observations.csv": "csv --table observations",
  "named.lumped": "lumped",
  "bare.lumped": "lumped --no-names --iadjfm 12",
  "values.iaform1": "iaform1 --pvalues",
  "values.iaform3": "iaform3 --pvalues --binary",
  ...Object.fromEntries([1, 2, 3, 4].map((form) => [`text.iaform${form}`, `iaform${form}`])),
  ...Object.fromEntries([1, 2, 3, 4].map((form) => [`binary.iaform${form}`, `iaform${form} --binary`])),
};
/** The seeds that adj writes itself. */
const WRITTEN = {
  "m.fwd": "forward @model.nam",
  "t.fwd": "velsens @m.fwd --locations @conc.loc --velsens @velsens.bin",
  "t.lam": "backward @t.fwd",
  "r.sens": "assemble @t.lam",
  "fwd.json": "convert @t.fwd --to json",
  "lam.json": "convert @t.lam --to json",
  "velsens.csv": `velsens @velsens.bin --unpack csv ${VELSENS_SIZES}`,
  "velsens.json": `velsens @velsens.bin --unpack json ${VELSENS_SIZES}`,
  ...Object.fromEntries(Object.entries(CONVERTED).map(([file, to]) => [file, `convert @r.sens --to ${to}`])),
};

export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
}

/** The files that adj writes for the transport model, in a folder that is then removed. */
export async function writeSeeds(folder) {
  writeFiles(folder, SMALL_MODELS.transport);
  for (const [file, commandLine] of Object.entries(WRITTEN)) await adj(folder, `${commandLine} -o @${file}`);
  const seeds = Object.keys(WRITTEN).map((file) => [file, readFileSync(join(folder, file))]);
  rmSync(folder, { recursive: true });
  return Object.fromEntries(seeds);
}

export function listTargets(seeds) {
  const all = { ...SMALL_MODELS.transport, ...TYPED, ...seeds };
  /** Its files are those that its commands name, and `others`. */
  const target = (group, victim, ways, others = []) => {
    const named = ways.flat().flatMap((line) => line.match(/(?<=@)\S+/g));
    const files = [...named, ...others].filter((name) => name in all).map((name) => [name, all[name]]);
    return fileTarget(group, victim, Object.fromEntries(files), ...ways);
  };
  const inspected = (file, ...ways) => [...ways, ...ways, [`info @${file}`], [`convert @${file} --to json -o @out`]];
  const stream = (file, kind, next) =>
    target("streams", file, [
      ...inspected(file, [`${next} @${file} -o`]),
      [`convert @${file} --to ${kind} -o @copy`, `${next} @copy -o`],
    ]);
  const result = (group, file, formats, flags = "") =>
    target(group, file, [
      [`info @${file}`],
      ...formats.map((to) => [`convert @${file} --to ${to}${flags} -o @out`]),
      ...formats.map(() => [`convert @${file} --to sens${flags} -o`]),
    ]);
  const formatsFor = (file) =>
    /iaform|distributed/.test(file)
      ? ["iaform2", "iaform4", "npy"]
      : /lumped/.test(file)
        ? ["lumped", "jcb"]
        : ["json"];
  const pilot = `assemble @t.lam ${PILOT_FLAGS} -o`;
  const pest = (control) =>
    ["jco", "derivatives"].map((to) => [`convert @r.sens --pst @${control} --to ${to} -o @out`]);
  const external = ["parameters.csv", "observed.txt"];
  const transport = [`${WRITTEN["t.fwd"]} -o @out`, "backward @out -o"];

  return [
    ...Object.entries(SMALL_MODELS).map((entry) => modelTarget(entry, 1)),
    ...Object.entries(FIXTURE_MODELS).map((entry) => modelTarget(entry, 2)),
    ...MODFLOW6_TARGETS,
    ...["t.fwd", "fwd.json"].map((file) => stream(file, "fwd", "backward")),
    ...["t.lam", "lam.json"].map((file) => stream(file, "lam", "assemble")),
    ...["r.sens", "r.json"].map((file) => result("streams", file, ["csv", "lumped", "iaform3", "npz", "vtk", "hds"])),
    ...Object.keys(CONVERTED)
      .filter((file) => file !== "r.json")
      .map((file) => result("results", file, formatsFor(file), /iaform[34]|distributed/.test(file) ? ` ${GRID}` : "")),
    ...["obs.csv", "sheet.csv"].map((file) =>
      target("tables", file, [[`backward @m.fwd --obs @${file} -o @out`, "assemble @out -o"]]),
    ),
    ...["points.dat", "factors.dat"].map((file) => target("tables", file, [[pilot]])),
    target("tables", "case.pst", pest("case.pst")),
    ...["case2.pst", ...external].map((file) => target("tables", file, pest("case2.pst"), external)),
    target("tables", "conc.loc", [transport]),
    target("tables", "velsens.bin", [transport, [`${WRITTEN["velsens.json"]} -o @out`]]),
    ...["velsens.csv", "velsens.json"].map((file) =>
      target("tables", file, [[`velsens --pack @${file} ${VELSENS_SIZES} -o @out`]]),
    ),
  ];
}
