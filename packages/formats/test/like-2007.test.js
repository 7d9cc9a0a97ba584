import {
  formatObservationMap2007,
  memorySource,
  MemorySink,
  packVelsens,
  readSensitivities,
  readTransportLocations,
  VelsensFile,
  writeSensitivities,
} from "@adj/formats";
import test from "ava";
import { collect, files, randomNumbers, written } from "./_sensitivities.js";

const linesOf = (bytes) => bytes.toString().split("\n").slice(0, -1);
const write = (to, data, options) =>
  written((sink, source, settled) => writeSensitivities(sink, source, to, settled), data, { like: "2007", ...options });
const read = async (content, options) =>
  collect(await readSensitivities([memorySource(Buffer.from(content))], { warn() {}, ...options }));

/** Two layers of two cells, the last inactive. K has two clusters in layer 1, and a third in layer 2. */
const SHAPE = { layers: 2, rows: 1, columns: 2 };
const cluster = (layer, position, plane) => ({ layer, positions: Int32Array.of(position), plane });
const ECHO = {
  distributedLength: 4,
  parameters: [{ name: "K", value: 2, clusters: [cluster(0, 1, 0), cluster(0, 0, 1), cluster(1, 1, 0)] }],
  planes: [Float64Array.of(1, 3), Float64Array.of(5, 7)],
};
const RESULT = {
  header: {
    grid: { ...SHAPE, active: Uint8Array.of(1, 1, 1, 0) },
    observations: [
      { number: 1, name: "D", kind: "drn", misfit: 0.05 },
      { number: 2, name: "G", kind: "ghb", misfit: -2 },
      { number: 3, name: "C 1", kind: "conc" },
    ],
    observationCount: 3,
    lumped: [
      { name: "K", type: "HK", value: 2, logarithmic: true },
      { name: "LONG_WELLS", type: "Q", value: -50 },
    ],
    distributed: [{ name: "K", cells: Int32Array.of(0, 1) }],
    like2007: ECHO,
  },
  rows: [
    { lumped: [1.5, -0.25], distributed: [[0.5, 0]] },
    { lumped: [0.001, 4], distributed: [[-8, 0.02]] },
    { lumped: [0, 0], distributed: [[0, 0]] },
  ],
};

test("a lumped file has the 2007 program's order, columns and misfit of a measurement", async (t) => {
  t.deepEqual(linesOf(await write("lumped", RESULT, { iadjfm: 9 })), [
    "  1  G               -2.0000000    ",
    "  2  D               0.50000000E-01",
    "  3  C_1             -999.00000    ",
    "",
    " OBSERVATION    K        LONG_WEL",
    " ................................",
    " G              0.00  4.00",
    " D              1.50 -0.25",
    " C_1            0.00  0.00",
  ]);
});

test("scaling takes the value's size, on top of LN", async (t) => {
  const { rows } = await read(await write("lumped", RESULT, { scaled: true }));
  t.deepEqual(rows[1].lumped, [0.03, -0.125]);
});

test("IADJFM 20 repeats each row in format 21", async (t) => {
  const lines = linesOf(await write("lumped", RESULT, { iadjfm: 20, names: false }));
  t.deepEqual(lines.slice(3, 5), ["  1.0000E-03   4.000    ", "  1.00E-03   4.0    "]);
  t.is(lines.length, 9);
});

test("a lumped file is read back in every format and number of blocks, also with CR LF", async (t) => {
  const random = randomNumbers(1);
  for (let iadjfm = 1; iadjfm <= 21; iadjfm++) {
    for (const [count, rowCount, names] of [
      [1, 1, false],
      [7, 3, true],
      [23, 2, iadjfm % 2 === 1],
    ]) {
      const lumped = Array.from({ length: count }, (_, n) => ({ name: `K${n}` }));
      const observations = Array.from({ length: rowCount }, (_, n) => ({ number: n + 1, name: `${n}`, misfit: n }));
      const rows = observations.map(() => ({
        lumped: lumped.map(() => Math.floor(100 * random()) / 100),
        distributed: [],
      }));
      const header = { observations, observationCount: rowCount, lumped, distributed: [] };
      const text = (await write("lumped", { header, rows }, { iadjfm, names })).toString();
      const back = await read(count === 7 ? text.replaceAll("\n", "\r\n") : text);
      const digits = { 3: 1, 7: 0, 8: 1, 13: 0, 14: 1 }[iadjfm] ?? 9;
      const errors = rows.flatMap((row, n) => row.lumped.map((value, at) => Math.abs(back.rows[n].lumped[at] - value)));
      t.true(Math.max(...errors) <= 0.501 * 10 ** -digits, text);
      t.deepEqual(back.header.observations, observations);
      t.deepEqual(back.header.lumped, names ? lumped : lumped.map((_, n) => ({ name: `P${n + 1}` })));
    }
  }
});

