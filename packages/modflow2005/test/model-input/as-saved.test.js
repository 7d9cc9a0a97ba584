// Each way of saving or typing the sample must give the clean files' model, without a warning.
import { readNameFile } from "@adj/modflow2005";
import test from "ava";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { edit, filesOf, inFolder, lines, read, readFiles, SAMPLE } from "./_sample.js";
import { WAYS_OF_SAVING } from "./_ways-of-saving.js";

const clean = read();
const same = test.macro((t, files) => {
  const { flow, warnings } = readFiles(files);
  t.deepEqual(flow, clean.flow);
  t.deepEqual(warnings, []);
});
const everyFile = (change) => Object.fromEntries(Object.entries(filesOf()).map(([name, text]) => [name, change(text)]));

for (const [kind, change] of Object.entries(WAYS_OF_SAVING)) {
  test(`files with ${kind}`, same, everyFile(change));
}

test("repeats", same, filesOf(edit("bas6", "1 1 1", "3*1")));
test(
  "items over several lines",
  same,
  filesOf({ ...edit("dis", "10 20 30", "10\n20,\n30"), ...edit("lpf", "1 0.5", "1\n0.5") }),
);
test("integers written as reals", same, filesOf(edit("zone", "3 2 2", "3.0 2.000e+00 2.")));

const multipliers = (control, others) =>
  filesOf({ ...edit("mult", "INTERNAL 0.5 (FREE) 0\n2 4 6\n8 0 12", control), ...others });
const VALUES = "1 2 3\n4 0 6\n";

test("a factor of 0", same, multipliers(`INTERNAL 0 (FREE)\n${VALUES}`));
test("a format with fields that touch", same, multipliers("INTERNAL 1 (2F3.1) 0\n1.02.0\n3.0\n4.0   \n6.0"));
test("a quoted format", same, multipliers("INTERNAL 1 '(2X, 3I1)' 0\nr1123\nr2406"));
test(
  "the fixed control record",
  same,
  multipliers("        13       1.0(3F2.0)                      0\n 1 2 3\n 4 0 6"),
);
test("a fixed constant", same, filesOf(edit("dis", "CONSTANT 50", "         0      50.0")));
test("EXTERNAL", same, multipliers("EXTERNAL 60 1 (FREE) 0", { nam: "DATA 60 k.txt", "k.txt": VALUES }));

for (const [kind, written, path] of [
  ["backslashes", ".\\in\\k.txt", "in/k.txt"],
  ["another case", "IN/K.TXT", "In/k.txt"],
  ["quotes", "'my files\\k 1.txt'", "my files/k 1.txt"],
  ["double quotes", '"my files/k.txt"', "my files/k.txt"],
  ["blanks", "my files\\k 1.txt", "my files/k 1.txt"],
  ["accents", "données.txt", "données.txt"],
]) {
  test(`an OPEN/CLOSE path with ${kind}`, same, multipliers(`OPEN/CLOSE ${written} 1 (FREE) 0`, { [path]: VALUES }));
  test(
    `a name file's path with ${kind}`,
    same,
    multipliers("EXTERNAL 60 1 (FREE) 0", { nam: `data 60 ${written} old`, [path]: VALUES }),
  );
}

test("an absolute Windows path is looked for by its end, with a warning", (t) => {
  const { flow, warnings } = readFiles(multipliers("OPEN/CLOSE C:\\gw\\in\\k.txt 1 (FREE)", { "in/k.txt": VALUES }));
  t.deepEqual(flow, clean.flow);
  t.regex(warnings.join(), /is a Windows path/);
});

test("paths may start from a folder above the name file's, with a warning", (t) => {
  const files = Object.entries(filesOf()).map(([name, text]) => [`run/${name}`, text.replaceAll(" m.", " .\\run\\m.")]);
  const { flow, warnings } = readFiles(Object.fromEntries(files), {}, "run/m.nam");
  t.deepEqual(flow, clean.flow);
  t.regex(warnings.join(), /start from the folder/);
});

