import { InputError } from "@adj/base";
import { readFlowModel, readNameFile } from "@adj/modflow2005";
import test from "ava";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { edit, filesOf, inFolder, lines, read, readFiles } from "./_sample.js";
import { seeded } from "../../../sparse/test/systems.js";

for (const [fault, changes, message] of [
  ["packages that change flow", { swr: "", swi2: "" }, /m\.nam, line 10: unsupported packages: SWR .*, SWI2 /],
  ["an unknown file type", { nam: "WELL 60 a.wel" }, /line 10: unknown file type WELL\. Did you mean WEL\?/],
  ["a missing file", { nam: "DRN 60 m.drm", "m.drn": "" }, /line 10: cannot find the file .*Did you mean m\.drn\?/],
  ["a package on unit 0", { nam: "DRN 0 m.wel" }, /line 10: DRN has unit 0/],
  ["two flow packages", { bcf6: "" }, /has LPF and BCF6/],
  ["no flow package", { lpf: null }, /no flow package/],
  [
    "an unknown unit",
    edit("dis", "CONSTANT 50", "EXTERNAL 99 1 (FREE)"),
    /m\.dis, line 7: unit 99 is not in the name file/,
  ],
  [
    "a unit used twice",
    { ...edit("dis", "CONSTANT 50", "EXTERNAL 7 1 (FREE)"), nam: "DATA 7 a" },
    /unit 7 is already used on line 1/,
  ],
  ["too many cells", edit("dis", "2 2 3", "2 99999 99999"), /line 1: .* cells exceed the limit/],
  ["too many steps", edit("dis", "10 2 1.5", "10 2000000 1"), /line 11: .* time steps exceed the limit/],
  ["more entries than the file holds", edit("wel", "2 1\n", "9000000 1\n"), /m\.wel, line 8: .*too short/],
  ["a transient period of no length", edit("dis", "10 2 1.5", "0 2 1.5"), /line 11: PERLEN of stress period 2 is 0/],
  [
    "a negative thickness",
    edit("dis", "CONSTANT 0", "CONSTANT 25"),
    /line 9: at layer 2, row 1, column 1, .*negative thickness/,
  ],
  ["a negative conductivity", edit("lpf", "CONSTANT 0.1", "CONSTANT -1"), /line 13: .*VKA of layer 1 is -1/],
  [
    "a value that is not finite",
    edit("mult", "8 0 12", "8 NaN 12"),
    /m\.mult, line 3: multiplier array M is no finite number .* layer 1, row 2, column 2/,
  ],
  ["a factor that overflows", edit("mult", "0.5", "1e308"), /line 3: value 1 of multiplier array M is Infinity/],
  [
    "a cell that no parameter covers",
    edit("lpf", "2 NONE ALL", "2 NONE Z 1"),
    /no parameter defines HK at layer 2, row 1, column 3/,
  ],
  [
    "an unknown multiplier array",
    edit("lpf", "1 M Z", "1 MM Z"),
    /line 11: there is no multiplier array named MM\. Did you mean M\?/,
  ],
  ["an unknown instance", edit("wel", "QP DRY", "QP DRI"), /line 11: .*named DRI\. Did you mean DRY\?/],
  ["a parameter defined twice", edit("lpf", "KB HK", "ka HK"), /line 10: the parameter ka is defined twice/],
  [
    "a cell outside the grid",
    edit("wel", "1 2 2 -7.5", "1 3 2 -7.5"),
    /m\.wel, line 9: .*row 3, column 2 is outside the grid/,
  ],
  [
    "a missing index",
    { riv: lines("1 0", 1, "1 1", -1, "# a remark") },
    /m\.riv, line 3: .*the column.*the end of the line/,
  ],
  ["a negative conductance", { ghb: lines("1 0", 1, "1 1 1 30 -5", -1) }, /m\.ghb, line 3: .*Cond comes to -5/],
  ["a specified head in an inactive cell", { chd: lines(1, 1, "1 1 3 5 5", -1) }, /m\.chd, line 3: .*is inactive/],
  ["a barrier between cells apart", { hfb6: lines("0 0 1", "1 1 1 2 2 1") }, /line 2: .*share no face/],
  ["a file that ends early", edit("rch", "-1\n", ""), /m\.rch, line 6: expected INRECH of stress period 2/],
  ["a decimal comma in a constant", edit("lpf", "CONSTANT 0.2", "CONSTANT 0,2"), /line 15: "0,2".*decimal comma/],
  ["a decimal comma in a list", edit("wel", "-7.5", "-7,5"), /line 9: "-7,5".*decimal comma/],
  ["decimal commas in an array", edit("mult", "2 4 6", "2,5 4,5 6,5"), /line 4: .*decimal commas/],
  ["free values in fixed format", edit("bas6", "FREE\n", "\n"), /m\.wel, line 2: .*declare free format/],
  ["free values under a format", edit("zone", "(FREE)", "(3I10)"), /m\.zone, line 4: .*seem to be in free format/],
  ["more entries than ITMP", edit("wel", "2 1\n", "1 1\n"), /line 10: ITMP of stress period 1 is 1, but/],
  ["more than ten zones", edit("lpf", "Z 2 3", "Z 1 2 3 4 5 6 7 8 9 10 11"), /line 11: .*MODFLOW reads 10/],
  ["an operator without blanks", edit("mult", "* M", "*M"), /line 7: MODFLOW would drop \*M/],
  [
    "a binary array without a header",
    { ...edit("dis", "CONSTANT 50", "OPEN/CLOSE t.bin 1 (BINARY)"), "t.bin": Buffer.alloc(24) },
    /t\.bin: expected a header/,
  ],
]) {
  test(`refused: ${fault}`, (t) => {
    t.throws(() => read(changes), { instanceOf: InputError, message });
  });
}

