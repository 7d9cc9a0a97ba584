import type { Shelf } from "@adj/base";
import type { Names } from "@adj/simulation";
import type { ArrayReader } from "./arrays.js";
import type { Basic } from "./bas.js";
import type { Discretization } from "./dis.js";
import type { NameFile } from "./name-file.js";
import type { Zones } from "./named-arrays.js";
import type { Note } from "./notes.js";
import type { ParameterBook } from "./parameters.js";

/** What every package's reader builds on. */
export interface Context {
  nameFile: NameFile;
  note: Note;
  shelf: Shelf;
  arrays: ArrayReader;
  dis: Discretization;
  basic: Basic;
  /** Undefined where the MULT or ZONE file has a fault that is already reported. */
  multipliers?: Names<Float64Array>;
  zones?: Names<Zones>;
  parameters: ParameterBook;
  /** Filled by each package. */
  budgetUnits: Record<string, number>;
}
