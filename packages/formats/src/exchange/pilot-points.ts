import type { PilotPoints } from "@adj/adjoint";
import { checkLimit, InputError } from "@adj/base";
import type { GridShape } from "@adj/simulation";
import { openText } from "../io/input-file.js";

/** By lower-case name. */
function readValues(path: string): Map<string, number> {
  const reader = openText(path);
  if (reader.peek()?.keyword() === "PTF")
    throw reader.error("this is a template: give the pilot-point file that it makes");
  const values = new Map<string, number>();
  while (!reader.atEnd) {
    const line = reader.line("a pilot point");
    const name = line.word("the point's name");
    for (const item of ["easting", "northing", "zone"]) line.real(`the ${item} of ${name}`);
    if (values.has(name.toLowerCase())) throw line.error(`the point ${name} is listed twice`);
    values.set(name.toLowerCase(), line.real(`the value of ${name}`));
  }
  return values;
}

/** Reads a text file of kriging factors, as PPK2FAC and pyEMU write it, and the points' values. */
export function readPilotPoints(factorsPath: string, pointsPath: string, grid: GridShape): PilotPoints {
  const values = readValues(pointsPath);
  const reader = openText(factorsPath);
  const first = reader.lineOrBlank("the name of the pilot-point file").text;
  if (first.includes("\0") || /^[23]d\w{2}$/i.test(first.trim())) {
    throw reader.error(
      "only text factors as PPK2FAC and pyEMU's to_grid_factors_file write them are supported, not binary or pypestutils ones",
    );
  }
  reader.lineOrBlank("the name of the zone file");
  const sizes = reader.list("NCOL NROW");
  const [columns, rows] = [sizes.integer("NCOL"), sizes.integer("NROW")];
  if (columns !== grid.columns || rows !== grid.rows) {
    throw reader.error(
      `the factors are for ${rows} rows and ${columns} columns, but the model has ${grid.rows} and ${grid.columns}`,
    );
  }
  const count = reader.list("the number of points").integer("the number of points");
  checkLimit("parameters", count, reader.place);
  if (count !== values.size) throw reader.error(`there are ${count} points, but ${pointsPath} has ${values.size}`);
  const points = Array.from({ length: count }, () => {
    const name = reader.line("a point's name").word("a point's name");
    const value = values.get(name.toLowerCase());
    if (value === undefined) throw reader.error(`the point ${name} is listed twice, or is not in ${pointsPath}`);
    values.delete(name.toLowerCase());
    return { name, value };
  });

  const stencils: PilotPoints["stencils"] = Array.from({ length: rows * columns });
  while (!reader.atEnd) {
    const list = reader.list("a cell's factors");
    const within = (item: string, least: number, most: number): number => {
      const value = list.integer(item);
      if (value < least || value > most)
        throw reader.error(`${item} is ${value}, but must be from ${least} to ${most}`);
      return value;
    };
    const position = within("the cell's number", 1, stencils.length) - 1;
    const logarithmic = within("the transform", 0, 1) === 1;
    const length = within("the number of factors", 0, count);
    const stencil = {
      logarithmic,
      constant: list.real("the mean's share"),
      points: [] as number[],
      weights: [] as number[],
    };
    while (stencil.points.length < length) {
      const point = within("the point's number", 1, count) - 1;
      if (logarithmic && !(points[point].value > 0)) {
        const fault = `${points[point].name} is ${points[point].value}, but ${factorsPath} interpolates its logarithm`;
        throw new InputError(fault, { file: pointsPath });
      }
      stencil.points.push(point);
      stencil.weights.push(list.real("a factor"));
    }
    stencils[position] = stencil;
  }
  return { points, stencils };
}
