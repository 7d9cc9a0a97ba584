import { NodeStatus, timeSteps } from "@adj/flow";
import test from "ava";
import { basename } from "node:path";
import { BASE, cellNumber, loadModel, nodeAt } from "../observations/small-model.js";

const DATA = {
  7: ["LIST", "list"],
  30: ["DATA(BINARY)", "heads"],
  31: ["DATA(BINARY)", "drawdown"],
  32: ["DATA", "text"],
  50: ["DATA(BINARY)", "budget"],
};

/** Runs the writers on made-up values: each head is 100 × (step + 1) + cell, and cell (1, 1, 4) is dry. */
function run(t, packages, simulated = []) {
  const loaded = loadModel(t, packages, DATA);
  const { model, grid } = loaded.simulation;
  const files = {};
  const output = loaded.openOutput((path, bytes) => {
    t.true(output.paths.includes(path));
    files[basename(path)] = Buffer.concat([files[basename(path)] ?? Buffer.alloc(0), bytes]);
  });
  const filled = ({ length }, value) => new Float64Array(length).fill(value);
  for (const step of timeSteps(model.periods)) {
    const heads = Float64Array.from(grid.cellOfNode, (cell) => 100 * (step.index + 1) + cell);
    const status = model.nodes.status.with(nodeAt(loaded.simulation, 1, 1, 4), NodeStatus.Dry);
    const stresses = model.periods[step.period].tables.map((table) => {
      const { nodes } = model.tables[table];
      return { table, nodes, flows: Float64Array.from(nodes, (node, entry) => (node < 0 ? 0 : -(entry + 1))) };
    });
    const flows = {
      lateral: filled(model.lateral.from, 2),
      vertical: filled(model.vertical.upper, 0.5),
      storage: filled(heads, 1),
      stresses,
    };
    output.step(step, { heads, status }, () => flows, 3);
  }
  output.observations(simulated);
  output.note("a remark");
  output.finish();
  return { files, warnings: loaded.warnings };
}

function cursor(bytes) {
  let at = 0;
  const many = (read) => (count) => Array.from({ length: count }, () => read.call(bytes, (at += 4) - 4));
  const text = () => bytes.toString("latin1", at, (at += 16));
  return { integers: many(bytes.readInt32LE), reals: many(bytes.readFloatLE), text, more: () => at < bytes.length };
}

function arrayRecords(bytes) {
  const records = [];
  for (const { integers, reals, text, more } = cursor(bytes); more();) {
    const [when, times, name, [columns, rows, layer]] = [integers(2), reals(2), text(), integers(3)];
    records.push({ when, times, name, rows, layer, values: reals(columns * rows) });
  }
  return records;
}

function budgetRecords(bytes) {
  const records = [];
  for (const { integers, reals, text, more } = cursor(bytes); more();) {
    const [, name, [columns, rows, layers]] = [integers(2), text().trim(), integers(3)];
    const [[method], times] = layers < 0 ? [integers(1), reals(3)] : [[0]];
    const record = { name, method, times };
    if (method === 5) record.columns = Array.from({ length: integers(1)[0] - 1 }, () => text().trim());
    if (method === 3) record.layers = integers(columns * rows);
    if (method === 2 || method === 5) {
      record.values = Array.from({ length: integers(1)[0] }, () => [
        ...integers(1),
        ...reals(1 + (record.columns?.length ?? 0)),
      ]);
    } else record.values = reals(columns * rows * (method < 2 ? Math.abs(layers) : 1));
    records.push(record);
  }
  return records;
}

const UNITS = "HEAD SAVE UNIT 30\ndrawdown save unit 31\nHEAD PRINT FORMAT 0\n";
const identity = ({ when, layer }) => [...when, layer].join();

test("words choose the steps and layers of heads and drawdowns", (t) => {
  const OC = `${UNITS}PERIOD 1 STEP 1 DDREFERENCE\nSAVE DRAWDOWN 2\nPRINT HEAD\n\nPERIOD 2 STEP 2\nSAVE HEAD\nSAVE DRAWDOWN 2`;
  const { files } = run(t, { OC });
  const heads = arrayRecords(files.heads);
  t.deepEqual(heads.map(identity), ["2,2,1", "2,2,2"]);
  t.like(heads[0], {
    name: "            HEAD",
    times: [10, 11],
    values: [300, 301, 302, -888, 304, 305, 306, 307, 308, 309, 310, -999],
  });
  t.deepEqual(
    arrayRecords(files.drawdown).map(({ values }) => values[0]),
    [14 - 112, -200],
  );
});

