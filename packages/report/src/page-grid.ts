import { bytesOf } from "@adj/base";
import type { SensitivityGrid } from "@adj/formats";
import { gridModels } from "@adj/simulation";
import { packWords, pack } from "./pack.js";
import type { PageGrid, PagePolygons } from "./shared/page-data.js";
import { boxOf } from "./shared/polygons.js";
import { sheetsOf, type Sheets } from "./sheets.js";

export function pageGrid(grid: SensitivityGrid): PageGrid {
  const { layers, rows, columns, columnWidths, rowWidths, kind, active } = grid;
  const widths = columnWidths && rowWidths && { columnWidths: [...columnWidths], rowWidths: [...rowWidths] };
  const sheets = kind && sheetsOf(grid);
  const models = gridModels(grid).map(({ name, firstCell, rows, columns, kind }) => ({
    name: grid.models && name,
    firstCell,
    rows,
    columns,
    kind,
  }));
  return {
    layers,
    rows,
    columns,
    ...widths,
    models,
    polygons: sheets && pagePolygons(sheets),
    active: active && pack(active),
    features: grid.features?.map(({ kind, name, cells, members, labels, links }) => ({
      kind,
      name,
      cells: [...cells],
      members: [...members],
      labels,
      links: links && [...links],
    })),
  };
}

function pagePolygons({ labels, sheetOfCell, meshes }: Sheets): PagePolygons {
  const boxes = meshes.map(({ vertices, corners }) => boxOf(vertices, corners));
  const [left, low, right, high] = [Math.min, Math.min, Math.max, Math.max].map((most, n) =>
    boxes.reduce((found, box) => most(found, box[n]), boxes[0][n]),
  );
  return {
    width: right - left || 1,
    height: high - low || 1,
    labels,
    sheetOfCell: packWords(bytesOf(sheetOfCell)),
    meshes: meshes.map(({ vertices, cornerStart, corners }) => ({
      vertices: packWords(bytesOf(Float32Array.from(vertices, (value, at) => (at % 2 ? high - value : value - left)))),
      cornerStart: packWords(bytesOf(cornerStart)),
      corners: packWords(bytesOf(corners)),
    })),
  };
}
