import { greatest, groups } from "d3";
import type { PageData, PageMaps, PageObservation } from "../src/shared/page-data.js";
import { legend, scaleFor } from "./colours.js";
import { checkbox, labelled, option, scaleSwitch } from "./controls.js";
import { box, element, fitted, notesOf, paragraph, present } from "./dom.js";
import { MapFeatures } from "./map-features.js";
import type { MapGrid } from "./map-grid.js";
import { cellTip, mapCaption, mapHeading } from "./map-text.js";
import { COMPOSITE, loadMap, type MapChoice } from "./map-values.js";
import { INACTIVE, MapView, OUTSIDE, type Site } from "./map-view.js";
import { polygonGrid } from "./polygon-grid.js";
import { RectangleGrid } from "./rectangle-grid.js";
import { unpack } from "./unpack.js";

export async function mapSection(data: PageData, maps: PageMaps): Promise<MapSection> {
  const active = maps.grid.active === undefined ? undefined : await unpack(maps.grid.active);
  const { polygons } = maps.grid;
  const grid = polygons ? await polygonGrid(maps.grid, polygons, active) : new RectangleGrid(maps.grid, active);
  const section = new MapSection(data, maps, grid);
  await section.update(true);
  return section;
}

export class MapSection {
  readonly root: HTMLElement;
  private readonly entry = element("select", { id: "observation" });
  private readonly field = element("select", { id: "parameter" });
  private readonly layer = element("select", { id: "layer" });
  private readonly scale = scaleSwitch("map-scale", true);
  private readonly perArea = checkbox(
    "per-area",
    "Per unit area",
    "Divide by each cell's area, for a property such as conductivity or recharge",
  );
  private readonly relative = checkbox(
    "relative",
    "Relative change",
    "Multiply by each cell's own value or multiplier",
  );
  private readonly showsFeatures = checkbox("features", "Streams, lakes and wells", "Draw them over the cells");
  private readonly features: MapFeatures;
  private readonly heading = element("h2");
  private readonly caption = paragraph("explanation");
  private readonly key = box("key");
  private readonly view: MapView;
  private readonly sites: (Site | undefined)[];
  private updates = 0;

  constructor(
    private readonly data: PageData,
    private readonly maps: PageMaps,
    private readonly grid: MapGrid,
  ) {
    const { entry, field, layer, scale, perArea, relative } = this;
    this.sites = maps.rows.map((_, n) => this.siteOf(n));
    this.features = new MapFeatures(grid, maps.grid.features ?? []);
    this.showsFeatures.input.checked = true;
    this.view = new MapView(grid, (chosen) => this.choose(chosen));
    if (maps.fields[0].composite) entry.append(option(COMPOSITE, "All (composite)"));
    for (const [label, entries] of groups(maps.rows.keys(), (n) => this.observationOf(n)?.quantity ?? "Gradient")) {
      entry.append(
        element("optgroup", { label }, ...entries.map((n) => option(n, this.observationOf(n)?.name ?? "Objective"))),
      );
    }
    if (maps.rows.length > 0)
      entry.value = `${Math.max(
        0,
        maps.rows.findIndex((_, n) => !this.observationOf(n)?.dry),
      )}`;
    field.append(...maps.fields.map(({ name }, n) => option(n, name)));
    layer.append(...grid.layerNames.map((name, n) => option(n, name)));
    perArea.input.disabled = !grid.hasSizes;

    const choosers = [labelled("Observation", entry), labelled("Parameter", field), labelled("Layer", layer)];
    const controls = box("controls", ...choosers, scale.root, box("checks", perArea.root, relative.root));
    if (this.features.kinds.size > 0) controls.append(box("checks", this.showsFeatures.root));
    controls.addEventListener("change", ({ target }) => void this.update(target === field));
    const figure = [this.view.root, box("under-map", this.key, this.view.zoomButtons())];
    this.root = element(
      "section",
      { id: "map" },
      this.heading,
      this.caption,
      controls,
      ...figure,
      notesOf(data, "map"),
    );
  }

  /** The entry that has this observation's maps, or -1. */
  entryOf(observation: number): number {
    return this.maps.rows.findIndex((row) => row.observation === observation);
  }

