// What it means for a derivative that a number lands at some place in a simulation.
import { inputValues, type InputName, type StressTable } from "@adj/flow";
import type { Simulation } from "@adj/simulation";
import type { Path } from "./differences.js";

/** An input that changes in its place, and by how much for each unit of an entry; NaN if it cannot stand in. */
export interface Landing {
  name: InputName;
  factorAt(entry: number): number;
}

/** The inputs on which a table's `multipliers` act. */
function multipliedInputs({ kind, inputs }: StressTable): string[] {
  if (kind === "specified-head") return ["startHead", "endHead"];
  return ["conductance", "rate"].filter((input) => input in inputs).slice(0, 1);
}

/** None for a place that is not differentiated. */
export function landingsAt(path: Path, { model }: Simulation): Landing[] {
  const [root, member, table, part, input] = path;
  if (root !== "model") return [];
  if (member === "inputs") return [{ name: { input: String(table) }, factorAt: () => 1 }];
  if (member !== "tables" || typeof table !== "number") return [];
  if (part === "inputs") return [{ name: { table, input: String(input) }, factorAt: () => 1 }];
  if (part !== "multipliers") return [];
  const multipliers = model.tables[table].multipliers!;
  return multipliedInputs(model.tables[table]).map((input) => {
    const values = inputValues(model, { table, input })!;
    return { name: { table, input }, factorAt: (entry) => values[entry] / multipliers[entry] };
  });
}

const inWords = (name: string | number): string =>
  String(name)
    .replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)
    .replaceAll("-", " ");

const GEOMETRY: Record<string, string> = { top: "the top of a cell", bottom: "the bottom of a cell" };

/** For a message. */
export function describePath(path: Path, { model }: Simulation): string {
  const [root, member, index] = path;
  const last = inWords(path.findLast((key) => typeof key === "string")!);
  if (root === "observations" || root === "catalogue") return "the definition of an observation";
  if (member === "nodes" && index in GEOMETRY) return GEOMETRY[index];
  if (root === "grid" || ["nodes", "lateral", "vertical"].includes(String(member))) return "the shape of the grid";
  if (member === "periods") return "the stress periods";
  if (member === "tables" && typeof index === "number")
    return `"${last}" of the ${inWords(model.tables[index].kind)} input`;
  if (member === "features" && typeof index === "number") return `"${last}" of ${model.features![index].name}`;
  return member === undefined || member === last
    ? `the model's ${last}`
    : `"${last}" of the model's ${inWords(member)}`;
}
