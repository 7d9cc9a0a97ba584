// A small aquifer with a stream along its middle row, in the files of both families.
const REACHES = [
  [2, 1, 1, 1],
  [2, 2, 1, 2],
  [1, 3, 2, 1],
  [1, 4, 2, 2],
  [2, 3, 3, 1],
  [2, 4, 3, 2],
  [2, 5, 4, 1],
  [2, 6, 4, 2],
];
const lines = (...all) => `${all.flat(2).join("\n")}\n`;

/** A steady period and a transient one, in which a well draws the water table below the stream. */
const AQUIFER = {
  "m.dis": "1 3 6 2 4 2\n0\nCONSTANT 100\nCONSTANT 100\nCONSTANT 30\nCONSTANT 0\n1 1 1 SS\n0.03 3 1 TR\n",
  "m.bas": "FREE\nCONSTANT 1\n-999\nCONSTANT 20\n",
  "m.lpf": "0 -888 0\n1\n0\n1\n0\n0\nCONSTANT 8\nCONSTANT 1\nCONSTANT 1e-6\nCONSTANT 1e-4\n",
  "m.ghb": "2 0\n2\n1 3 1 22.5 200\n1 3 6 17 200\n-1\n",
  "m.wel": "1 0\n0\n1\n1 3 3 -900\n",
  "m.pcg": "2000 100 1\n1e-11 1e-7 1 2 0 3 1\n",
};

export const older = (packages, more = "") => ({
  ...AQUIFER,
  ...Object.fromEntries(Object.entries(packages).map(([type, text]) => [`m.${type}`, text])),
  "m.nam":
    lines(
      "LIST 9 m.lst",
      "BAS6 10 m.bas",
      ["dis", "lpf", "ghb", "wel", "pcg", ...Object.keys(packages)].map(
        (type, n) => `${type === "tab" ? "DATA 50" : `${type} ${11 + n}`} m.${type}`,
      ),
    ) + more,
});

const ENDS = [
  [21, 20.4],
  [20.4, 19.5],
  [20.4, 19.5],
  [19.5, 19],
];

/** For each ICALC: what follows PPTSW, what follows each end's elevation, and the tables. */
const METHODS = [
  ["", "4 0.3", []],
  ["0.04", "4", []],
  ["0.04 0.07", "", ["0 1 2 2.5 3.5 4 5 7", "1 0.1 0.03 0 0.01 0.03 0.2 1"]],
  ["0.01 0.35 0.2 0.4", "", []],
  ["", "", ["100 1000 3000", "0.03 0.1 0.2", "2 3 4"]],
];

/** Segment 2 is diverted from 1, which goes on into 3. Both flow into 4. */
export function sfr({
  method = 1,
  priority = 0,
  diverted = 700,
  weather = "0 0 0",
  inflows = [4000, 2500],
  options = [],
  header = "8 4 0 0 86400 1e-9 0 0",
  outlets = [3, 4, 4, 0],
  after = [],
} = {}) {
  const [extra, size, tables] = METHODS[method];
  const segments = (inflow) =>
    ENDS.map((ends, n) => [
      `${n + 1} ${method} ${outlets[n]} ${n === 1 ? `1 ${priority}` : 0} ${method === 4 ? 3 : ""} ${[inflow, diverted, 0, 0][n]} ${weather} ${extra}`,
      ...ends.map((top, side) => `${0.4 + side / 5} 1 ${top} ${size}`),
      ...tables,
    ]);
  const reaches = REACHES.map((reach) => `1 ${reach.join(" ")} ${80 + 20 * reach[3]}`);
  return lines(options, header, reaches, "4 0 0", segments(inflows[0]), after, "4 0 0", segments(inflows[1]));
}

export function str({ calculates = 1, inflow = 4000, diverted = 700 } = {}) {
  const reaches = REACHES.map(([row, column, segment, number]) => {
    const top = 21.3 - 0.4 * column;
    return `1 ${row} ${column} ${segment} ${number} ${[inflow, diverted, -1, -1][segment - 1]} ${top + 0.2} 150 ${top - 1} ${top}`;
  });
  const channels = calculates ? REACHES.map(() => "4 0.004 0.04") : [];
  return lines(
    `8 4 2 1 ${calculates} 86400 0 0`,
    "8 0 0",
    reaches,
    channels,
    "0 0",
    "0 0",
    "1 0",
    "2 3",
    0,
    1,
    0,
    0,
    "-1 0 0",
  );
}