  choose(entry: number): void {
    this.entry.value = `${entry}`;
    void this.update(false);
  }

  /** @param findsLayer Move to the layer with the largest value, if the parameter has none in this one. */
  async update(findsLayer: boolean): Promise<void> {
    const { grid, maps } = this;
    const field = maps.fields[Number(this.field.value)];
    this.relative.input.disabled = !field.multipliers;
    const choice: MapChoice = {
      entry: Number(this.entry.value),
      field: Number(this.field.value),
      perArea: this.perArea.input.checked,
      relative: this.relative.input.checked && !!field.multipliers,
    };
    const update = ++this.updates;
    this.root.ariaBusy = "true";
    const map = await loadMap(maps, grid, choice);
    if (update !== this.updates) return;

    if (findsLayer && (update === 1 || !map.layers.has(Number(this.layer.value)))) {
      this.layer.value = `${greatest(map.layers, ([, largest]) => largest)?.[0] ?? 0}`;
    }
    for (const item of this.layer.options)
      item.text = `${grid.layerNames[item.index]}${map.layers.has(item.index) ? "" : " (none)"}`;
    const layer = Number(this.layer.value);
    const scale = scaleFor(map.values, this.scale.isLog(), choice.entry !== COMPOSITE);
    const [observation, chosen] = [this.observationOf(choice.entry), this.sites[choice.entry]];
    const others = this.pointsIn(layer, chosen);
    const features = this.showsFeatures.input.checked ? this.features : undefined;
    this.heading.textContent = mapHeading(choice, field, observation);
    this.caption.textContent = mapCaption(
      choice,
      observation,
      chosen?.layers.map((n) => grid.layerNames[n]),
    );
    this.view.show({
      layer,
      inGrid: map.inGrid,
      scale,
      chosen,
      others,
      features,
      describe: (cell) => cellTip(grid, map, choice, cell),
    });

    const hasGap = (inactive: boolean): boolean =>
      grid.cellsIn(layer).some((cell) => Number.isNaN(map.inGrid[cell]) && (grid.active?.[cell] === 0) === inactive);
    const swatches = present([
      hasGap(true) && swatch("Inactive", "", INACTIVE),
      hasGap(false) && swatch("Outside the parameter", "", OUTSIDE),
      chosen && !chosen.layers.includes(layer) && swatch("In another layer", "elsewhere"),
      others.length > 0 && swatch("Observation", "point"),
      features?.kinds.has("reach") && swatch("Stream", "stream"),
      features?.kinds.has("lake") && swatch("Lake", "lake"),
      features?.kinds.has("well") && swatch("Well", "well"),
    ]);
    this.key.replaceChildren(
      fitted("legend", (width) => legend(scale, width)),
      box("swatches", ...swatches),
    );
    this.root.ariaBusy = "false";
  }

  private observationOf(entry: number): PageObservation | undefined {
    const position = this.maps.rows[entry]?.observation;
    return position === undefined ? undefined : this.data.observations[position];
  }

  private siteOf(entry: number): Site | undefined {
    const { place } = this.maps.rows[entry];
    if (place === undefined) return undefined;
    const { name, quantity } = this.observationOf(entry)!;
    const cells = this.maps.places[place];
    const layers = [...new Set(cells.map((cell) => this.grid.layerOf(cell)))].sort((a, b) => a - b);
    if (quantity !== "Flows" || cells.length === 1) return { entry, name, layers, at: this.grid.centre(cells) };
    return { entry, name, layers, cells, at: this.grid.centre([cells[cells.length >> 1]]) };
  }

  /** The first observation at each point of this layer, but for the chosen one's. */
  private pointsIn(layer: number, chosen: Site | undefined): Site[] {
    const points = this.sites.filter((site): site is Site => !!site && !site.cells && site.layers.includes(layer));
    return groups(points, ({ at }) => at.join()).flatMap(([, sites]) =>
      chosen && sites.includes(chosen) ? [] : [sites[0]],
    );
  }
}

function swatch(label: string, className: string, background = ""): HTMLElement {
  const mark = element("i", { className });
  mark.style.background = background;
  return element("span", {}, mark, label);
}
