/* global document, window */
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { writeSens } from "@adj/formats";
import { written } from "../../packages/formats/test/_sensitivities.js";
import { launchChromium } from "./chromium.js";

const ADJ = fileURLToPath(new URL("../../bin/adj", import.meta.url));
const MARKUP = "</script><script>window.ran=1</script><img src=x>";

/** Two layers of 70 by 40, in columns of 10, 20 and 40 and rows of 10 and 30. The first cell of row 2 is inactive. */
const HEADER = {
  grid: {
    layers: 2,
    rows: 2,
    columns: 3,
    columnWidths: Float64Array.of(10, 20, 40),
    rowWidths: Float64Array.of(10, 30),
    active: Uint8Array.of(1, 1, 1, 0, 1, 1, 1, 1, 1, 1, 1, 1),
  },
  observations: [
    { number: 1, name: MARKUP, kind: "head", observed: 5, simulated: 4, weight: 4, cells: [1] },
    { number: 2, name: "W2", kind: "head", observed: 3, simulated: 6, weight: 1, cells: [5] },
    { number: 3, name: "GAUGE", kind: "riv", observed: -90, simulated: -100, weight: 0.25, cells: [0, 1, 2] },
  ],
  observationCount: 3,
  lumped: [
    { name: "K", type: "HK", value: 10 },
    { name: "<script>", type: "RCH", value: 1 },
    { name: "UNSEEN", type: "SS", value: 1 },
  ],
  distributed: [
    { name: "K", cells: Int32Array.of(0, 1, 2, 4, 5, 11), cellValues: Float64Array.of(10, 10, 10, 30, 10, 10) },
    { name: "<script>", cells: Int32Array.of(7, 8) },
  ],
};
const ROWS = [
  {
    lumped: [0.15, 0, 0],
    distributed: [
      [8, -8, 0.08, 1.23456, 0, -0.5],
      [7, 0.007],
    ],
  },
  {
    lumped: [0.4, 5, 0],
    distributed: [
      [1, 1, 1, -6, 1, 1],
      [2, 3],
    ],
  },
  {
    lumped: [0, 0, 0],
    distributed: [
      [0, 0, 0, 0, 0, 0],
      [0, 0],
    ],
  },
];

const folder = mkdtempSync(join(tmpdir(), "adj-browser-"));
const browser = await launchChromium();
after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