test("a block for a step that does not exist goes to the next", (t) => {
  const { files } = run(t, { OC: `${UNITS}PERIOD 1 STEP 5\nSAVE HEAD 1\nPERIOD 9 STEP 1\nSAVE HEAD` });
  t.deepEqual(arrayRecords(files.heads).map(identity), ["1,2,1"]);
});

test("numeric codes are read by layer, and reused", (t) => {
  const { files } = run(t, { OC: "0 0 30 31\n1 1 0 0\n0 0 0 1\n0 0 1 0\n-1 0 0 0\n-1 1 0 0" });
  t.deepEqual(arrayRecords(files.heads).map(identity), ["1,1,2", "2,2,2"]);
  t.deepEqual(arrayRecords(files.drawdown).map(identity), ["1,1,1", "2,2,1"]);
});

test("a cross-section is one record", (t) => {
  const DIS = BASE.DIS.replace("2 3 4", "2 1 4").replace("10 10 30", "10");
  const BAS6 = "FREE XSECTION\nINTERNAL 1 (FREE) 0\n-1 1 1 1\n1 1 1 0\n-999\nCONSTANT 15";
  const { files } = run(t, { DIS, BAS6, RIV: undefined, OC: `${UNITS}PERIOD 1 STEP 1\nSAVE HEAD` });
  t.like(arrayRecords(files.heads), [{ rows: 2, layer: -1, values: [100, 101, 102, -888, 104, 105, 106, -999] }]);
});

test("a save format gives text", (t) => {
  const text = (setting, what) =>
    run(t, { OC: `${setting}\n${what} SAVE UNIT 32\nPERIOD 1 STEP 1\nSAVE ${what} 1` })
      .files.text.toString()
      .split("\n");
  t.deepEqual(text("HEAD SAVE FORMAT (3(1X1PE10.2)) LABEL", "HEAD").slice(0, 3), [
    "     1    1   1.000000E+00   1.000000E+00             HEAD     4     3     1 (3(1X1PE10.2))      ",
    "   1.00E+02   1.01E+02   1.02E+02",
    "  -8.88E+02",
  ]);
  t.is(text("HEAD SAVE FORMAT '(1X,10F7.1)'", "HEAD")[1], "   104.0  105.0  106.0  107.0");
  t.deepEqual(text("", "IBOUND"), ["  -1   1   1   0", "  -1   1   1   1", "  -1   1   1   0", ""]);
});

test("a unit that the name file lacks gets a warning, and an input is never replaced", (t) => {
  const OC = (unit) => `HEAD SAVE UNIT ${unit}\nPERIOD 1 STEP 1\nSAVE HEAD`;
  t.regex(run(t, { OC: OC(99) }).warnings.join(), /HEAD is not saved, because unit 99/);
  t.throws(() => run(t, { OC: OC(11) }), { message: /would replace .*model.dis/ });
});

test("the plain budget holds whole grids", (t) => {
  const records = budgetRecords(run(t, { OC: "PERIOD 1 STEP 1\nSAVE BUDGET" }).files.budget);
  const [fixed, right, front, lower, river] = records.map(({ values }) => values);
  t.deepEqual(
    records.map(({ name }) => name),
    ["CONSTANT HEAD", "FLOW RIGHT FACE", "FLOW FRONT FACE", "FLOW LOWER FACE", "RIVER LEAKAGE"],
  );
  t.deepEqual(fixed.slice(0, 5), [2.5, 0, 0, 0, 2.5]);
  t.deepEqual(right.slice(8, 16), [2, 2, 0, 0, 2, 2, 2, 0]);
  t.deepEqual(front.slice(4, 9), [0, 2, 2, 0, 0]);
  t.deepEqual(lower.slice(10, 13), [0.5, 0, 0]);
  t.deepEqual([river[cellNumber(1, 1, 3)], river[cellNumber(1, 2, 3)]], [-4, -4]);
});