const bytesOf = (Type, ...values) => Buffer.from(new Type(values).buffer);
for (const Real of [Float32Array, Float64Array]) {
  for (const markers of [false, true]) {
    const marked = (record) => [bytesOf(Int32Array, record.length), record, bytesOf(Int32Array, record.length)];
    const file = (...records) => Buffer.concat(markers ? records.flatMap(marked) : records);
    const header = Buffer.concat([
      bytesOf(Int32Array, 1, 1),
      bytesOf(Real, 1, 1),
      Buffer.from("HEAD".padEnd(16)),
      bytesOf(Int32Array, 3, 2, 1),
    ]);
    const form = `${Real.name}, ${markers ? "with" : "without"} markers`;
    const layer = (head) => [header, bytesOf(Real, ...Array(6).fill(head))];

    test(
      `a binary array: ${form}`,
      same,
      multipliers("OPEN/CLOSE k.bin 1 (BINARY)", { "k.bin": file(header, bytesOf(Real, 1, 2, 3, 4, 0, 6)) }),
    );
    test(
      `binary arrays on one unit: ${form}`,
      same,
      filesOf({
        ...edit("bas6", "CONSTANT 40\nCONSTANT 39", "EXTERNAL 60 1 (BINARY)\n       -60       1.0"),
        nam: "DATA(BINARY) 60 h.bin",
        "h.bin": file(...layer(40), ...layer(39)),
      }),
    );
    test(
      `a binary integer array: ${form}`,
      same,
      filesOf({
        zone: lines(1, "Z", "OPEN/CLOSE z.bin 1 (BINARY)"),
        "z.bin": file(header, bytesOf(Int32Array, 1, 1, 2, 3, 2, 2)),
      }),
    );
    test(
      `a binary list: ${form}`,
      same,
      filesOf({
        ...edit("wel", "1 2 2 -7.5 1\n1 1 3 -1.25 2", "OPEN/CLOSE w.bin (BINARY)"),
        "w.bin": file(bytesOf(Real, 1, 2, 2, -7.5, 1, 1, 1, 3, -1.25, 2)),
      }),
    );
  }
}

const fixed = (...values) => values.map((value) => `${value}`.padStart(10)).join("");
const FIXED = {
  wel: lines(
    "PARAMETER 1 2",
    `${fixed(2, 54)}AUX IFACE`,
    "QP Q -10 1 INSTANCES 2",
    "WET",
    fixed(2, 1, 1, 1.5),
    "DRY",
    `${fixed(2, 2, 3, 4.5)} 6`,
    fixed(2, 1),
    `${fixed(1, 2, 2, "-7.500E+00")} 1`,
    `${fixed(1, 1, 3, "-1.2500000")} 2`,
    "QP DRY",
    fixed(-1, 1),
    "QP WET",
  ),
  rch: SAMPLE.rch.replace("3 0", fixed(3)),
};
test("fixed format with fields that touch", same, filesOf({ ...FIXED, ...edit("bas6", "FREE\n", "\n") }));
test("fixed format without the line of options", same, filesOf({ ...FIXED, ...edit("bas6", "FREE\n", "") }));

test("XSECTION gives all layers in one array", (t) => {
  const dis = lines(
    "2 1 2 1",
    "0 0",
    [1, 1, 9, 5, 0].map((value) => `CONSTANT ${value}`),
    "1 1 1 SS",
  );
  const bas6 = lines("XSECTION FREE", "INTERNAL 1 (FREE)", "1 0", "1 -1", 0, "INTERNAL 1 (FREE)", "6 7", "8 9");
  const bcf6 = lines("0 0 0", "0 0", Array(4).fill("CONSTANT 1"));
  const { flow } = read({ dis, bas6, bcf6, lpf: null, mult: null, zone: null, wel: null, rch: null });
  t.deepEqual([...flow.model.inputs.initialHead], [6, 8, 9]);
});

test("an output never has the path of an input, by whatever name", (t) => {
  inFolder(filesOf({ nam: lines("DATA 50 M.DIS", "DATA 51 link.out", "DATA 52 my heads.hds REPLACE") }), (folder) => {
    symlinkSync("m.wel", join(folder, "link.out"));
    const nameFile = readNameFile(join(folder, "m.nam"));
    for (const unit of [50, 51]) t.throws(() => nameFile.outputPath(unit), { message: /is an input/ });
    t.is(nameFile.outputPath(52), join(folder, "my heads.hds"));
    t.is(nameFile.outputPath(53), undefined);
  });
});