const columns = (...values) => values.map((value) => `${value}`.padStart(10)).join("");
const RES = lines(
  columns(1, 0, 3, 0, 0),
  "INTERNAL 1 (FREE) 0\n0 1 1 1 1 0\n0 0 1 1 0 0\n0 0 0 0 0 0",
  "INTERNAL 1 (FREE) 0\n0 20 21 22.3 25 0\n0 0 19 20 0 0\n0 0 0 0 0 0",
  "CONSTANT 0.01\nCONSTANT 0.5",
  columns("21.5", "21.5"),
  columns("21.5", "23.0"),
);

export const OLDER_MODELS = {
  "given depths": older({ sfr: sfr({ method: 0, weather: "30 0.02 0.01" }) }),
  "a wide channel, with rain, evaporation and runoff": older({ sfr: sfr({ weather: "30 0.02 0.01" }) }),
  "eight points, and a fraction diverted": older({ sfr: sfr({ method: 2, priority: -2, diverted: 0.3 }) }),
  "powers of the flow, and a flood diverted": older({ sfr: sfr({ method: 3, priority: -3, diverted: 1900 }) }),
  "a rating table, and a diversion that is not met": older({ sfr: sfr({ method: 4, priority: -1, diverted: 3000 }) }),
  "a stream that the aquifer alone feeds, and that dries": older({ sfr: sfr({ inflows: [0, 0], diverted: 20 }) }),
  "a loss factor and tabular inflows": older({
    sfr: sfr({ options: ["OPTIONS", "LOSSFACTOR 0.5", "TABFILES 1 4", "END"], after: ["1 4 50"] }),
    tab: "0 3000\n1.005 5000\n1.024 2000\n2 0\n",
  }),
  "transient routing": older({ sfr: sfr({ header: "-8 4 0 0 86400 1e-9 0 0 0 1 1 0.8 1e-6" }) }),
  "transient routing in a cross section": older({
    sfr: sfr({ method: 2, header: "-8 4 0 0 86400 1e-9 0 0 0 1 1 1 1e-6" }),
  }),
  "STR with calculated stages": older({ str: str() }),
  "STR with given stages, running dry": older({ str: str({ calculates: 0, inflow: 300 }) }),
  "a rising reservoir": older({ res: RES }),
};

const block = (name, ...body) => lines(`BEGIN ${name}`, body, `END ${name.split(" ")[0]}`);
const CONNECTIONS = ["-2", "1 -3 -5", "2 -4", "3 -7", "2 -6", "5 -7", "4 6 -8", "7"];