test("an empty list has no plain record, and a compact one that keeps its auxiliary names", (t) => {
  const riverOf = (heading) => {
    const { files } = run(t, { RIV: "1 50 AUX IFACE\n0\n0", OC: `${heading}PERIOD 1 STEP 1\nSAVE BUDGET` });
    return budgetRecords(files.budget).find(({ name }) => name === "RIVER LEAKAGE");
  };
  t.is(riverOf(""), undefined);
  t.like(riverOf("COMPACT BUDGET AUX\n"), { columns: ["IFACE"], values: { length: 0 } });
});

test("a record of layers goes by the package's option, even if all are layer 1", (t) => {
  const OC = "COMPACT BUDGET\nPERIOD 1 STEP 1\nSAVE BUDGET";
  const rechargeOf = (RCH) => budgetRecords(run(t, { OC, RCH }).files.budget).at(-1);
  t.like(rechargeOf("2 50\n0 0\nCONSTANT 0.5\nCONSTANT 1\n-1 -1"), { method: 3, layers: Array(12).fill(1) });
  t.is(rechargeOf("1 50\n0\nCONSTANT 0.5\n-1").method, 4);
});

test("the compact budget holds lists with their auxiliary values, and planes", (t) => {
  const OC = "COMPACT BUDGET AUX\nPERIOD 1 STEP 1\nSAVE BUDGET\nPERIOD 2 STEP 2\nSAVE BUDGET";
  const records = budgetRecords(run(t, { OC, RCH: "2 50\n0 0\nCONSTANT 0.5\nCONSTANT 2\n-1 -1" }).files.budget);
  t.deepEqual(
    records.map(({ method }) => method),
    [2, 1, 1, 1, 5, 3, 1, 2, 1, 1, 1, 5, 3],
  );
  t.deepEqual(records[0].values, [
    [1, 2.5],
    [5, 2.5],
    [9, 2.5],
  ]);
  t.like(records[4], {
    columns: ["IFACE"],
    values: [
      [3, -1, 6],
      [12, 0, 5],
      [3, -3, 4],
      [7, -4, 3],
    ],
  });
  t.like(records[5], { name: "RECHARGE", layers: Array(12).fill(2), values: [-1, -2, -3] });
  t.like(records[6], { name: "STORAGE", times: [8, 10, 11] });
});

test("without OC there is only a listing, whose volumes add up every step", (t) => {
  const { files } = run(t, {});
  t.deepEqual(Object.keys(files), ["list"]);
  const budgets = files.list.toString().split("VOLUMETRIC BUDGET").slice(1);
  const amounts = (label) =>
    [...budgets[1].matchAll(new RegExp(`${label} = +(\\S+)`, "g"))].map((match) => Number(match[1]));
  t.is(budgets.length, 2);
  t.deepEqual(amounts("STORAGE"), [230, 23, 0, 0]);
  t.deepEqual(amounts("CONSTANT HEAD"), [82.5, 7.5, 0, 0]);
  t.deepEqual(amounts("RIVER LEAKAGE"), [0, 0, 18, 1]);
  t.deepEqual(amounts("IN - OUT"), [294.5, 29.5]);
  t.regex(budgets[1], /TOTAL TIME 9.50400E\+05 {2}15840\. +264\.00 +11\.000[^]*a remark/);
});

test("observations go to their packages' units, or to MODFLOW-2000's file", (t) => {
  const { files } = run(
    t,
    { HOB: "1 0 0 32 0\n1\nW 2 2 2 1 1 0 0 10", RVOB: "1 1 1 32\n1\n1 1\nQ 1 1 -4\n1 2 3 1" },
    [12, -3.5],
  );
  t.deepEqual(files.text.toString().split("\n").slice(1), [
    "   1.20000000000E+01   1.00000000000E+01  W           ",
    "  -3.50000000000E+00  -4.00000000000E+00  Q           ",
    "",
  ]);
  t.regex(files.list.toString(), /DIFFERENCES: +4.25000E\+00/);
  const older = run(t, { OBS: "run 1", HOB: "1 0 0\n1 1\nW 2 2 2 1 1 0 0 10 1 1 6" }, [12]);
  t.deepEqual(older.files["run._os"].toString().trim().split(/ +/), ["12.00000", "10.00000", "6", "W"]);
});
