import type { Format } from "../convert/format.js";

const COMMON = { takes: ["crs"], holdsOnly: "distributed" } satisfies Partial<Format>;

export const GIS_FORMATS: readonly Format[] = [
  {
    ...COMMON,
    name: "fgb",
    description: "FlatGeobuf: the cells as polygons in their place, for a GIS",
    extension: ".fgb",
    binary: true,
    write: async (...given) => (await import("./flatgeobuf.js")).writeFlatGeobuf(...given),
  },
  {
    ...COMMON,
    name: "geojson",
    description: "the same polygons as GeoJSON",
    extension: ".geojson",
    write: async (...given) => (await import("./geojson.js")).writeGeoJson(...given),
  },
  {
    ...COMMON,
    name: "tif",
    description: "GeoTIFF, for evenly spaced rows and columns",
    extension: ".tif",
    binary: true,
    write: async (...given) => (await import("./geotiff.js")).writeGeoTiff(...given),
  },
];
