// A hillside of five columns and two layers that drains to its first column, in the files of both families.
const lines = (...all) => `${all.flat(Infinity).join("\n")}\n`;
const array = (...values) => `INTERNAL 1 (FREE) -1\n${values.join(" ")}`;
const block = (name, ...body) => lines(`BEGIN ${name}`, body, `END ${name.split(" ")[0]}`);

const TOPS = [20.6, 21.4, 23, 25, 27];
/** Length, steps, and the infiltration and potential ET at the foot of the hill. */
const WEATHER = [
  [1, 1, 0.002, 0.001],
  [12, 2, 0.03, 0.0005],
  [9, 2, 0.008, 0.003],
  [30, 3, 0.0007, 0.002],
  [16, 2, 0.02, 0.001],
];
export const TIMES = [13, 52, 68];
const rain = (rate) => TOPS.map((_, column) => +(rate * (1 + column / 7)).toPrecision(6));
const isSteady = (period, steadyFirst) => period === 0 && steadyFirst;

/** `soil` follows the first line's arrays, and `roots` the first period's PET. */
export function uzf({
  options = [],
  first = "1 1 0 0",
  waves = "5 20",
  bounds = "CONSTANT 1",
  soil = [array(0.022, 0.3, 0.4, 0.2, 0.5), "CONSTANT 3.7", "CONSTANT 0.32"],
  roots = [],
} = {}) {
  const periods = WEATHER.map(([, , infiltration, demand], period) => [
    "1",
    array(...rain(infiltration)),
    roots.length ? ["1", `CONSTANT ${demand}`, roots.map((value) => (period ? "-1" : `1\nCONSTANT ${value}`))] : [],
  ]);
  return lines(options, `${first} 0 0 ${waves} 0 0.6`, bounds, soil, periods);
}

export function older(
  packages,
  { newton = false, steadyFirst = true, upperBottom = 12, level = 20.2, vertical = 0.4, bounds = "CONSTANT 1" } = {},
) {
  const layer = ["CONSTANT 6", `CONSTANT ${vertical}`, "CONSTANT 1e-5", "CONSTANT 0.2"];
  const files = {
    dis: lines(
      `2 1 5 ${WEATHER.length} 4 2`,
      "0 0\nCONSTANT 40\nCONSTANT 40",
      array(...TOPS),
      `CONSTANT ${upperBottom}\nCONSTANT 0`,
      WEATHER.map(([length, steps], period) => `${length} ${steps} 1.3 ${isSteady(period, steadyFirst) ? "SS" : "TR"}`),
    ),
    bas6: lines("FREE", bounds, "CONSTANT 1\n-999", `CONSTANT ${level}`, `CONSTANT ${level}`),
    [newton ? "upw" : "lpf"]: lines(`0 -888 0${newton ? " 0" : ""}`, "1 1\n0 0\n1 1\n0 0\n0 0", layer, layer),
    ...(newton ? { nwt: "1e-11 1e-7 900 1e-6 2 0 0 COMPLEX\n" } : { pcg: "2000 100 1\n1e-11 1e-7 1 2 0 3 1\n" }),
    ghb: lines(
      "1 0",
      WEATHER.map((_, period) => `1\n2 1 1 ${level - 0.15 * period} 300`),
    ),
    ...packages,
  };
  return {
    ...Object.fromEntries(Object.entries(files).map(([type, text]) => [`m.${type}`, text])),
    "m.nam": lines(
      "LIST 9 m.lst",
      Object.keys(files).map((type, n) => `${type} ${11 + n} m.${type}`),
    ),
  };
}

/** A stream down the hill. Its flow changes with the weather, and `channel` is what ICALC needs. */
export function sfr({ layout = 3, method = 1, soil = "0.32 0.15 3.7 0.5", waves = "5 3 40" } = {}) {
  const reaches = TOPS.toReversed().map((top, n) => `1 1 ${5 - n} 1 ${n + 1} 40 ${top - 0.3} 0.002 0.5 0.04 ${soil}`);
  const section = ["0 1 2 2.4 3 3.5 4 6", "0.4 0.15 0.05 0 0.01 0.04 0.2 0.4"];
  const periods = WEATHER.map(([, , rate], period) => [
    "1 0 0",
    `1 ${method} 0 0 ${2e5 * rate} 0 0 0 0.04 ${method === 2 ? 0.06 : ""}`,
    period ? [] : method === 1 ? ["3", "3"] : section,
  ]);
  return lines(`-5 1 0 0 86400 1e-10 0 0 ${layout} ${waves} 0`, reaches, periods);
}