test("observations beyond 999 have asterisks for a number, and are counted on", async (t) => {
  const { header } = await read(
    "999  A                1.0000000    \n***  B                2.0000000    \n  1.0\n  2.0\n",
  );
  t.like(header.observations, [{ number: 999 }, { number: 1000, name: "B" }]);
});

test("a lumped file that is cut or has lost a value is refused", async (t) => {
  const text = (await write("lumped", RESULT, { iadjfm: 9 })).toString();
  await t.throwsAsync(read(text.replace(/ C_1 +0\.00.*\n/, "")), {
    message: /sensitivities of C_1, but found the end/,
  });
  await t.throwsAsync(read(text.replace(" 4.00", "*****")), { message: /line 7: a value did not fit/ });
});

test("form 1 lists a layer's active cells once for each cluster", async (t) => {
  const lines = linesOf(await write("iaform1", RESULT, { pvalues: true, cutoff: 0.5 }));
  t.deepEqual(lines.slice(0, 17), [
    "#  1 1",
    "#   0.5000    ",
    "#    4",
    "# K         ",
    "#      3",
    "# G           ",
    "# D           ",
    "# C_1         ",
    "#    2   1   2",
    "# SENSITIVITY MATRIX FOR OBSERVATION G           ",
    "# PARAMETER K          SENSITIVITY MATRIX",
    "   -8.000000        2.000000    ",
    "   2.0000000E-02    6.000000    ",
    "   -8.000000        10.00000    ",
    "   2.0000000E-02    14.00000    ",
    "    0.000000        2.000000    ",
    "#    2   1   2",
  ]);
});

test("form 3 goes by cluster, and lists zeros only without a cutoff", async (t) => {
  t.deepEqual(linesOf(await write("iaform3", RESULT)).slice(11, 14), [
    "      2   K          D              0.5000000E-01   -1.000000    ",
    "     2     1     1    0.000000    ",
    "     1     1     1   0.5000000    ",
  ]);
  t.deepEqual(linesOf(await write("iaform3", RESULT, { cutoff: 0.1 })).slice(8, 10), [
    "      1   K          G              -2.000000       0.8000000    ",
    "     1     1     1   -8.000000    ",
  ]);
});

test("form 2 has 200 values to a line, and 20 for recharge", async (t) => {
  const fields = [
    { name: "K", type: "HK" },
    { name: "R", type: "RCH" },
  ];
  const header = {
    grid: { layers: 1, rows: 1, columns: 210 },
    observations: [{ number: 1, name: "H" }],
    observationCount: 1,
    lumped: fields,
    distributed: fields.toReversed().map(({ name }) => ({ name, cells: Int32Array.of(0) })),
  };
  const lines = linesOf(await write("iaform2", { header, rows: [{ lumped: [0, 0], distributed: [[1], [2]] }] }));
  t.deepEqual(lines.slice(3, 5), ["K         ", "R         "]);
  t.deepEqual(
    lines.slice(7, 13).map(({ length }) => length),
    [30, 3200, 160, 30, 320, 320],
  );
  t.is(Number.parseFloat(lines[8]), 2);
});

for (const binary of [false, true]) {
  const kind = binary ? "binary" : "text";
  test(`forms 2 and 3 are read back from ${kind}`, async (t) => {
    for (const [to, pvalues] of [2, 3].flatMap((form) => [
      [`iaform${form}`, false],
      [`iaform${form}`, true],
    ])) {
      const { header, rows } = await read(await write(to, RESULT, { binary, pvalues }), { grid: SHAPE });
      t.deepEqual(
        header.observations.map(({ name }) => name),
        ["G", "D", "C_1"],
      );
      t.deepEqual(
        rows.map(({ distributed }) => distributed[0]),
        [
          [-8, 0.02, 0, 0],
          [0.5, 0, 0, 0],
          [0, 0, 0, 0],
        ],
      );
      if (to === "iaform3")
        t.like(header.observations, [{ misfit: -2 }, { name: "D" }, { kind: "conc", misfit: undefined }]);
      if (to === "iaform3" && pvalues) t.deepEqual([...header.distributed[0].cellValues], [10, 6, 0, 0]);
    }
  });

  test(`form 1 in ${kind} is not guessed at without the model`, async (t) => {
    const withClusters = (clusters) => ({
      ...RESULT,
      header: { ...RESULT.header, like2007: { ...ECHO, parameters: [{ ...ECHO.parameters[0], clusters }] } },
    });
    const { clusters } = ECHO.parameters[0];
    // Four values for four cells, but both halves are layer 1.
    for (const data of [RESULT, withClusters(clusters.slice(0, 2))]) {
      await t.throwsAsync(read(await write("iaform1", data, { binary })), { message: /give --model/ });
    }
    await t.throwsAsync(write("iaform1", withClusters(clusters.slice(1)), { binary }), {
      message: /clusters leave out/,
    });
  });

  test(`a cut file in ${kind} is an error`, async (t) => {
    const bytes = await write("iaform2", RESULT, { binary });
    await t.throwsAsync(read(bytes.subarray(0, -20)), { name: "InputError" });
  });
}

