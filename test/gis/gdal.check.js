// GDAL reads our maps. Needs Debian's gdal-bin. Run it with `node --test`, after `npm run build`.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { test } from "node:test";
import { write } from "adj";
import { differentiate, farthest, PLACED } from "../_gis-models.js";

function gdal(command, ...args) {
  const { error, stdout, stderr } = spawnSync(command, args, { encoding: "utf8" });
  assert.ifError(error);
  assert.equal(stderr, "");
  return stdout;
}

const solve = (t, { files, address }) => differentiate({ teardown: (action) => t.after(action) }, files, address);

for (const [title, model] of Object.entries(PLACED)) {
  test(`${title}: polygons`, async (t) => {
    const { result, map, name, at } = await solve(t, model);
    const filter = Object.entries(model.address).map(([key, value]) =>
      key === "model" ? `model ILIKE '${value}'` : `"${key}" = ${value}`,
    );
    for (const path of [at("r.fgb"), at("r.geojson")]) {
      await write(path, result);
      const summary = gdal("ogrinfo", "-al", "-so", path);
      assert.match(summary, /PROJCRS\["NAD83 \/ UTM zone 16N"/);
      assert.match(summary, new RegExp(`Feature Count: ${model.count}\n`));
      const found = gdal("ogr2ogr", "-f", "GeoJSON", "/vsistdout/", path, "-where", filter.join(" AND "));
      const [{ geometry, properties }, ...others] = JSON.parse(found).features;
      assert.deepEqual(others, []);
      assert.ok(farthest(model.corners, geometry.coordinates[0]) < 1e-6);
      assert.ok(Math.abs(properties[name] / map[model.cell] - 1) < 1e-12);
    }
  });
}

test("rotated, even DIS: a raster", async (t) => {
  const model = PLACED["rotated, even DIS"];
  const { result, map, name, at } = await solve(t, model);
  await write(at("r.tif"), result);
  const { coordinateSystem, geoTransform: step, bands } = JSON.parse(gdal("gdalinfo", "-json", at("r.tif")));
  assert.match(coordinateSystem.wkt, /^PROJCRS\["NAD83 \/ UTM zone 16N"/);
  const place = (column, row) => [0, 3].map((n) => step[n] + column * step[n + 1] + row * step[n + 2]);
  assert.ok(farthest(model.corners, [place(2, 0), place(2, 1), place(3, 1), place(3, 0)]) < 1e-6);
  assert.equal(bands.at(-1).description, `${name}, layer 2`);
  const valueAt = (point) =>
    gdal("gdallocationinfo", "-valonly", "-geoloc", "-b", bands.length, at("r.tif"), ...point).trim();
  assert.ok(Math.abs(valueAt(place(2.5, 0.5)) / map[model.cell] - 1) < 1e-6);
  assert.equal(valueAt(place(3.5, 1.5)), "nan");
});

test("a reference system as WKT or as a PROJ string", async (t) => {
  const { result, at } = await solve(t, PLACED.DISV);
  const wkt = gdal("gdalsrsinfo", "-o", "wkt1", "EPSG:32614").trim();
  for (const [file, crs] of [
    ["wkt.fgb", wkt],
    ["wkt.geojson", wkt],
    ["proj.geojson", "+proj=utm +zone=14 +datum=WGS84"],
  ]) {
    await write(at(file), result, { crs });
    assert.match(gdal("ogrinfo", "-al", "-so", at(file)), /UTM zone 14N/);
  }
});
