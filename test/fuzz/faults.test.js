// One input for each kind of fault that mutation has shown, with the message that it must end in.
import { existsSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { AdjError } from "@adj/base";
import test from "ava";
import { checkCellsFinite } from "../../packages/stages/dist/check-finite.js";
import { adj } from "./commands.js";
import { SMALL_MODELS } from "./models.js";
import { PILOT_FLAGS, TYPED, writeFiles, writeSeeds } from "./targets.js";

const scratch = mkdtempSync(join(tmpdir(), "adj-faults-"));
test.after.always(() => rmSync(scratch, { recursive: true }));
const folderFor = (name) => mkdirSync(join(scratch, name), { recursive: true });
const seeds = writeSeeds(folderFor("seeds"));

const RUN = "run @model.nam";
const FIRST_FLOAT = /(?<="\$float32":\[)[^,]+/;
const SECOND_FRAME_STATE = /(?<="kind":"states".*\n.*"states":\[\{"\$float64":\[([^,]+,){7})[^,]+/;

for (const [fault, file, from, to, commandLine, message, model = "plain"] of [
  ["flows that overflow", "m.wel", "-7.5", "-1e200", RUN, /layer 1, row 2, column 2 are too large/],
  ["an objective that overflows", "m.hob", " 40 ", " 1e308 ", RUN, /misfits is not a finite/, "gradient"],
  ["a sensitivity that overflows", "points.dat", "2.5", "1e-320", `assemble @t.lam ${PILOT_FLAGS}`, /to p1 is not/],
  [
    "the same by tangents",
    "points.dat",
    "2.5",
    "1e-320",
    `${RUN} --lumped-only --method tangent ${PILOT_FLAGS}`,
    /is not finite/,
    "MODFLOW-2000",
  ],
  ["an edited header on its way to binary", "fwd.json", '"KA"', '"KX"', "convert @fwd.json --to fwd", /was changed/],
  [
    "a huge adjoint state",
    "lam.json",
    SECOND_FRAME_STATE,
    "1e308",
    "assemble @lam.json",
    /a sensitivity to KA is not a finite/,
  ],
  ["NaN in a table", "lumped.csv", /[^,]+\n$/, "NaN\n", "convert @lumped.csv --to sens", /line 19: .*"NaN"/],
  ["an overflow in a table", "lumped.csv", /[^,]+\n$/, "1e999\n", "convert @lumped.csv --to sens", /"1e999"/],
  ["a value past single precision", "fwd.json", FIRST_FLOAT, "1e99", "backward @fwd.json", /item 1 .* too large/],
]) {
  test(`refused: ${fault}`, async (t) => {
    const folder = folderFor(fault.replaceAll(" ", "-"));
    const files = { ...SMALL_MODELS[model], ...TYPED, ...(await seeds) };
    writeFiles(folder, { ...files, [file]: String(files[file]).replace(from, to) });
    await t.throwsAsync(adj(folder, `${commandLine} -o @out`), { instanceOf: AdjError, message });
    t.false(existsSync(join(folder, "out")));
  });
}

test("refused: one cell that overflows while the lumped value does not", (t) => {
  const selection = { lumped: [{ parameter: { name: "KA" } }], distributed: [0] };
  t.notThrows(() => checkCellsFinite([Float64Array.of(1, 1e308)], selection));
  t.throws(() => checkCellsFinite([Float64Array.of(1, Infinity)], selection), {
    message: /a cell's sensitivity to KA/,
  });
});