/** The report of these sensitivities, in a page that must log no error and ask for nothing. */
async function open(t, { header = HEADER, rows = ROWS, width = 1280 } = {}) {
  const file = join(folder, "report.html");
  execFileSync(ADJ, ["report", "--title", MARKUP, "-o", file], { input: await written(writeSens, { header, rows }) });
  const page = await browser.newPage({ viewport: { width, height: 900 } });
  const faults = [];
  page.on("pageerror", (error) => faults.push(error));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("request", (request) => /^(file|data):/.test(request.url()) || faults.push(request.url()));
  t.after(async () => {
    await page.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(pathToFileURL(file).href);
  await page.waitForSelector("footer");
  await drawn(page);
  return { page, faults };
}

async function drawn(page) {
  await page.waitForSelector("[aria-busy=true]", { state: "detached" });
  for (let frame = 0; frame < 3; frame++) await page.evaluate(() => new Promise(window.requestAnimationFrame));
}

/** The tip at these shares of a figure's width and height. */
async function tipAt(page, section, across, down) {
  await drawn(page);
  const canvas = page.locator(`#${section} canvas`);
  await canvas.scrollIntoViewIfNeeded();
  await drawn(page);
  const { width, height } = await canvas.boundingBox();
  await canvas.hover({ position: { x: across * width, y: down * height } });
  return (await page.locator("#tooltip").innerText()).replaceAll(/\s+/g, " ");
}

const mapTip = (page, x, y) => tipAt(page, "map", x / 70, y / 40);

async function mapColour(page, x, y) {
  await drawn(page);
  const pixel = (canvas, [across, down]) => [
    ...canvas.getContext("2d").getImageData(across * canvas.width, down * canvas.height, 1, 1).data,
  ];
  const [red, , blue] = await page.locator("#map canvas").evaluate(pixel, [x / 70, y / 40]);
  return { red, blue };
}

test("the map has true cell sizes, and gives each cell's value on hover", async (t) => {
  const { page } = await open(t);
  const { width, height } = await page.locator("#map canvas").boundingBox();
  assert.ok(Math.abs(width / height - 70 / 40) < 0.01);
  assert.equal(await mapTip(page, 9.5, 9.5), "Layer 1, row 1, column 1 Sensitivity 8 Cell size 10 × 10");
  assert.equal(await mapTip(page, 10.5, 10.5), "Layer 1, row 2, column 2 Sensitivity 1.235 Cell size 20 × 30");
  assert.match(await mapTip(page, 5, 30), /row 2, column 1 Inactive/);

  const ring = await page.locator("#map .chosen circle").boundingBox();
  const { x, y } = await page.locator("#map canvas").boundingBox();
  assert.ok(Math.hypot(ring.x + ring.width / 2 - x - (20 / 70) * width, ring.y + ring.height / 2 - y - height / 8) < 2);
});

test("the controls choose the observation, parameter, layer and unit", async (t) => {
  const { page } = await open(t);
  await page.selectOption("#layer", { label: "2" });
  assert.match(await mapTip(page, 60, 30), /Layer 2, row 2, column 3 Sensitivity −0.5 /);
  assert.match(await mapTip(page, 5, 5), /Outside the parameter/);
  await page.selectOption("#layer", { label: "1" });
  await page.selectOption("#observation", { label: "W2" });
  assert.match(await mapTip(page, 20, 30), /Sensitivity −6 /);
  await page.check("#per-area");
  assert.match(await mapTip(page, 20, 30), /Per unit area −0.01 /);
  await page.check("#relative");
  assert.match(await mapTip(page, 20, 30), /Per unit area −0.03 /);
  await page.uncheck("#per-area");
  await page.selectOption("#parameter", { label: "<script>" });
  assert.match(await mapTip(page, 60, 5), /Layer 2, row 1, column 3 Sensitivity 3 /);
  await page.selectOption("#observation", { label: "All (composite)" });
  assert.match(await mapTip(page, 20, 5), new RegExp(`Sensitivity ${Math.sqrt((4 * 49 + 4) / 3).toFixed(3)} `));
  await page.selectOption("#observation", { label: "GAUGE" });
  await drawn(page);
  assert.equal(await page.locator("#map .chosen path").count(), 3);
});

test("colours show the sign, and the log scale shows what the linear one hides", async (t) => {
  const { page } = await open(t);
  const redness = async (x) => mapColour(page, x, 2).then(({ red, blue }) => red - blue);
  await page.click("#map >> text=Linear");
  assert.ok((await redness(5)) > 50 && (await redness(15)) < -50);
  assert.deepEqual(await page.locator("#map .legend text").allTextContents(), ["−8", "−4", "0", "4", "8"]);
  await page.selectOption("#observation", { label: "W2" });
  const linear = await redness(50);
  await page.click("#map >> text=Log");
  assert.ok((await redness(50)) > linear + 20);
  assert.deepEqual(await page.locator("#map .legend text").allTextContents(), [
    "±0.01",
    "−10",
    "10",
    "−1",
    "1",
    "−0.1",
    "0.1",
  ]);
});

test("zooming keeps values in their place, and a click on an observation shows its map", async (t) => {
  const { page } = await open(t);
  await page.click("[aria-label='Zoom in']");
  assert.match(await mapTip(page, 2, 4), /row 2, column 2 Sensitivity 1.235/);
  await page.click("text=Fit");
  assert.match(await mapTip(page, 50, 25), /Click for the map of W2/);
  await page.mouse.down();
  await page.mouse.up();
  await drawn(page);
  assert.match(await page.innerText("#map h2"), /^Sensitivity of W2 /);
});

test("the statistics are shown, with the cause of a singular matrix", async (t) => {
  const { page } = await open(t);
  // The scaled columns are (3, 4, 0) and (0, 5, 0).
  assert.deepEqual(
    await page
      .locator("#composite .values text")
      .allTextContents()
      .then((all) => all.map(parseFloat)),
    [2.89, 2.89, 0],
  );
  assert.match(await page.innerText("#correlations .warning"), /singular[^]*No observation responds to UNSEEN/);
  assert.equal(await tipAt(page, "correlations", 0.75, 0.25), "K and <script> Correlation −0.8000");
  assert.equal(await tipAt(page, "jacobian", 0.5, 0.1), "W2 to K Scaled sensitivity 4");
  assert.deepEqual(await page.locator("#fit h3").allTextContents(), ["Heads", "Flows", "Weighted misfits"]);
  assert.match(await page.innerText("#fit"), /2 misfits · mean −1 · root mean square 2.24[^]*Sum of squares 38/);
});

test("names stay text", async (t) => {
  const { page } = await open(t);
  assert.deepEqual([await page.title(), await page.innerText("h1")], [MARKUP, MARKUP]);
  assert.ok((await page.innerText("#map h2")).includes(MARKUP));
  assert.equal(await tipAt(page, "jacobian", 0.1, 0.1), `${MARKUP} to K Scaled sensitivity 3`);
  await page.locator("#fit circle").first().hover();
  await page.waitForSelector("#fit [aria-label=tip] text");
  assert.match(await page.locator("#fit [aria-label=tip]").first().textContent(), /<script>/);
  assert.equal(await page.locator("main script, img").count(), 0);
  assert.equal(await page.evaluate(() => window.ran), undefined);
});

test("the page cannot reach the network", async (t) => {
  let requests = 0;
  const server = createServer((_, response) => response.end(`${++requests}`)).listen(0, "127.0.0.1");
  t.after(() => server.close());
  await once(server, "listening");
  const { page, faults } = await open(t);
  const violated = await page.evaluate(
    (url) =>
      new Promise((resolve) => {
        document.addEventListener("securitypolicyviolation", (event) => resolve(event.effectiveDirective));
        fetch(url, { mode: "no-cors" }).then(
          () => resolve("nothing"),
          () => {},
        );
      }),
    `http://127.0.0.1:${server.address().port}/`,
  );
  await drawn(page);
  assert.deepEqual([violated, requests], ["connect-src", 0]);
  assert.ok(faults.splice(0).every((fault) => /Content Security Policy/.test(fault)));
});

test("a gradient, and results that lack parts, fit a narrow window", async (t) => {
  const bare = HEADER.observations.map(({ number, name }) => ({ number, name }));
  for (const [changes, rows, sections] of [
    [{}, ROWS, "map composite correlations jacobian fit"],
    [{ gradient: { objective: 19 } }, [ROWS[0]], "map composite fit"],
    [{ distributed: [] }, ROWS.map((row) => ({ ...row, distributed: [] })), "composite correlations jacobian fit"],
    [
      { lumped: [], grid: { layers: 2, rows: 2, columns: 3 }, observations: bare },
      ROWS.map((row) => ({ ...row, lumped: [] })),
      "map fit",
    ],
  ]) {
    const { page } = await open(t, { header: { ...HEADER, ...changes }, rows, width: 360 });
    assert.equal(await page.locator("section").evaluateAll((all) => all.map(({ id }) => id).join(" ")), sections);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  }
});

test("streams, lakes and wells are drawn, named and switched off", async (t) => {
  const feature = (kind, name, cells, members, more) => ({
    ...{ kind, name, cells: Int32Array.from(cells), members: Int32Array.from(members) },
    ...more,
  });
  const features = [
    feature("reach", "SFR", [0, 1], [0, 1], { links: Int32Array.of(0, 1) }),
    feature("lake", "LAK", [4, 5], [0, 0]),
    feature("well", "MAW", [11], [0], { labels: [MARKUP] }),
  ];
  const { page } = await open(t, { header: { ...HEADER, grid: { ...HEADER.grid, features } } });
  const pieces = async (kind) => (await page.getAttribute(`#map .${kind} path`, "d")).match(/M/g).length;
  assert.deepEqual([await pieces("streams"), await pieces("lakes")], [1, 6]);
  assert.equal(await page.locator("#map .wells path").count(), 1);
  assert.match(`${await tipAt(page, "map", 0.8, 0.8)}`, /Lake 1 of LAK.*Well 1 of MAW.*<\/script>/s);
  await page.uncheck("#features");
  await drawn(page);
  assert.equal(await page.locator("#map .streams").count(), 0);
});
