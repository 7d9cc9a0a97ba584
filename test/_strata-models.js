// Small models with hydrogeologic units or interbeds, as the texts of their files.
const [LAYERS, ROWS, COLUMNS] = [3, 3, 4];
const BOTTOMS = [20, 10, 0];

/** Layer, row, column and time, of cells that stay wet. */
export const OBSERVATIONS = [1, 21, 41, 61].flatMap((time) => [
  [2, 2, 2, time],
  [3, 2, 4, time],
]);

const constant = (value) => `CONSTANT ${value}\n`;

/** An array that varies smoothly about a value, and not alike for two values. */
function field(value, spread) {
  const cell = (row, column) => (value + spread * Math.sin(value + 1.3 * row + 0.9 * column)).toPrecision(6);
  const rows = Array.from({ length: ROWS }, (_, row) =>
    Array.from({ length: COLUMNS }, (_, n) => cell(row, n)).join(" "),
  );
  return `INTERNAL 1 (FREE) 0\n${rows.join("\n")}\n`;
}

/** Pumping, recovery and harder pumping, after a steady state unless `startsSteady` is false. */
function basis(packages, { startsSteady = true, start = 26.3, rate = 300, level = 26 } = {}) {
  const files = {
    dis: `${LAYERS} ${ROWS} ${COLUMNS} 4 4 2\n0 0 0\n${constant(100)}${constant(80)}${[30, ...BOTTOMS].map(constant).join("")}1 1 1 ${startsSteady ? "SS" : "TR"}\n${"20 2 1.5 TR\n".repeat(3)}`,
    bas6: `FREE\n${constant(1).repeat(LAYERS)}-999\n${constant(start).repeat(LAYERS)}`,
    wel: `1 0\n${[0.1, 1, 0, 2].map((share) => `1\n3 2 4 ${-share * rate}\n`).join("")}`,
    ghb: `2 0\n2\n2 1 1 ${level} 60\n3 3 1 ${level - 0.5} 40\n-1\n-1\n-1\n`,
    rch: `3 0\n1\n${constant(4e-4)}-1\n-1\n-1\n`,
    oc: `HEAD SAVE UNIT 50\n${["1 STEP 1", "2 STEP 2", "3 STEP 2", "4 STEP 2"].map((when) => `PERIOD ${when}\nSAVE HEAD\nPRINT BUDGET\n`).join("")}`,
    ...(!packages.nwt && { pcg: "500 200 1\n1e-10 1e-7 1 2 0 1 1\n" }),
    ...packages,
  };
  const lines = Object.keys(files).map((type, n) => `${type} ${11 + n} m.${type}\n`);
  return {
    "m.nam": `LIST 7 m.list\n${lines.join("")}DATA(BINARY) 50 m.hds\n`,
    ...Object.fromEntries(Object.entries(files).map(([type, text]) => [`m.${type}`, text])),
  };
}

/** The units slope across the layers, and the water table lies near the bottom of the first. */
function hufFile(types, { wetting = "0 0 0\n", extra = [] } = {}) {
  const surfaces = [
    [31, 0],
    [25.2, 1],
    [16, 3],
    [8.5, 3],
    [-1, 0],
  ];
  const surface = (n) =>
    field(...surfaces[n])
      .split(/\s+/)
      .slice(4, -1)
      .map(Number);
  const units = ["SOIL", "SAND", "CLAY", "ROCK"].map((name, n) => {
    const thicknesses = surface(n).map(
      (top, cell) => `${(top - surface(n + 1)[cell]).toFixed(6)}${(cell + 1) % COLUMNS ? " " : "\n"}`,
    );
    return `${name}\n${field(...surfaces[n])}INTERNAL 1 (FREE) 0\n${thicknesses.join("")}`;
  });
  const parameters = [
    "HK_TOP HK 9 2\nSOIL WAVY ALL\nSAND NONE ALL",
    "HK_EAST HK 4 1\nSAND WAVY SIDES 2",
    "HK_LOW HK 1.5 2\nCLAY NONE ALL\nROCK WAVY ALL",
    "HANI HANI 0.6 1\nSAND WAVY SIDES 1",
    "VK VK 0.02 1\nCLAY WAVY ALL",
    "VANI VANI 40 1\nSAND WAVY SIDES 2",
    "SS SS 3e-4 4\nSOIL NONE ALL\nSAND WAVY ALL\nCLAY NONE ALL\nROCK WAVY ALL",
    ...(types === "0 0 0"
      ? ["SYTP SYTP 0.05 1\nSYTP WAVY ALL"]
      : ["SY_SOIL SY 0.03 1\nSOIL WAVY ALL", "SY_REST SY 0.01 3\nSAND NONE ALL\nCLAY WAVY ALL\nROCK NONE ALL"]),
    ...extra,
  ];
  const flags = "ROCK 1.3 20\nSOIL 1 8\nSAND 0.8 15\nCLAY 1 0\n";
  return `0 -888 4 ${parameters.length} 0 0\n${types}\n${wetting}${units.join("")}${flags}${parameters.join("\n")}\n`;
}

