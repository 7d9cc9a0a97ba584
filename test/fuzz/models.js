// The models to mutate, each as its files' contents by name. The name file is always model.nam.
import { readdirSync, readFileSync } from "node:fs";
import { edit, filesOf, lines, SAMPLE } from "../../packages/modflow2005/test/model-input/_sample.js";

function fixture(name) {
  const folder = new URL(`../../fixtures/models/${name}/`, import.meta.url);
  const files = readdirSync(folder).filter((file) => file.startsWith("model."));
  return Object.fromEntries(files.sort().map((file) => [file, readFileSync(new URL(file, folder))]));
}

const HOB = lines("3 1 2 50 -777", 1, "A 1 2 2 1 1 0.2 -0.1 40", "B -2 2 1 -2 0 0 0 39", "1 0.4 2 0.6", 2, [
  "B1 2 3 39",
  "B2 2 10 38",
]);
const OUTPUTS = lines("DATA 50 hob.out", "DATA(BINARY) 53 m.cbc", "DATA(BINARY) 54 m.wbc", "DATA 55 m.hds");
const GUIDE_OUTPUTS = lines("DATA 61 lumped.out", "DATA 62 map.out", "DATA 63 cells.out");
const adjFile = (...start) => lines(...start, "3 2", "63 3 0.001 1", "1 2", "KA 1", "KB 0", "QP 0");

function small({ nam = "", ...changes }) {
  const { "m.nam": nameFile, ...files } = filesOf({ hob: HOB, ...changes, nam: OUTPUTS + nam });
  return { "model.nam": nameFile, ...files };
}

const fixed = (...values) => values.map((value) => `${value}`.padStart(10)).join("");
const bytesOf = (Type, ...values) => Buffer.from(new Type(values).buffer);
const marked = (record) => [bytesOf(Int32Array, record.length), record, bytesOf(Int32Array, record.length)];
const arrayHeader = (Real) =>
  Buffer.concat([bytesOf(Int32Array, 1, 1), bytesOf(Real, 1, 1), Buffer.alloc(16, " "), bytesOf(Int32Array, 3, 2, 1)]);
const headRecords = [arrayHeader(Float64Array), bytesOf(Float64Array, 40, 40, 40, 40, 40, 40)];

export const SMALL_MODELS = {
  plain: small({
    adj: adjFile("1 0", "61 2 0 1", 62, 0),
    pval: lines(2, "KA 3", "RP 0.01"),
    oc: lines("HEAD SAVE FORMAT (10G12.5) LABEL", "HEAD SAVE UNIT 55", "COMPACT BUDGET AUX", "PERIOD 2 STEP 2", [
      "SAVE HEAD 1 2",
      "SAVE BUDGET",
      "PRINT BUDGET",
    ]),
    nam: GUIDE_OUTPUTS,
  }),
  gradient: small({
    adj: adjFile("2 1", "61 12 1 0", 62, 0),
    hob: lines("3 0 0 50", "1 2", "A 1 2 2 1 1 0 0 40 0.5 0", "B 2 2 1 -2 0 0 0 39 1 1", 2, [
      "B1 2 3 39 0.1 2",
      "B2 2 10 38 1 2 1 1",
    ]),
    pcg: null,
    gmg: lines("1e-3 50 1e-3 50", "1 0 0", "0 0", 1),
    nam: GUIDE_OUTPUTS,
  }),
  transport: small({
    adj: adjFile("1 0", 3, "61 2 0 1", 62, "conc.loc", "velsens.bin", 0),
    "conc.loc": lines("2 3", "2 2 1 2 1", "2 1 0.0", "2 2 0.0", "1 1 2 3 3", "2 2 0.0"),
    "velsens.bin": bytesOf(Float32Array, ...Array.from({ length: 9 * 36 }, (_, at) => Math.sin(at))),
    pcg: null,
    de4: lines("50 0 0 0", "3 0 1 1e-3 1"),
    nam: GUIDE_OUTPUTS,
  }),
  "fixed format": small({
    ...edit("bas6", "FREE\n", "\n"),
    ...edit(
      "mult",
      "INTERNAL 0.5 (FREE) 0\n2 4 6\n8 0 12",
      `${fixed(13, 0.5)}(2(1X,F3.1),1PE6.0)\n 2.0 4.0 6.0E0\n 8.0     1.2E1`,
    ),
    ...edit("zone", "(FREE) 0\n1 1 2\n3 2 2", "(3I1) 0\n112\n322"),
    wel: lines(fixed(2, 54), fixed(2), "SFAC 2", fixed(1, 2, 2, "-7.500E+00"), fixed(2, 1, 3, -1.25), fixed(-1)),
    rch: SAMPLE.rch.replace("3 0", fixed(3)),
    oc: lines(fixed(0, 0, 55, 0), fixed(1, 1, 1, 1), fixed(0, 0, 1, 0), fixed(1, 0, 0, 0), fixed(-1, 1, 0, 1), [
      fixed(0, 1, 1, 0),
      fixed(0, 0, 1, 0),
    ]),
    pcg: null,
    sip: lines(fixed(50, 5), fixed(1, 0.001, 0, 0.001, 1)),
  }),
  "binary arrays": small({
    ...edit("bas6", "CONSTANT 40\nCONSTANT 39", "EXTERNAL 60 1 (BINARY)\n       -60       1.0"),
    ...edit("wel", "1 2 2 -7.5 1\n1 1 3 -1.25 2", "OPEN/CLOSE wells.bin (BINARY)"),
    zone: lines(1, "Z", "OPEN/CLOSE zones.bin 1 (BINARY)"),
    "heads.bin": Buffer.concat([...headRecords, ...headRecords].flatMap(marked)),
    "wells.bin": bytesOf(Float32Array, 1, 2, 2, -7.5, 1, 1, 1, 3, -1.25, 2),
    "zones.bin": Buffer.concat([arrayHeader(Float32Array), bytesOf(Int32Array, 1, 1, 2, 3, 2, 2)]),
    pcg: null,
    pcgn: lines("50 30 1e-3 1e-3", "0.97 0 0 0", "0 1 0.1 0.1 0", "0 0.001 2 0.1 0"),
    nam: "DATA(BINARY) 60 heads.bin\n",
  }),
  "MODFLOW-2000": small({
    obs: lines("out 1"),
    sen: lines("3 0 0 3", "0 0 0 0", "KA 1 0 3 0.1 10 1", "KB 1 1 9 1 100 1", "QP 0 0 -9 -20 -1 1"),
    hob: lines("3 0 0", "1 1", "A 1 2 2 1 1 0 0 40 0.5 0 1", "B 2 2 1 -2 0 0 0 39 1 1 1", 2, [
      "B1 2 3 39 1 1 0 1",
      "B2 2 10 38 1 2 1 1",
    ]),
    drt: lines("1 0 0 0 RETURNFLOW", 1, "1 2 3 30 5 2 1 1 0.5", -1),
    dtob: lines("1 1 1", "1 1 0", "1 1", "D 2 5 -40 0.1 2 1", "1 2 3 1"),
    nam: "GLOBAL 8 m.glo\n",
  }),
};

export const FIXTURE_MODELS = Object.fromEntries(
  ["water-table-transient", "barriers-and-segmented-et", "rewetting", "bcf", "nwt-steady"].map((name) => [
    name,
    fixture(name),
  ]),
);
