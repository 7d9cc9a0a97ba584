import test from "ava";
import { sheetsOf } from "../dist/sheets.js";

const squares = (name, firstCell, x) => ({
  ...{ name, firstCell, layers: 2, rows: 1, columns: 1, origin: { x, y: 0, rotation: 0 } },
  ...{ columnWidths: Float64Array.of(10), rowWidths: Float64Array.of(10) },
});
const pair = (x) => ({ layers: 1, rows: 1, columns: 4, models: [squares("A", 0, 0), squares("B", 2, x)] });

test("models share their layers, unless their cells overlap", (t) => {
  t.like(sheetsOf(pair(10)), { labels: ["1", "2"], sheetOfCell: Int32Array.of(0, 1, 0, 1) });
  t.deepEqual(sheetsOf(pair(2)).labels, ["1 of A", "2 of A", "1 of B", "2 of B"]);
});

test("an unstructured node lies below those over its centre", (t) => {
  const mesh = {
    vertices: Float64Array.of(0, 0, 0, 1, 1, 1, 1, 0, 2, 1, 2, 0),
    centres: Float64Array.of(0.5, 0.5, 1.5, 0.5, 1, 0.5),
    cornerStart: Int32Array.of(0, 4, 8, 12),
    corners: Int32Array.of(0, 1, 2, 3, 3, 2, 4, 5, 0, 1, 4, 5),
  };
  t.deepEqual([...sheetsOf({ layers: 1, rows: 1, columns: 3, kind: "unstructured", mesh }).sheetOfCell], [0, 0, 1]);
});
