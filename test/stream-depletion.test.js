import { assemble, backward, forward } from "adj";
import test from "ava";
import { MODFLOW6_MODELS, OLDER_MODELS } from "./_stream-models.js";
import { modelOf } from "./_streams.js";

/** For each observation, its derivative to a well in each cell. */
async function wellMaps(model) {
  const solution = await forward(model, { threads: 1 });
  const result = await assemble(await backward(solution), { wrt: ["wel-q"] });
  const maps = [];
  for await (const { distributed } of result.rows()) maps.push(distributed[0]);
  solution.close();
  return maps;
}

/** exp(x²) erfc(x), by Simpson's rule. */
function scaledErfc(x) {
  const [count, end] = [2000, Math.min(7, 20 / x)];
  let sum = 0;
  for (let n = 0; n <= count; n++) {
    const u = (n * end) / count;
    sum += (n % count === 0 ? 1 : 2 + 2 * (n % 2)) * Math.exp(-u * u - 2 * u * x);
  }
  return (2 / Math.sqrt(Math.PI)) * ((sum * end) / count / 3);
}

const [TRANSMISSIVITY, STORAGE, DISTANCE, ROW_WIDTH] = [500, 0.1, 100, 50];
const TIMES = [2, 5, 20];
/** Cells of 5 m to beyond the well, and then ever wider. The stream runs down the middle column. */
const SIDE = Array.from({ length: 70 }, (_, n) => 5 * 1.15 ** Math.max(n - 35, 0));
const WELL = 2 * SIDE.length + 1 + SIDE.length + DISTANCE / 5;

/** @param leakance The bed's conductance for each length of stream. */
function strip(leakance) {
  const widths = [...SIDE.toReversed(), 5, ...SIDE];
  const reaches = [1, 2, 3].map((row) => `1 ${row} ${SIDE.length + 1} 1 ${row} ${ROW_WIDTH}\n`).join("");
  return {
    "m.nam": "DIS 11 m.dis\nBAS6 12 m.bas\nBCF6 13 m.bcf\nSFR 14 m.sfr\n",
    "m.dis": `1 3 ${widths.length} 1 4 2\n0\nINTERNAL 1 (FREE) 0\n${widths.join(" ")}\nCONSTANT ${ROW_WIDTH}\nCONSTANT 5\nCONSTANT 0\n20 400 1 TR\n`,
    "m.bas": "FREE\nCONSTANT 1\n-999\nCONSTANT 10\n",
    "m.bcf": `0 -888 0 0 0 0\n0\nCONSTANT 1\nCONSTANT ${STORAGE}\nCONSTANT ${TRANSMISSIVITY}\n`,
    "m.sfr": `3 1 0 0 86400 1e-6 0 0\n${reaches}1 0 0\n1 0 0 0 1e4 0 0 0\n${`${leakance} 1 9 1 1\n`.repeat(2)}`,
  };
}

const reachOf = (time) => Math.sqrt((STORAGE * DISTANCE ** 2) / (4 * TRANSMISSIVITY * time));
const glover = (time) => Math.exp(-(reachOf(time) ** 2)) * scaledErfc(reachOf(time));

function hunt(time, leakance) {
  const [reach, bed] = [reachOf(time), Math.sqrt((leakance ** 2 * time) / (4 * STORAGE * TRANSMISSIVITY))];
  return glover(time) - Math.exp(-(reach ** 2)) * scaledErfc(reach + bed);
}

for (const [name, leakance, solution] of [
  ["Glover's, for a stream without a bed", 1e6, glover],
  ["Hunt's, for a stream with a bed", 8, hunt],
]) {
  test.serial(`depletion at a gauge is ${name}`, async (t) => {
    const rows = TIMES.map((time) => `T${time},sfr-flow,3,${time}`);
    const maps = await wellMaps((await modelOf(t, strip(leakance), rows, "name,type,id,time")).model);
    TIMES.forEach((time, n) => {
      const [depletion, expected] = [maps[n][WELL], solution(time, leakance)];
      // Implicit steps lag by half a step, which counts for less as time goes on.
      t.true(expected > 0.1 && Math.abs(depletion - expected) < 0.008 / time, `${depletion} against ${expected}`);
    });
  });
}

for (const [family, files] of [
  ["SFR2", OLDER_MODELS["eight points, and a fraction diverted"]],
  ["STR", OLDER_MODELS["STR with calculated stages"]],
  ["MODFLOW 6", MODFLOW6_MODELS["cross sections with walls"]],
]) {
  test.serial(`a steady capture adds up to 1 over the gauge and the boundaries, in ${family}`, async (t) => {
    const rows = [`GAUGE,${files["m.str"] ? "str" : "sfr"}-flow,8,,,,1`, "EDGES,ghb,,1,3,1,1", "EDGES,ghb,,1,3,6,1"];
    const [gauge, edges] = await wellMaps((await modelOf(t, files, rows)).model);
    t.is(gauge.length, 18);
    gauge.forEach((share, cell) => {
      t.true(share > 0.1 && share < 0.95, `${share}`);
      t.true(Math.abs(share - edges[cell] - 1) < 1e-9);
    });
  });
}
