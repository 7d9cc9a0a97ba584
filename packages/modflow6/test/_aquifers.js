// Small simulations that between them use every law of the aquifer.
import { block } from "./_simulation.js";

const [ROWS, COLUMNS, CELLS] = [3, 3, 18];
const range = (count, make) => Array.from({ length: count }, (_, n) => make(n));
const array = (name, values) => `${name}\nINTERNAL\n${values.join("\n")}`;
const varied = (name, least, spread, seed) =>
  array(
    name,
    range(CELLS, (cell) => (least + spread * Math.abs(Math.sin(seed * (cell + 1)))).toFixed(3)),
  );
const layered = (name, ...values) =>
  array(
    name,
    range(CELLS, (cell) => values[Math.floor(cell / 9)]),
  );
const list = (...lines) => block("DIMENSIONS", `MAXBOUND ${lines.length}`) + block("PERIOD 1", ...lines);
const BOTTOMS = range(CELLS, (cell) => (cell < 9 ? 10 : 0) + 0.3 * (cell % 4));

const corner = (row, column) => row * (COLUMNS + 1) + column + 1;
const MESH =
  block(
    "VERTICES",
    ...range(
      16,
      (n) => `${n + 1} ${100 * (n % 4) + 12 * Math.sin(3 * n)} ${300 - 100 * (n >> 2) + 9 * Math.cos(5 * n)}`,
    ),
  ) +
  block(
    "CELL2D",
    ...range(9, (n) => {
      const [row, column] = [Math.floor(n / COLUMNS), n % COLUMNS];
      const corners = [
        corner(row, column),
        corner(row, column + 1),
        corner(row + 1, column + 1),
        corner(row + 1, column),
      ];
      return `${n + 1} ${100 * column + 50} ${250 - 100 * row} 4 ${corners.join(" ")}`;
    }),
  );

/** The same cells as nodes, with staggered lateral faces. */
function unstructured() {
  const links = range(CELLS, (cell) => {
    const [row, column] = [Math.floor(cell / COLUMNS) % ROWS, cell % COLUMNS];
    const steps = [
      [0, true, 0],
      [-9, cell >= 9, 0],
      [-3, row > 0, 90],
      [-1, column > 0, 180],
      [1, column < 2, 0],
      [3, row < 2, 270],
      [9, cell < 9, 0],
    ];
    return steps
      .filter(([, exists]) => exists)
      .map(([step, , angle]) => ({ node: cell + step + 1, angle, isVertical: step % 9 === 0 }));
  });
  const each = (name, valueOf) => array(name, links.flat().map(valueOf));
  return (
    block("DIMENSIONS", `NODES ${CELLS}`, `NJA ${links.flat().length}`) +
    block(
      "GRIDDATA",
      array(
        "TOP",
        range(CELLS, (cell) => BOTTOMS[cell - 9] ?? 30 - (cell % 2)),
      ),
      array("BOT", BOTTOMS),
      "AREA\nCONSTANT 10000",
    ) +
    block(
      "CONNECTIONDATA",
      array(
        "IAC",
        links.map(({ length }) => length),
      ),
      each("JA", ({ node }) => node),
      each("IHC", ({ isVertical }) => (isVertical ? 0 : 2)),
      each("CL12", ({ isVertical }) => (isVertical ? 5 : 50)),
      each("HWVA", ({ isVertical }) => (isVertical ? 9000 : 100)),
      each("ANGLDEGX", ({ angle }) => angle),
    )
  );
}

const ELEVATIONS = ["TOP\nCONSTANT 30", array("BOTM", BOTTOMS)];
const GRIDS = {
  DIS: {
    text:
      block("DIMENSIONS", "NLAY 2", "NROW 3", "NCOL 3") +
      block("GRIDDATA", "DELR\nCONSTANT 100", array("DELC", [80, 100, 120]), ...ELEVATIONS),
    id: (cell) => `${Math.floor(cell / 9) + 1} ${(Math.floor(cell / 3) % 3) + 1} ${(cell % 3) + 1}`,
  },
  DISV: {
    text: block("DIMENSIONS", "NLAY 2", "NCPL 9", "NVERT 16") + block("GRIDDATA", ...ELEVATIONS) + MESH,
    id: (cell) => `${Math.floor(cell / 9) + 1} ${(cell % 9) + 1}`,
  },
  DISU: { text: unstructured(), id: (cell) => `${cell + 1}` },
};

/** A steady period and two transient ones. `more` gives further packages, from a function that names a cell. */
function model(
  name,
  { grid = "DIS", origin = [], newton, npf = [], arrays = [], types = [1, 0], sto = [], low = 20, more },
) {
  const { text, id } = GRIDS[grid];
  const packages = {
    [grid]: block("OPTIONS", ...origin) + text,
    IC: block("GRIDDATA", varied("STRT", 21, 2, 7)),
    NPF:
      block("OPTIONS", ...npf) +
      block("GRIDDATA", layered("ICELLTYPE", ...types), varied("K", 2, 6, 1), varied("K33", 0.01, 0.03, 2), ...arrays),
    STO:
      block("OPTIONS", ...sto) +
      block("GRIDDATA", layered("ICONVERT", 1, 0), varied("SS", 0.001, 0.004, 3), varied("SY", 0.02, 0.1, 4)) +
      block("PERIOD 1", "STEADY-STATE") +
      block("PERIOD 2", "TRANSIENT") +
      block("PERIOD 3", "TRANSIENT"),
    CHD: list(`${id(0)} 24`, `${id(6)} 23`, `${id(17)} ${low}`),
    WEL: block("DIMENSIONS", "MAXBOUND 1") + block("PERIOD 2", `${id(5)} -150`),
    ...more?.(id),
  };
  const listed = Object.keys(packages).filter((type) => !type.startsWith("TV"));
  return {
    [`${name}.nam`]:
      block("OPTIONS", newton ? "NEWTON" : "") + block("PACKAGES", ...listed.map((type) => `${type}6 ${name}.${type}`)),
    ...Object.fromEntries(Object.entries(packages).map(([type, content]) => [`${name}.${type}`, content])),
  };
}

