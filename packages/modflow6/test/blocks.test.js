import { join } from "node:path";
import { InputError } from "@adj/base";
import test from "ava";
import { readArrays } from "../dist/blocks/arrays.js";
import { BlockFile } from "../dist/blocks/block-file.js";
import { InputFiles } from "../dist/blocks/input-files.js";
import { sharesAt } from "../dist/series/timeline.js";
import { block, writeSimulation } from "./_simulation.js";

const FORMAT = {
  options: { FAST: "flag", SIZE: "real", MEAN: ["A", "B"], AUX: "words", TS6: "input-files", OLD: { refused: "why" } },
  dimensions: { N: "count" },
  blocks: ["GRIDDATA", "PERIOD"],
};
const ARRAYS = { K: { type: "real", size: 8, layers: 2, columns: 2 }, Z: { type: "integer", size: 3 } };

function open(t, text, others = {}) {
  const folder = writeSimulation(t, { in: text, ...others });
  return new BlockFile({ path: join(folder, "in") }, FORMAT, new InputFiles(folder));
}
const arraysOf = (t, lines, others) => readArrays(open(t, block("GRIDDATA", lines), others).block("GRIDDATA"), ARRAYS);

test("options are read in any case, around comments, quotes and line ends of any system", (t) => {
  const text = [
    "\uFEFFa title\n  begin Options # remark\n! one\n // two\nfast\nsize, 1.5D2 ! remark\nMean b",
    "aux x 'y z' # remark\nAUX w\nts6 filein 'a b.ts'\nTS6 FILEIN sub\\c.ts\nend OPTIONS\n",
  ].join("\n");
  for (const content of [text, text.replaceAll("\n", "\r\n"), Buffer.from(text, "utf16le")]) {
    const { options, files } = open(t, content);
    t.like(options, { FAST: true, SIZE: 150, MEAN: "B", AUX: ["X", "Y Z", "W"] });
    t.deepEqual(
      options.TS6.map(({ path }) => path),
      [join(files.folder, "a b.ts"), join(files.folder, "sub", "c.ts")],
    );
  }
});

test("arrays are layered, scaled, repeated, external or binary", (t) => {
  const binary = (values) => Buffer.concat([Buffer.alloc(52), Buffer.from(values.buffer)]);
  const others = { "k.bin": binary(Float64Array.of(5, 6, 7, 8)), "z.txt": "2*4\n5" };
  const lines =
    "k layered\nINTERNAL FACTOR 2 IPRN 1\n1 2 dropped\n3\n4\nOPEN/CLOSE k.bin FACTOR 0 (BINARY)\nZ\nOPEN/CLOSE Z.TXT";
  const { K, Z } = arraysOf(t, lines, others);
  t.deepEqual([...K], [2, 4, 6, 8, 5, 6, 7, 8]);
  t.deepEqual([...Z], [4, 4, 5]);
  const single = { "k.bin": binary(new Float32Array(8)) };
  t.throws(() => arraysOf(t, "K\nOPEN/CLOSE k.bin (BINARY)", single), { message: /8 values of 8 bytes/ });
});

test("a file that is too large to hold is read block by block, with its line numbers", (t) => {
  const filler = `# ${"x".repeat(97)}\n`.repeat(20_000);
  const text = [1, 2, 4].map((period) => block(`PERIOD ${period}`, `${filler}value ${period}`)).join("");
  const periods = open(t, text.replaceAll("\n", "\r\n")).periods();
  t.deepEqual([...periods.keys()], [0, 1, 3]);
  const [line] = periods.get(3).lines();
  t.deepEqual([line.text, line.number], ["value 4", 3 * 20_003 - 1]);
});

for (const [text, line, message] of [
  [block("OPTIONS", "FAST", "SIZ 2"), 3, /unknown option "SIZ". Did you mean SIZE/],
  [block("OPTIONS", "constructor"), 2, /unknown option/],
  [block("OPTIONS", "OLD"), 2, /OLD is not supported: why/],
  [block("OPTIONS", "MEAN C"), 2, /expected A or B/],
  [block("DIMENSIONS", "N -1"), 2, /cannot be negative/],
  [block("OPTIONS") + block("OPTIONS"), 4, /OPTIONS block is already there/],
  [block("PERIDO 1", "1 2"), 1, /Did you mean PERIOD/],
  [block("PERIOD 2") + block("PERIOD 2"), 4, /out of order/],
  [`BEGIN OPTIONS\n${block("PERIOD 1")}`, 1, /has no END OPTIONS/],
  ["BEGN PERIOD 1\nEND PERIOD\n", 2, /has no BEGIN/],
  [`${block("PERIOD 1")}BEGN PERIOD 2\n1 1 1\nEND PERIOD\n`, 6, /has no BEGIN/],
]) {
  test(`refused at its line: ${JSON.stringify(text)}`, (t) => {
    const error = t.throws(() => open(t, text).periods(), { instanceOf: InputError, message });
    t.is(error.place.line, line);
  });
}

test("a series is averaged over a step, or taken at its end", (t) => {
  const at = (method, start, end, extended = false) => {
    const timeline = { name: "S", place: { file: "s" }, method, times: [0, 2, 6], extended };
    const shares = [...sharesAt(timeline, { totalTime: end, length: end - start })];
    return shares.reduce((sum, [record, share]) => sum + share * [10, 20, 40][record], 0);
  };
  t.deepEqual([at("STEPWISE", 1, 5), at("LINEAR", 1, 5), at("LINEAREND", 1, 5)], [17.5, 25, 35]);
  t.deepEqual([at("STEPWISE", 2, 2), at("LINEAR", 4, 4), at("LINEAR", 6, 9, true)], [20, 30, 40]);
  t.is(at("STEPWISE", 2, 6 + 1e-14), 20);
  t.throws(() => at("LINEAR", 5, 7), { message: /runs from 0 to 6, but is needed from 5 to 7/ });
});
