import { addressOf, type GridShape } from "@adj/simulation";
import { cellMaps } from "../cell-maps.js";
import { drawnCells } from "../exchange/drawn-cells.js";
import type { Sensitivities, SensitivityRow } from "../sensitivities.js";

/** Such as `l1_r3_c4`, `l1_c25` or `n7`, after the model's name where there are several. */
function placeName(grid: GridShape, cell: number): string {
  const { layer, row, column, model = 0 } = addressOf(grid, cell);
  const { kind, name } = grid.models?.[model] ?? grid;
  const place = kind === "unstructured" ? `n${column}` : kind ? `l${layer}_c${column}` : `l${layer}_r${row}_c${column}`;
  return grid.models ? `${name}_${place}` : place;
}

/** Makes a lumped parameter of each cell of each distributed one. They take the place of its own lumped value. */
export function cellsAsParameters({ header, rows }: Sensitivities): Sensitivities {
  const maps = cellMaps(header, "--cells");
  const divided = new Set(header.distributed.map(({ name }) => name));
  const whole = [...header.lumped.keys()].filter((n) => !divided.has(header.lumped[n].name));
  // A source that lists no cells has the inactive ones too.
  const entries = header.distributed.map(({ cells }) => (cells ? [...cells.keys()] : drawnCells(maps).cells));
  const lumped = [
    ...whole.map((n) => header.lumped[n]),
    ...header.distributed.flatMap(({ name, logarithmic, cellValues }, n) => {
      // A cell's variable is its share of the parameter: an input's own value, or a named parameter's multiplier.
      const factor = header.lumped.find((parameter) => parameter.name === name)?.value;
      return entries[n].map((entry) => ({
        name: `${name}_${placeName(maps.grid, maps.cells[n][entry])}`,
        value: cellValues && factor ? cellValues[entry] / factor : undefined,
        logarithmic,
      }));
    }),
  ];
  async function* joined(): AsyncGenerator<SensitivityRow> {
    const values = new Float64Array(lumped.length);
    for await (const row of rows) {
      let at = 0;
      for (const n of whole) values[at++] = row.lumped[n];
      for (const [n, own] of entries.entries()) for (const entry of own) values[at++] = row.distributed[n][entry];
      yield { lumped: values, distributed: [] };
    }
  }
  return { header: { ...header, lumped, distributed: [] }, rows: joined() };
}