/** A lake in the top layer of the last column, high above the water table. */
const LAKE = lines(
  "1 0\n1 100 1e-11\n23 21 30",
  WEATHER.map(([, , rate], period) => [
    `${period ? -1 : 1} 1 0`,
    period ? [] : [array(0, 0, 0, 0, 1), "CONSTANT 0", "CONSTANT 0.004", "CONSTANT 0.004", "0"],
    `${0.004 + rate} 0.002 0 0 ${period ? "" : "21 30"}`,
  ]),
);

const WITH_ET = { first: "1 1 0 1", roots: [1.6, 0.14] };
const SOIL = ["CONSTANT 3.7", "CONSTANT 0.32"];

export const OLDER_MODELS = {
  "fronts, fans, seepage and rejection": older({ uzf: uzf() }),
  "roots above and below the water table": older({ uzf: uzf(WITH_ET) }),
  "a transient start with given water contents": older(
    { uzf: uzf({ options: "SPECIFYTHTR", soil: ["CONSTANT 0.3", ...SOIL, "CONSTANT 0.15", "CONSTANT 0.2"] }) },
    { steadyFirst: false },
  ),
  "the flow package's conductivity, and one column without routing": older({
    uzf: uzf({ first: "3 2 0 0", bounds: array(1, 1, -1, 1, 1), soil: SOIL }),
  }),
  "a surface conductivity and square ET, without routing": older({
    uzf: uzf({
      options: ["OPTIONS", "SPECIFYSURFK", "REJECTSURFK", "SEEPSURFK", "ETSQUARE 0.7", "END"],
      first: "1 -1 0 1",
      waves: "",
      soil: ["CONSTANT 0.3", "CONSTANT 0.025"],
      roots: [1.6],
    }),
  }),
  "a water table that falls into the lower layer": older(
    { uzf: uzf({ first: "4 1 0 0" }) },
    { newton: true, upperBottom: 17.9, level: 18 },
  ),
  "a confined cell that gains more by rising than it can store": older(
    { uzf: uzf({ first: "4 1 0 0", soil: ["CONSTANT 0.1", ...SOIL] }) },
    { newton: true, upperBottom: 17.9, level: 17.5, vertical: 0.005 },
  ),
  "a lake that seeps into a column": older(
    { lak: LAKE, uzf: uzf({ first: "3 1 0 0", soil: ["CONSTANT 0.4", ...SOIL] }) },
    { bounds: array(1, 1, 1, 1, 0), upperBottom: 19, level: 14, newton: true },
  ),
  "a wide stream above the water table": older({ sfr: sfr() }),
  "a stream with a cross section, on ground that limits its loss": older({
    sfr: sfr({ method: 2, soil: "0.32 0.15 3.7 0.05" }),
  }),
  "a stream on the flow package's conductivity, from a transient start": older(
    { sfr: sfr({ layout: 2, soil: "0.32 0.2 3.7" }) },
    { steadyFirst: false },
  ),
};