test("a binary file has a record for each line, with sensitivities in double precision", async (t) => {
  const bytes = await write("iaform3", RESULT, { binary: true, pvalues: true, cutoff: 0.1 });
  const lengths = [];
  for (let at = 0; at < bytes.length; at += lengths.at(-1) + 8) lengths.push(bytes.readInt32LE(at));
  t.deepEqual(lengths, [8, 4, 4, 10, 4, 12, 12, 12, 34, 24, 34, 24, 34]);
});

test("form 3 is read although its count includes cells that are not listed", async (t) => {
  const text = (await write("iaform3", RESULT)).toString().replaceAll("      2   K", "      3   K");
  t.deepEqual((await read(text, { grid: SHAPE })).rows[0].distributed, [[-8, 0.02, 0, 0]]);
});

test("the map has a sentence for each type but transport", (t) => {
  const kinds = ["head", "head", "drn", "ghb", "conc"].map((kind) => ({ kind }));
  t.deepEqual(linesOf(formatObservationMap2007(kinds)), [
    "HEAD OBSERVATIONS OF GRID  1 ARE GLOBAL OBSERVATIONS    1 TO    2",
    "THE GENERAL HEAD BOUNDARY FLOW OBSERVATIONS OF GRID  1 ARE GLOBAL OBSERVATIONS    3 TO    3",
    "DRAIN FLOW OBSERVATIONS OF GRID  1 ARE GLOBAL OBSERVATIONS    4 TO    4",
  ]);
});

test("measurements may have names, in columns or in free format", (t) => {
  const lines = [
    "TWELVE_CHARS       1       2     0.0",
    "WELL 7             1       1 0",
    "101                1       1 .5",
    "MW,1,2,0",
    "1 2 0",
    "         1         1       0.0",
  ];
  const [path] = files(t, { loc: ["1 6", "1 1 1 6 1", ...lines].join("\n") });
  const measurements = readTransportLocations(path, SHAPE, [{ steps: 2 }]);
  t.deepEqual(
    measurements.map(({ name, step }) => `${name}:${step}`),
    ["TWELVE_CHARS:1", "WELL 7:0", "101:0", "MW:1", "CONC5:1", "CONC6:0"],
  );
});

test("VELSENS records of the 2007 program are told by the file's size, or else by named measurements", async (t) => {
  const grid = { ...SHAPE, cellOfNode: Int32Array.of(0, 1, 2) };
  const faces = { lateral: { from: Int32Array.of(0), to: Int32Array.of(1) }, vertical: { upper: Int32Array.of(0) } };
  const weights = (bytes, steps, measurement) => {
    const file = new VelsensFile(files(t, { bytes })[0], { grid, model: { ...faces, periods: [{ steps }] } }, [
      measurement,
    ]);
    const found = file.faceWeights(0, measurement.step);
    file.close();
    return found && [...found.lateral, ...found.vertical];
  };
  const sink = new MemorySink();
  const table = "measurement,step,layer,row,column,right,lower\n1,1,1,1,1,0.5,-3\n1,2,1,1,1,7,8\n";
  await packVelsens(sink, memorySource(Buffer.from(table)), { grid, steps: 2, like2007: true });
  const bytes = sink.bytes();
  t.deepEqual([bytes.length, bytes.readDoubleLE(16), bytes.readDoubleLE(4 * 96)], [2 * 4 * 96, -3, 7]);
  t.deepEqual(weights(bytes, 2, { step: 1 }), [7, 8]);
  t.deepEqual(weights(bytes.subarray(0, 5 * 96), 2, { step: 1 }), [7, 8]);
  // One of its records is as long as eight of the guide's.
  t.deepEqual(weights(bytes.subarray(0, 4 * 96), 8, { step: 0, isNamed: true }), [0.5, -3]);
  t.is(weights(bytes.subarray(0, 4 * 96), 8, { step: 0 }), undefined);
});
