// node test/bench/unsaturated.js [--side 100] [--days 365] [--period 1] [--no-et] [--keep FOLDER]
//
// Times the gradient of a model with UZF in every column, under changing weather. MF2005 names a MODFLOW-2005
// executable, whose forward run is the unit F.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { measure } from "./measure.js";

const GRADIENT = "adj run model.nam --obs wells.csv --gradient --wrt hk,sy,uzf-infiltration,uzf-vks -o r.sens";

/** A valley that drains to a river along one side. The weather changes every `period` days. */
function writeModel({ side, days, period, et }, folder) {
  let state = 20060401;
  const random = () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
  const range = (n, f) => Array.from({ length: n }, (_, i) => f(i));
  const write = (name, ...lines) => writeFileSync(join(folder, name), `${lines.flat(2).join("\n")}\n`);
  const plane = (value) => range(side, (row) => range(side, (column) => value(row, column).toPrecision(6)).join(" "));
  const array = (value) => ["INTERNAL 1 (FREE) -1", ...plane(value)];
  const bumps = (row, column) => Math.sin(row / 7) * Math.cos(column / 5);
  const lengths = range(Math.ceil(days / period), (n) => Math.min(period, days - n * period));
  const width = 5000 / side;

  const types = ["DIS", "BAS6", "LPF", "PCG", "RIV", "UZF", "OC"];
  write(
    "model.nam",
    "LIST 7 model.lst",
    types.map((type, n) => `${type} ${11 + n} model.${type.toLowerCase()}`),
    "DATA(BINARY) 31 model.hds REPLACE",
  );
  write(
    "model.dis",
    `1 ${side} ${side} ${lengths.length + 1} 4 2`,
    "0",
    `CONSTANT ${width}`,
    `CONSTANT ${width}`,
    array((row, column) => 52 + 24 * Math.sqrt(column / side) + bumps(row, column)),
    "CONSTANT 0",
    "1 1 1 SS",
    lengths.map((length) => `${length} ${length} 1 TR`),
  );
  write("model.bas6", "FREE", "CONSTANT 1", "-999", "CONSTANT 55");
  write(
    "model.lpf",
    "0 -888 0",
    "1",
    "0",
    "1",
    "0",
    "0",
    array((row, column) => 20 * 2 ** bumps(column, row)),
    "CONSTANT 2",
    "CONSTANT 1e-5",
    "CONSTANT 0.2",
  );
  write("model.pcg", "200 100 1", "1e-6 1e-3 0.98 0 999 3 1");
  write(
    "model.riv",
    `${side} 0 NOPRINT`,
    `${side}`,
    range(side, (row) => `1 ${row + 1} 1 50 ${20 * width} 48`),
    lengths.map(() => "-1"),
  );
  write("model.oc", "HEAD SAVE UNIT 31", `PERIOD ${lengths.length + 1} STEP ${lengths.at(-1)}`, "SAVE HEAD");
  write(
    "rain.txt",
    plane((row, column) => 1 + 0.3 * bumps(row + 3, column + 9)),
  );

  const rain = (rate) => ["1", `OPEN/CLOSE rain.txt ${rate.toPrecision(4)} (FREE) -1`];
  const demand = (day) => ["1", `CONSTANT ${(0.0015 - 0.001 * Math.cos((2 * Math.PI * day) / 365)).toPrecision(4)}`];
  const weather = (length) =>
    range(length, () => (random() < 0.3 ? 0.02 * random() : 0)).reduce((a, b) => a + b) / length;
  write(
    "model.uzf",
    `1 1 0 ${Number(et)} 0 0 7 100 0 0.5`,
    "CONSTANT 1",
    array((row, column) => 0.3 * 2 ** bumps(row + 11, column)),
    "CONSTANT 3.5",
    "CONSTANT 0.3",
    [...rain(0.001), ...(et ? [...demand(0), "1", "CONSTANT 1.5", "1", "CONSTANT 0.11"] : [])],
    lengths.map((length, n) => [...rain(weather(length) || 1e-12), ...(et ? [...demand(n * period), "-1", "-1"] : [])]),
  );
  const cell = () => 1 + Math.floor(random() * side);
  const wells = range(25, (well) => [well, cell(), cell()]);
  const times = range(12, (month) => 1 + Math.ceil(((month + 1) * days) / 12));
  write(
    "wells.csv",
    "name,layer,row,column,time,observed",
    wells.map(([well, row, column]) => times.map((time, n) => `W${well}_${n},1,${row},${column},${time},58`)),
  );
}

const number = (value) => ({ type: "string", default: String(value) });
const { values: flags } = parseArgs({
  options: {
    side: number(100),
    days: number(365),
    period: number(1),
    "no-et": { type: "boolean" },
    keep: { type: "string" },
  },
});
const folder = flags.keep ?? mkdtempSync(join(tmpdir(), "adj-bench-"));
mkdirSync(folder, { recursive: true });
writeModel(
  { side: Number(flags.side), days: Number(flags.days), period: Number(flags.period), et: !flags["no-et"] },
  folder,
);
if (!flags.keep) {
  try {
    const unit = process.env.MF2005 && measure('"$MF2005" model.nam', folder).seconds;
    const { seconds, megabytes } = measure(GRADIENT, folder);
    const inUnits = unit ? `, ${(seconds / unit).toFixed(2)} F of ${unit.toFixed(1)} s` : "";
    console.log(`${GRADIENT}: ${seconds.toFixed(1)} s${inUnits}, ${megabytes.toFixed(0)} MB`);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