function simulation(first, second, exchange) {
  const names = second ? ["a", "b"] : ["a"];
  return {
    "mfsim.nam":
      block("TIMING", "TDIS6 sim.tdis") +
      block("MODELS", ...names.map((name) => `GWF6 ${name}.nam ${name}`)) +
      block("EXCHANGES", second ? "GWF6-GWF6 sim.exg a b" : "") +
      block("SOLUTIONGROUP 1", `IMS6 sim.ims ${names.join(" ")}`),
    "sim.tdis": block("DIMENSIONS", "NPER 3") + block("PERIODDATA", "1 1 1", "20 2 1", "10 1 1"),
    "sim.ims":
      block("NONLINEAR", "OUTER_DVCLOSE 1e-11", "OUTER_MAXIMUM 500") +
      block("LINEAR", "INNER_DVCLOSE 1e-12", "INNER_RCLOSE 1e-10", "LINEAR_ACCELERATION BICGSTAB"),
    ...model("a", first),
    ...(second && model("b", { origin: ["XORIGIN 300"], ...second })),
    ...exchange,
  };
}

const SEAM = range(6, (n) => [`${Math.floor(n / 3) + 1} ${(n % 3) + 1}`, [80, 100, 120][n % 3]]);
const exchange = (...options) => ({
  "sim.exg":
    block("OPTIONS", "AUXILIARY ANGLDEGX CDIST", ...options) +
    block("DIMENSIONS", "NEXG 6") +
    block("EXCHANGEDATA", ...SEAM.map(([row, width]) => `${row} 3 ${row} 1 1 50 50 ${width} 0 100`)),
  "sim.gnc":
    block("DIMENSIONS", "NUMGNC 6", "NUMALPHAJ 1") +
    block("GNCDATA", ...SEAM.map(([row], n) => `${row} 3 ${row} 1 ${n % 3 === 1 ? "0 0 0" : `${row[0]} 2 3`} 0.2`)),
});

const barriers = (id) => ({
  HFB:
    block("DIMENSIONS", "MAXHFB 3") +
    block("PERIOD 1", `${id(1)} ${id(2)} 0.01`, `${id(13)} ${id(16)} 0.02`) +
    block("PERIOD 3", `${id(4)} ${id(3)} -0.3`, `${id(4)} ${id(5)} 0.03`, `${id(13)} ${id(14)} 0.01`),
});
const ghosts = (id) => ({
  ...barriers(id),
  GNC:
    block("DIMENSIONS", "NUMGNC 3", "NUMALPHAJ 2") +
    block(
      "GNCDATA",
      ...[
        [4, 5, 1, 7],
        [1, 0, 4, 2],
        [13, 4, 12, 10],
      ].map((cells) => `${cells.map(id).join(" ")} 0.2 0.1`),
    ),
});
const changes = (id) => ({
  TVK: block("PERIOD 2", `${id(4)} K 0.7`, `${id(4)} K33 0.05`, `${id(5)} K 9`) + block("PERIOD 3", `${id(4)} K 3`),
  TVS: block("PERIOD 2", `${id(4)} SY 0.2`, `${id(13)} SS 0.002`) + block("PERIOD 3", `${id(4)} SS 0.004`),
});
const TURNED = [varied("K22", 1, 2, 5), varied("ANGLE1", 10, 60, 6)];
const TILTED = [...TURNED, varied("ANGLE2", 0, 2, 8), varied("ANGLE3", 0, 3, 9)];

export const AQUIFERS = {
  "tilted axes and a logarithmic mean": simulation({
    grid: "DISV",
    npf: ["ALTERNATIVE_CELL_AVERAGING AMT-LMK", "K22OVERK"],
    arrays: TILTED,
  }),
  "staggered faces with barriers": simulation({
    grid: "DISU",
    arrays: TURNED,
    sto: ["SS_CONFINED_ONLY"],
    more: barriers,
  }),
  "Newton with initial thicknesses": simulation({
    newton: true,
    npf: ["THICKSTRT", "ALTERNATIVE_CELL_AVERAGING AMT-HMK"],
    types: [-1, 1],
    low: 6,
    more: barriers,
  }),
  "a perched and dewatered layer": simulation({
    npf: ["VARIABLECV DEWATERED", "PERCHED"],
    types: [1, 1],
    low: 6,
    sto: ["STORAGECOEFFICIENT"],
  }),
  "ghost nodes": simulation({ npf: ["VARIABLECV"], more: ghosts }),
  "changing properties": simulation({
    npf: ["K33OVERK", "TVK6 FILEIN a.TVK"],
    sto: ["TVS6 FILEIN a.TVS"],
    more: changes,
  }),
  "XT3D with tilted axes": simulation({ grid: "DISV", npf: ["XT3D"], arrays: TILTED, more: barriers }),
  "XT3D under Newton": simulation({ newton: true, npf: ["XT3D"], arrays: TURNED, more: barriers }),
  "an exchange with ghost nodes": simulation(
    { newton: true },
    { newton: true, low: 15 },
    exchange("NEWTON", "CELL_AVERAGING LOGARITHMIC", "GNC6 FILEIN sim.gnc"),
  ),
  "an exchange with XT3D": simulation(
    { npf: ["XT3D"], arrays: TURNED, more: barriers },
    { arrays: TURNED, low: 15 },
    exchange("XT3D"),
  ),
};
