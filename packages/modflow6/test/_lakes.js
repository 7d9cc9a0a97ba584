// The small simulation with an embedded lake that spills into an ordinary one.
import { block, edited, SIMULATION } from "./_simulation.js";

const TYPES = "stage inflow rainfall evaporation withdrawal storage constant volume surface-area outlet".split(" ");

export const WITH_LAKES = {
  ...edited(SIMULATION, "m.nam", "OBS6 m.obs", "OBS6 m.obs\nLAK6 m.lak"),
  "m.lak":
    block(
      "OPTIONS",
      "BOUNDNAMES",
      "SURFDEP 0.2",
      "TIME_CONVERSION 100",
      "MAXIMUM_STAGE_CHANGE 1e-10",
      "TS6 FILEIN lak.ts",
      "OBS6 FILEIN lak.obs",
    ) +
    block("DIMENSIONS", "NLAKES 2", "NOUTLETS 3", "NTABLES 1") +
    block("PACKAGEDATA", "1 24 1 tarn", "2 20 3 mere") +
    block(
      "CONNECTIONDATA",
      "1 1 1 2 3 EMBEDDEDH 0.002 0 0 20 0",
      "2 1 2 2 2 VERTICAL 0.004 0 0 0 0",
      "2 2 1 2 4 HORIZONTAL NONE 0 0 50 30",
      "2 3 1 1 3 HORIZONTAL 0.05 12 26 50 40",
    ) +
    block("TABLES", "1 TAB6 FILEIN tarn.tab") +
    block("OUTLETS", "1 1 2 WEIR 22 0.02 0 0", "2 2 0 MANNING 18 0.03 0.04 0.001", "3 2 0 SPECIFIED 0 0 0 0") +
    block("PERIOD 1", "1 INFLOW 40", "1 RAINFALL 0.004", "2 EVAPORATION 0.003", "2 WITHDRAWAL 5", "3 RATE -7") +
    block("PERIOD 2", "2 RAINFALL 0.01", "1 INVERT stage") +
    block("PERIOD 3", "2 STATUS CONSTANT", "2 STAGE 19"),
  "lak.ts": SIMULATION["riv.ts"],
  "tarn.tab":
    block("DIMENSIONS", "NROW 3", "NCOL 4") + block("TABLE", "15 0 0 0", "20 2000 800 900", "28 12000 1700 2000"),
  "lak.obs": block(
    "CONTINUOUS FILEOUT lak.csv",
    ...TYPES.flatMap((type) => ["tarn", "mere"].map((lake) => `${lake}-${type} ${type} ${lake}`)),
    "side lak 2 3",
    "wet wetted-area tarn",
    "link conductance mere",
    "gone ext-outflow 2",
  ),
};

/** What MODFLOW 6.7 observes in the last two steps. */
export const LAKE_VALUES = {
  "TARN-STAGE": [26.17233274, 26.09407755],
  "MERE-STAGE": [20.52612142, 19],
  "TARN-INFLOW": [40, 40],
  "MERE-INFLOW": [48.66160796, 56.42646574],
  "TARN-RAINFALL": [6.8, 6.8],
  "MERE-RAINFALL": [90, 90],
  "TARN-EVAPORATION": [0, 0],
  "MERE-EVAPORATION": [-27, -27],
  "TARN-WITHDRAWAL": [0, 0],
  "MERE-WITHDRAWAL": [-5, -5],
  "TARN-STORAGE": [16.93384339, 24.45474615],
  "MERE-STORAGE": [-105.0215947, 0],
  "TARN-CONSTANT": [0, 0],
  "MERE-CONSTANT": [0, -158.466241],
  "TARN-VOLUME": [9715.415928, 9617.596943],
  "MERE-VOLUME": [94735.09274, 81000],
  "TARN-SURFACE-AREA": [1494.387433, 1485.583725],
  "MERE-SURFACE-AREA": [9000, 9000],
  "TARN-OUTLET": [-48.66160796, -56.42646574],
  "MERE-OUTLET": [-18.11266693, -9.371708245],
  SIDE: [-1.739417417, -16.99443429],
  WET: [1366.517817, 1360.196065],
  LINK: [68.70675102, 65.78165744],
  GONE: [-11.11266693, -2.371708245],
};