const withUnits = (huf2, settings) =>
  basis(
    {
      huf2,
      mult: `1\nWAVY\n${field(1, 0.3)}`,
      zone: `1\nSIDES\nINTERNAL 1 (FREE) 0\n${"1 1 2 2\n".repeat(ROWS)}`,
      kdep: `1 1\n${field(32, 1)}KDEP KDEP 0.02 3\nSAND WAVY ALL\nCLAY NONE ALL\nROCK NONE ALL\n`,
      hfb6: "0 0 2\n1 2 2 2 3 0.01\n3 1 2 2 2 0.005\n0\n",
    },
    settings,
  );

export const UNIT_MODELS = {
  confined: withUnits(hufFile("0 0 0")),
  "with a water table that passes from unit to unit": withUnits(hufFile("1 1 0"), { startsSteady: false }),
  "with a perched water table": {
    ...withUnits(hufFile("1 1 1").replace("VANI 40", "VANI 40000").replace("SAND 0.8 15", "SAND 0.8 30000"), {
      rate: 20,
    }),
    "m.ghb": "3 0\n3\n1 1 1 26 900\n2 3 1 15.6 9000\n2 1 4 15.2 9000\n-1\n-1\n-1\n",
  },
  "with cells that dry and wet": withUnits(hufFile("1 1 0", { wetting: `1 0 0\n0.5 1 0\n${constant(-0.3)}` }), {
    level: 21.5,
    rate: 250,
  }),
  "that starts at its top": withUnits(hufFile("1 0 0"), { startsSteady: false, start: 30 }),
  "that starts below its highest unit": withUnits(hufFile("1 0 0"), { startsSteady: false, start: 23, level: 33 }),
};

const layerArrays = (isConvertible) => [4, 0.2, 1e-4, ...(isConvertible ? [0.02] : [])].map(constant).join("");
const flowFile = (first) =>
  `${first}\n1 0 0\n0 0 0\n1 1 1\n0 0 0\n0 0 0\n${[true, false, false].map(layerArrays).join("")}`;
const system = (head) => field(head, 1.2) + field(2e-3, 1e-3) + field(2e-2, 1e-2) + constant(0);
const SUB = `0 0 3 0 0 10 0 1 5 0 0\n1 3 3\n${[25.5, 24, 27].map(system).join("")}`;

export const INTERBED_MODELS = {
  IBS: basis({ lpf: flowFile("0 -888 0"), ibs: `         0         0\n 1 0 1\n${system(25.5)}${system(24)}` }),
  SUB: basis({ lpf: flowFile("0 -888 0"), sub: SUB }, { startsSteady: false }),
  "SUB in MODFLOW-NWT, below a cell's bottom": basis(
    { upw: flowFile("0 -888 0 0"), nwt: "1e-9 1e-7 500 1e-5 1 0 0 MODERATE\n", sub: SUB },
    { level: 21.5, rate: 400 },
  ),
};
