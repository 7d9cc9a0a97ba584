import { readFileSync } from "node:fs";
import { read, write } from "adj";
import test from "ava";
import { edited } from "../packages/modflow6/test/_simulation.js";
import { differentiate, farthest, PLACED, withComment } from "./_gis-models.js";

const CELL = { layer: 1, row: 1, column: 2 };

async function geoJson({ result, at }, options) {
  await write(at("r.geojson"), result, options);
  return JSON.parse(readFileSync(at("r.geojson"), "utf8"));
}

for (const [title, { files, address, cell, count, corners }] of Object.entries(PLACED)) {
  test(`${title}: a cell has its corners, its address and its value, from a stored file`, async (t) => {
    const { result, map, name, at } = await differentiate(t, files, address);
    await write(at("r.sens"), result);
    const { crs, features } = await geoJson({ result: await read(at("r.sens"), { warn() {} }), at });
    t.is(crs.properties.name, "urn:ogc:def:crs:EPSG::26916");
    t.is(features.length, count);
    const { geometry, properties } = features.find((feature) => feature.properties[name] === map[cell]);
    t.deepEqual(
      Object.keys(address).map((key) => `${properties[key]}`.toLowerCase()),
      Object.values(address).map(String),
    );
    t.true(farthest([...corners, corners[0]], geometry.coordinates[0]) < 1e-8);
  });
}

test("FloPy's comment places a GIS map, and leaves VTK in the grid's own coordinates", async (t) => {
  const proj = "+proj=utm +zone=14 +towgs84=0,0,0";
  const placed = await differentiate(
    t,
    withComment(`xll:700; yll:900; rotation:90; proj4_str:${proj}; lenuni:2`),
    CELL,
  );
  const plain = await differentiate(t, withComment("xll:0; yll:0; rotation:0; proj4_str:+init=EPSG:4326"), CELL);
  const [there, here] = [await geoJson(placed), await geoJson(plain)];
  t.is(there.crs.properties.name, proj);
  t.regex(plain.warnings.join(), /names no coordinate reference system/);
  const turned = here.features[1].geometry.coordinates[0].map(([x, y]) => [700 - y, 900 + x]);
  t.true(farthest(turned, there.features[1].geometry.coordinates[0]) < 1e-9);

  for (const { result, at } of [placed, plain]) await write(at("r.vtk"), result);
  t.deepEqual(readFileSync(placed.at("r.vtk")), readFileSync(plain.at("r.vtk")));
  await write(placed.at("r.fgb"), placed.result);
  t.regex(placed.warnings.join(), /FlatGeobuf file has no place for the reference system/);
});

test("what cannot be placed is refused", async (t) => {
  const { files, address } = PLACED["two models"];
  const two = await differentiate(
    t,
    edited(files, "m.dis", /^/, "BEGIN OPTIONS\nCRS EPSG:3070\nEND OPTIONS\n"),
    address,
  );
  await t.throwsAsync(geoJson(two), { message: /different reference systems/ });
  await t.throwsAsync(geoJson(two, { crs: "UTM 16" }), { message: /not a code, WKT or a PROJ string/ });
  t.is((await geoJson(two, { crs: "3070" })).crs.properties.name, "urn:ogc:def:crs:EPSG::3070");
  const uneven = await differentiate(t, PLACED["rotated, uneven DIS"].files, CELL);
  for (const { result, at } of [two, uneven])
    await t.throwsAsync(write(at("r.tif"), result), { message: /evenly spaced rows and columns: use --to fgb/ });
});

for (const [title, column] of [
  ["rotated, uneven DIS", "l2_r1_c3"],
  ["DISV", "l2_c5"],
  ["two models", "east_l1_r1_c2"],
]) {
  test(`${title}: a .jcb file takes a column for each active cell`, async (t) => {
    const { files, address, cell, count } = PLACED[title];
    const { result, map, at } = await differentiate(t, files, address);
    await write(at("r.jcb"), result, { cells: true });
    const bytes = readFileSync(at("r.jcb"));
    const [columns, rows, entries] = [0, 4, 8].map((start) => bytes.readInt32LE(start));
    t.is(columns, count);
    const names = bytes.toString("latin1", 12 + 16 * entries).split(/ +/);
    const wanted = [rows - 1, names.indexOf(`${result.distributed[0].name}_${column}`)];
    const start = Array.from({ length: entries }, (_, n) => 12 + 16 * n).find((first) =>
      wanted.every((index, n) => bytes.readInt32LE(first + 4 * n) === index),
    );
    t.is(bytes.readDoubleLE(start + 8), map[cell]);
  });
}
