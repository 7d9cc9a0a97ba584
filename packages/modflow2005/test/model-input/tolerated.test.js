import test from "ava";
import { edit, filesOf, lines, plain, read, readFiles } from "./_sample.js";

const plane = (value) => lines("INTERNAL 1 (FREE) 0", `50 50 ${value}`, "50 50 50").trim();
const inputsOf = ({ flow }, kind) => plain(flow.model.tables.find((table) => table.kind === kind).inputs);

function binaryPlane(values) {
  const header = Buffer.alloc(44, " ");
  [3, 2, 1].forEach((size, n) => header.writeInt32LE(size, 32 + 4 * n));
  return Buffer.concat([header, Buffer.from(Float32Array.from(values).buffer)]);
}

// Layer 1, row 1, column 3 is the sample's inactive cell.
for (const [where, change] of [
  ["an elevation", (value) => edit("dis", "CONSTANT 50", plane(value))],
  ["a starting head", (value) => edit("bas6", "CONSTANT 40", plane(value))],
  ["a repeated value", (value) => edit("lpf", "CONSTANT 0.1", plane(`1*${value}`))],
  [
    "a formatted array",
    (value) => edit("lpf", "CONSTANT 0.2", `INTERNAL 1 (3F9.0) 0\n.2,.2,${value.padStart(9)}\n.2,.2,.2,`),
  ],
  [
    "a binary array",
    (value) => ({
      ...edit("bas6", "CONSTANT 40", "OPEN/CLOSE h.bin 1 (BINARY) 0"),
      "h.bin": binaryPlane([1, 1, Number(value), 1, 1, 1]),
    }),
  ],
  ["a multiplier array", (value) => edit("mult", "2 4 6", `2 4 ${value}`)],
  ["recharge to the top layer", (value) => ({ rch: lines("1 0", 1, plane(value), -1) })],
  ["a list entry", (value) => edit("wel", "-1.25 2", `${value} 2`)],
  ["an auxiliary column", (value) => edit("wel", "-7.5 1", `-7.5 ${value}`)],
  ["HNOFLO", (value) => edit("bas6", "-999", value)],
  ["HDRY", (value) => edit("lpf", "-888", value)],
]) {
  test(`NaN or an infinity that takes no part does not matter, in ${where}`, (t) => {
    const expected = plain(read(change("0")).flow.model);
    for (const gap of ["NaN", "nan", "-Infinity"]) t.deepEqual(plain(read(change(gap)).flow.model), expected, gap);
  });
}

for (const [where, changes, message] of [
  ["a bottom that is the top of an active cell", edit("dis", "CONSTANT 20", plane("nan")), /layer 2, row 1, column 3/],
  ["a constant", edit("bas6", "CONSTANT 39", "CONSTANT NaN"), /STRT of layer 2 is no finite number/],
  ["recharge that passes down", { rch: lines("3 0", 1, plane("NaN"), -1) }, /RECH .* layer 2, row 1, column 3/],
  ["an operand of a function", edit("mult", "2 4 6", "NaN 4 6"), /multiplier array M is no finite number/],
  ["a list entry", edit("wel", "-7.5", "NaN"), /line 9: .*Q is no finite number/],
  ["a width", edit("dis", "10 20 30", "10 NaN 30"), /DELR.*"NaN"/],
]) {
  test(`NaN that takes part is refused, in ${where}`, (t) => void t.throws(() => read(changes), { message }));
}

test("values missing from the end of a list's line are 0, with a warning", (t) => {
  const result = read({ hfb6: lines("0 0 1", "2 1 1 1 2 ", " "), riv: lines("1 0", 1, "1 1 2 30 5", -1) });
  t.deepEqual(inputsOf(result, "barrier"), { characteristic: [0] });
  t.deepEqual(inputsOf(result, "river"), { stage: [30], conductance: [5], bottom: [0] });
  t.regex(result.warnings.join(), /ends before Hydchr, which is taken as 0.*ends before Rbot/);
});

test("DRT has no AUXSFAC", (t) => {
  const result = read({ drt: lines("1 0 0 0 AUX AUXSFAC", 1, "1 1 2 6 5 10", -1) });
  t.deepEqual(inputsOf(result, "return-drain").conductance, [5]);
});

test("an option after CBC, which only MODFLOW-2000 reads, gets a warning", (t) => {
  const warningsOf = (changes) => read(changes).warnings.join();
  t.regex(warningsOf({ drt: lines("1 0 0 0 CBC RETURNFLOW", 0, 0) }), /RETURNFLOW is in force.*no options from CBC on/);
  t.regex(warningsOf({ ghb: lines("1 0 CBCALLOCATE AUX AUXSFAC", 0, 0) }), /AUXSFAC is in force/);
  t.is(warningsOf({ drt: lines("1 0 0 0 RETURNFLOW CBC", 0, 0) }), "");
});

test("a name file is found without its extension", (t) => {
  t.is(readFiles(filesOf(), {}, "m").flow.model.nodes.count, 11);
});

test("the files of graphical interfaces are passed over, or explained", (t) => {
  t.regex(
    read({ whs: "", asp: "" }).warnings.join(),
    /WHS is passed over: .*Visual MODFLOW.*ASP is passed over: .*GMS/,
  );
  const message = /line \d: .*HDF5.*export native text files from GMS/;
  t.throws(() => read({ rch: lines("3 0", 1, 'HDF5 1.0 -1 "m.h5" "Recharge/Rate" 3') }), { message });
  t.throws(() => read({ drn: lines("1 0", 1, 'GMS_HDF5_01 "m.h5" "Drain" 1') }), { message });
});

test("only a likely misspelling is suggested", (t) => {
  t.throws(() => read({ wel: null, nam: "WEL 60 m.wel", "m.pvl": "" }), { message: /m\.wel\.$/ });
  t.throws(() => read({ drt: lines("1 0 0 0", 0, 0), nam: "DRN 60 m.drn" }), { message: /m\.drn\.$/ });
  t.throws(() => read({ nam: "XYS 60 a" }), { message: /unknown file type XYS\.$/ });
  t.throws(() => read({ nam: "RVI 60 a" }), { message: /Did you mean RIV\?/ });
});