for (const [doubt, changes, message] of [
  ["a package that only writes", { lmt6: "" }, /LMT6 is passed over/],
  ["a misspelt option", edit("lpf", "-888 2", "-888 2 CONSTANTVC"), /line 1: CONSTANTVC is no option.*CONSTANTCV\?/],
  ["an option in a remark", edit("lpf", "-888 2", "-888 2 # not NOVFC"), /line 1: NOVFC stands in a remark/],
  ["a row that is too long", edit("mult", "2 4 6", "2 4 6 8"), /line 4: .*more than 3 values/],
  [
    "implied decimals",
    edit("mult", "(FREE) 0\n2 4 6\n8 0 12", "(3F2.1)\n2.4.6.\n8.0.12"),
    /line 5: .*no decimal point/,
  ],
  [
    "a short line under a format",
    edit("mult", "(FREE) 0\n2 4 6\n8 0 12", "(3F2.0)\n 2 4\n 8 012"),
    /line 4: .*too short/,
  ],
  ["a blank control record", edit("dis", "CONSTANT 0\n", "\n"), /line 9: a blank line stands for an array of zeros/],
]) {
  test(`warned of: ${doubt}`, (t) => {
    t.regex(read(changes).warnings.join("\n"), message);
  });
}

test("other programs' name files are named", (t) => {
  for (const [text, message] of [
    ["BEGIN options", /MODFLOW 6/],
    ["LIST 0 a\nBTN 0 b", /MT3D/],
    ["BAS 1 a", /MODFLOW-96/],
  ]) {
    t.throws(() => readFiles({ "m.nam": text }), { message });
  }
});

test("with onProblem, each faulty package is reported once and the others are read", (t) => {
  const problems = [];
  const faults = { swr: "", mult: "x", ...edit("lpf", "CONSTANT 10", "CONSTANT ten"), ...edit("wel", "QP WET", "QP") };
  const { flow } = read(faults, { onProblem: ({ place }) => problems.push(place.file.split(".").pop()) });
  t.deepEqual(problems, ["nam", "mult", "lpf", "wel"]);
  t.true(flow.model.periods[1].tables.some((table) => flow.model.tables[table].kind === "recharge"));
});

test("mutated files end in a model of finite numbers or in an input error", (t) => {
  const random = seeded(2005);
  const below = (limit) => Math.floor(random() * limit);
  const pick = (choices) => choices[below(choices.length)];
  const WORDS =
    "0 -1 2 3 13 0.5 1e308 -1e308 2147483647 9*9 , / ' # \n \0 (BINARY) (2I1) EXTERNAL OPEN/CLOSE SFAC NONE ALL INSTANCES constructor".split(
      " ",
    );
  const files = filesOf({
    drt: lines("1 0 0 0 RETURNFLOW", 1, "1 1 2 30 5 2 2 3 0.25", -1),
    hfb6: lines("1 1 1", "B HFB 0.5 1", "2 2 3 1 3 4", "1 2 3 2 2 0.1", 1, "B"),
    ets: lines("2 0 0 2", "1 1 1 1 1", Array(6).fill("CONSTANT 1"), "-1 -1 -1 -1 -1"),
    pval: lines(1, "KA 3"),
  });
  const isFinite = (value) =>
    typeof value === "object"
      ? Object.values(value).every(isFinite)
      : typeof value !== "number" || Number.isFinite(value);
  const faults = [];
  inFolder(files, (folder) => {
    for (let round = 0; round < Number(process.env.ADJ_FUZZ_ROUNDS ?? 600); round++) {
      const name = pick(Object.keys(files));
      const words = files[name].split(/(?<=\s)/);
      for (let left = 1 + below(2); left > 0; left--) {
        const at = below(words.length);
        words[at] = pick(["", pick(words), words[at].replace(/\S+/, pick(WORDS)), words[at].repeat(2)]);
      }
      writeFileSync(join(folder, name), words.join(""));
      try {
        const checking = round % 4 === 0;
        const { flow } = readFlowModel(readNameFile(join(folder, "m.nam")), {
          warn() {},
          onProblem: checking ? () => {} : undefined,
        });
        if (!checking && !isFinite(flow)) faults.push(`not finite, with ${name}:\n${words.join("")}`);
      } catch (error) {
        if (!(error instanceof InputError && error.place))
          faults.push(`${error.stack}\nwith ${name}:\n${words.join("")}`);
      }
      writeFileSync(join(folder, name), files[name]);
    }
  });
  t.deepEqual(faults.slice(0, 5), []);
});
