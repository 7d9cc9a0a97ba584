/** What the page's script is given. `Packed` is deflated bytes in base64. */
export type Packed = string;

export interface PageData {
  title: string;
  /** Short phrases for under the title. */
  facts: string[];
  isGradient: boolean;
  /** Not always all of them. Other parts name an observation by its position here. */
  observations: PageObservation[];
  /** The lumped parameters, in the file's order. */
  parameters: PageParameter[];
  maps?: PageMaps;
  /** Scaled sensitivities, a row of every parameter for each of these observations. */
  jacobian?: { observations: number[]; values: Packed };
  correlations?: Correlations;
  fit: FitSummary[];
  notes: Note[];
}

/** Observations of one quantity share a unit. */
export type Quantity = "Heads" | "Flows" | "Concentrations" | "Observations";

export interface PageObservation {
  name: string;
  quantity: Quantity;
  simulated?: number;
  observed?: number;
  weightedMisfit?: number;
  dry?: boolean;
}

export interface PageParameter {
  name: string;
  type?: string;
  value?: number;
  /** The composite scaled sensitivity; for a gradient, its signed and scaled entry. */
  composite: number;
}

export interface PageMaps {
  grid: PageGrid;
  fields: PageField[];
  /** The element `mapElementId(n)` holds the maps of entry n, one for each field, between commas. */
  rows: { observation?: number; place?: number }[];
  /** Lists of cells. The observations of a series share one. */
  places: number[][];
}

export interface PageGrid {
  layers: number;
  rows: number;
  columns: number;
  columnWidths?: number[];
  rowWidths?: number[];
  /** The name is absent for a lone model. */
  models: { name?: string; firstCell: number; rows: number; columns: number; kind?: "vertices" | "unstructured" }[];
  /** For cells that are not in the rows and columns of one model. */
  polygons?: PagePolygons;
  /** A byte for each cell. */
  active?: Packed;
  features?: PageFeature[];
}

/** One package's reaches, lakes or wells: their cells, the member in each, and pairs of cells that a stream joins. */
export interface PageFeature {
  kind: "reach" | "lake" | "well";
  name: string;
  cells: number[];
  members: number[];
  labels?: string[];
  links?: number[];
}

/** Packed arrays hold numbers of four bytes. Vertices are measured from the top left corner of the whole. */
export interface PagePolygons {
  width: number;
  height: number;
  /** Of the sheets, which the page calls layers. */
  labels: string[];
  sheetOfCell: Packed;
  /** For each model, the cells of a layer. */
  meshes: Record<"vertices" | "cornerStart" | "corners", Packed>[];
}

export interface PageField {
  name: string;
  /** What a cell's value is the derivative to. */
  variable: "logarithm" | "value" | "multiplier" | "unknown";
  /** A byte for each cell of the grid: 1 where the field has a value. */
  cells: Packed;
  /** These turn a sensitivity into that to a relative change. */
  multipliers?: Packed;
  composite?: Packed;
}

/** Parameters are positions in `PageData.parameters`. */
export interface Correlations {
  /** How many observations count. */
  observationCount: number;
  /** No observation responds to these. */
  insensitive: number[];
  /** Within each group, some change of all its members together moves no observation. */
  dependent: number[][];
  /** The fewest members of those groups that must be held fixed for the rest to have correlations. */
  fixed: number[];
  free: number[];
  /** Between the free parameters. */
  matrix: number[][];
}

export interface FitSummary {
  quantity: Quantity;
  count: number;
  meanMisfit: number;
  rootMeanSquare: number;
  weightedSquares: number;
}

export interface Note {
  section: "map" | "parameters" | "jacobian" | "fit";
  text: string;
}

export const DATA_ELEMENT_ID = "report-data";

export const mapElementId = (entry: number): string => `maps-${entry}`;