/** The same network. Reach 3 is the diversion, unless `rule` is empty: then it takes a share. */
export function modflow6({
  options = [],
  rule = "UPTO",
  sections = [],
  first = [],
  second = [],
  connections = CONNECTIONS,
  fixed,
  files = {},
} = {}) {
  const reaches = REACHES.map(([row, column], n) => {
    const cell = n === 3 ? "0 0 0" : `1 ${row} ${column}`;
    const share = n === 2 ? (rule ? 0 : 0.25) : n === 4 && !rule ? 0.75 : 1;
    return `${n + 1} ${cell} 100 4 0.004 ${21.3 - 0.4 * column} 1 0.4 0.04 ${connections[n].split(" ").length} ${share} ${n === 1 && rule ? 1 : 0} ${n < 2 ? "upper" : "lower"}`;
  });
  const griddata = (values) =>
    block("GRIDDATA", ...Object.entries(values).map(([name, value]) => `${name}\nCONSTANT ${value}`));
  return {
    "mfsim.nam":
      block("TIMING", "TDIS6 m.tdis") +
      block("MODELS", "GWF6 m.nam m") +
      block("EXCHANGES") +
      block("SOLUTIONGROUP 1", "IMS6 m.ims m"),
    "m.tdis": block("DIMENSIONS", "NPER 2") + block("PERIODDATA", "1 1 1", "0.03 3 1"),
    "m.ims":
      block("NONLINEAR", "OUTER_DVCLOSE 1e-10", "OUTER_MAXIMUM 2000") +
      block("LINEAR", "INNER_MAXIMUM 100", "INNER_DVCLOSE 1e-12", "INNER_RCLOSE 1e-8"),
    "m.nam": block(
      "PACKAGES",
      ...`dis ic npf sto ghb wel sfr${fixed ? " chd" : ""}`.split(" ").map((type) => `${type}6 m.${type}`),
    ),
    "m.dis": block("DIMENSIONS", "NLAY 1", "NROW 3", "NCOL 6") + griddata({ DELR: 100, DELC: 100, TOP: 30, BOTM: 0 }),
    "m.ic": griddata({ STRT: 20 }),
    "m.npf": griddata({ ICELLTYPE: 1, K: 8 }),
    "m.sto":
      griddata({ ICONVERT: 1, SS: 1e-6, SY: 1e-4 }) +
      block("PERIOD 1", "STEADY-STATE") +
      block("PERIOD 2", "TRANSIENT"),
    "m.ghb": block("DIMENSIONS", "MAXBOUND 2") + block("PERIOD 1", "1 3 1 22.5 200", "1 3 6 17 200"),
    "m.wel": block("DIMENSIONS", "MAXBOUND 1") + block("PERIOD 2", "1 3 3 -900"),
    "m.sfr": [
      block(
        "OPTIONS",
        "BOUNDNAMES",
        "TIME_CONVERSION 86400",
        `MAXIMUM_DEPTH_CHANGE ${sections.length ? 1e-5 : 1e-10}`,
        ...options,
      ),
      block("DIMENSIONS", "NREACHES 8"),
      block("PACKAGEDATA", ...reaches),
      sections.length ? block("CROSSSECTIONS", ...sections) : "",
      block("CONNECTIONDATA", ...connections.map((others, n) => `${n + 1} ${others}`)),
      rule ? block("DIVERSIONS", `2 1 3 ${rule}`) : "",
      block("PERIOD 1", "1 INFLOW 4000", ...(rule ? ["2 DIVERSION 1 700"] : []), ...first),
      block("PERIOD 2", "1 INFLOW 2500", ...second),
    ].join(""),
    ...(fixed && { "m.chd": block("DIMENSIONS", "MAXBOUND 1") + block("PERIOD 1", fixed) }),
    ...files,
  };
}

const section = (...rows) =>
  block("DIMENSIONS", `NROW ${rows.length}`, `NCOL ${rows[0].split(" ").length}`) + block("TABLE", ...rows);

export const MODFLOW6_MODELS = {
  "shares, rain, evaporation and runoff": modflow6({
    rule: "",
    first: ["2 RAINFALL 0.02", "5 EVAPORATION 0.05", "6 RUNOFF -200", "7 RUNOFF 90"],
  }),
  "cross sections with walls": modflow6({
    sections: ["1 TAB6 FILEIN walls.tab", "5 TAB6 FILEIN vee.tab"],
    first: ["5 RAINFALL 0.1"],
    second: ["7 CROSS_SECTION TAB6 FILEIN walls.tab"],
    files: {
      "walls.tab": section("0 1 1", "0 0 1.2", "0.6 0 1", "0.6 0.04 2", "0.9 0.3 1", "1 0.3 1", "1 1 1"),
      "vee.tab": section("0 0.4", "0.4 0", "1 0.5"),
    },
  }),
  "given stages and an inactive reach": modflow6({
    rule: "EXCESS",
    first: ["5 STATUS SIMPLE", "5 STAGE 20.4"],
    second: ["4 STATUS INACTIVE"],
  }),
  "a reach over a constant head": modflow6({ fixed: "1 2 1 19" }),
  "time series": modflow6({
    options: ["TS6 FILEIN m.ts"],
    rule: "THRESHOLD",
    second: ["1 INFLOW flood", "6 BEDK clog", "2 MANNING weeds"],
    files: {
      "m.ts":
        block("ATTRIBUTES", "NAMES flood clog weeds", "METHODS LINEAR STEPWISE LINEAR") +
        block("TIMESERIES", "0 0 1 1", "1 2000 0.4 0.04", "1.015 6000 0.1 0.05", "2 0 0.1 0.1"),
    },
  }),
  "a stream that the aquifer alone feeds, and that dries": modflow6({
    rule: "",
    first: ["1 INFLOW 0", "1 BEDK 3"],
    second: ["1 INFLOW 0"],
  }),
};