/** Cells 1 to 5 are at the land surface, and 6 to 10 lie under them. */
export function modflow6({
  options = [],
  soil = "0.12 0.32 0.17 3.7",
  waves = [5, 20],
  upperBottom = 12,
  level = 20.2,
  steadyFirst = true,
  more = {},
} = {}) {
  const cells = TOPS.flatMap((_, n) => [
    `${n + 1} 1 1 ${n + 1} 1 ${n + 6} 0.6 ${[0.022, 0.3, 0.4, 0.2, 0.5][n]} ${soil}`,
    `${n + 6} 2 1 ${n + 1} 0 0 0 0.25 ${soil}`,
  ]);
  const stresses = ([, , infiltration, demand]) =>
    rain(infiltration).flatMap((rate, n) =>
      [1, 6].map((first) => `${first + n} ${rate} ${demand} 3.6 0.14 -0.3 -20 1`),
    );
  const packages = {
    dis:
      block("DIMENSIONS", "NLAY 2\nNROW 1\nNCOL 5") +
      block(
        "GRIDDATA",
        "DELR\nCONSTANT 40\nDELC\nCONSTANT 40\nTOP\nINTERNAL",
        TOPS.join(" "),
        `BOTM LAYERED\nCONSTANT ${upperBottom}\nCONSTANT 0`,
      ),
    ic: block("GRIDDATA", `STRT\nCONSTANT ${level}`),
    npf: block("GRIDDATA", "ICELLTYPE\nCONSTANT 1\nK\nCONSTANT 6\nK33\nCONSTANT 0.4"),
    sto:
      block("GRIDDATA", "ICONVERT\nCONSTANT 1\nSS\nCONSTANT 1e-5\nSY\nCONSTANT 0.2") +
      block("PERIOD 1", steadyFirst ? "STEADY-STATE" : "TRANSIENT") +
      block("PERIOD 2", "TRANSIENT"),
    ghb:
      block("DIMENSIONS", "MAXBOUND 1") +
      lines(WEATHER.map((_, period) => block(`PERIOD ${period + 1}`, `2 1 1 ${level - 0.15 * period} 300`))),
    uzf: lines(
      block("OPTIONS", options),
      block("DIMENSIONS", "NUZFCELLS 10", `NTRAILWAVES ${waves[0]}`, `NWAVESETS ${waves[1]}`),
      block("PACKAGEDATA", cells),
      WEATHER.map((weather, period) => block(`PERIOD ${period + 1}`, stresses(weather))),
    ),
    ...more,
  };
  const listed = Object.keys(packages).filter((type) => type !== "uzf.obs");
  return {
    ...Object.fromEntries(Object.entries(packages).map(([type, text]) => [`m.${type}`, text])),
    "m.nam":
      block("OPTIONS", "NEWTON") +
      block(
        "PACKAGES",
        listed.map((type) => `${type}6 m.${type} ${type}`),
      ),
    "m.tdis":
      block("OPTIONS", "TIME_UNITS DAYS") +
      block("DIMENSIONS", `NPER ${WEATHER.length}`) +
      block(
        "PERIODDATA",
        WEATHER.map(([length, steps]) => `${length} ${steps} 1.3`),
      ),
    "m.ims":
      block("OPTIONS", "COMPLEXITY COMPLEX") +
      block("NONLINEAR", "OUTER_DVCLOSE 1e-11\nOUTER_MAXIMUM 900") +
      block("LINEAR", "INNER_DVCLOSE 1e-12\nINNER_RCLOSE 1e-9"),
    "mfsim.nam":
      block("TIMING", "TDIS6 m.tdis") +
      block("MODELS", "GWF6 m.nam m") +
      block("EXCHANGES") +
      block("SOLUTIONGROUP 1", "IMS6 m.ims m"),
  };
}

const OBSERVED = [
  ..."UZF-GWRCH 3,UZF-GWD 1,UZF-GWD-TO-MVR 1,UZF-GWET 2,INFILTRATION 4,FROM-MVR 4,REJ-INF 1".split(","),
  ..."REJ-INF-TO-MVR 1,UZET 4,STORAGE 5,NET-INFILTRATION 1,WATER-CONTENT 5 2.1".split(","),
];

export const MODFLOW6_MODELS = {
  "fronts, seepage and rejection": modflow6({ options: ["SIMULATE_GWSEEP"] }),
  "roots in two cells of a stack, over a water table in the lower one": modflow6({
    options: ["SIMULATE_ET", "SQUARE_GWET"],
    upperBottom: 19,
    level: 16,
    steadyFirst: false,
  }),
  "a mover, and every kind of observation": modflow6({
    options: ["SIMULATE_ET", "LINEAR_GWET", "SIMULATE_GWSEEP", "MOVER", "OBS6 FILEIN m.uzf.obs"],
    more: {
      mvr:
        block("DIMENSIONS", "MAXMVR 1\nMAXPACKAGES 1") +
        block("PACKAGES", "uzf") +
        block("PERIOD 1", "uzf 1 uzf 4 FACTOR 0.3"),
      "uzf.obs": block(
        "CONTINUOUS FILEOUT uzf.csv",
        OBSERVED.map((what, n) => `O${n} ${what}`),
      ),
    },
  }),
};
