import { readObservationTable, resolveObservations } from "@adj/simulation";
import test from "ava";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { cellNumber, loadModel, nodeAt } from "./small-model.js";

async function read(t, content) {
  const { simulation, folder } = loadModel(t);
  const warnings = [];
  writeFileSync(join(folder, "points.csv"), content);
  const specs = await readObservationTable(join(folder, "points.csv"), simulation, (text) => warnings.push(text));
  return { specs, warnings, simulation };
}

const HEADER = "name,layer,row,column,time";
const CLEAN = `${HEADER},observed,weight\nBrønn,1,2,3,5,1234.5,0.25\n#7,2,1,4,1,-0.125,2\n`;
const semicolons = CLEAN.replaceAll(",", ";").replaceAll(".", ",");
const eachLine = (change) =>
  CLEAN.trimEnd()
    .split("\n")
    .map((line, index) => change(line.split(","), index))
    .join("\n");

for (const [kind, content] of Object.entries({
  "clean text": CLEAN,
  "CRLF and a last Ctrl-Z": `${CLEAN.replaceAll("\n", "\r\n")}\x1a`,
  "CR alone": CLEAN.replaceAll("\n", "\r"),
  "a byte-order mark and no last newline": `\uFEFF${CLEAN.trimEnd()}`,
  "UTF-16 with tabs": Buffer.from(`\uFEFF${CLEAN.replaceAll(",", "\t")}`, "utf16le"),
  "Windows-1252": Buffer.from(CLEAN, "latin1"),
  "semicolons and decimal commas": semicolons,
  "a sep= line": `sep=;\n${semicolons}`,
  "thousands points": semicolons.replace("1234", "1.234"),
  "thousands commas": CLEAN.replace("1234.5", '"1,234.5"'),
  "thousands blanks": semicolons.replace("1234", "1\u202f234"),
  "quoted decimal commas": eachLine((cells) => cells.map((cell) => `"${cell.replace(".", ",")}"`).join()),
  "exponents and a typographic minus": CLEAN.replace("1234.5", "1.2345D+03").replace("-", "\u2212"),
  "a title with a stray quote": `Wells of 6" bore, spring,,\n,,,\n${CLEAN}`,
  "empty rows and remarks": CLEAN.replaceAll("\n", "\n,,,,,,\n\n# checked, twice\n"),
  "a repeated header": CLEAN.replace("\n#7", `\n${HEADER},observed,weight\n#7`),
  "columns in another order and case": eachLine((cells, index) =>
    cells
      .reverse()
      .map((cell) => (index ? cell : cell.toUpperCase()))
      .join(),
  ),
  "blanks around cells and empty columns": eachLine((cells) => `, ${cells.join(" , ")},,`),
  "cells guarded as text": CLEAN.replace("Brønn", '="Brønn"').replace("0.25", "'0.25"),
})) {
  test(`a table with ${kind} is read`, async (t) => {
    const { specs, warnings } = await read(t, content);
    t.like(specs, [
      {
        name: "Brønn",
        cells: [cellNumber(1, 2, 3)],
        observed: 1234.5,
        weight: 0.25,
        time: [
          { step: 1, share: 0.75 },
          { step: 2, share: 0.25 },
        ],
      },
      { name: "#7", cells: [cellNumber(2, 1, 4)], observed: -0.125, weight: 2, time: [{ step: 0, share: 1 }] },
    ]);
    t.is(specs.length, 2);
    t.regex(warnings.join(), kind === "Windows-1252" ? /is read as Windows-1252/ : /^$/);
  });
}

test("other numbers decide what 1,234 means", async (t) => {
  const observed = async (first, second) =>
    (await read(t, `${HEADER},observed\nA,1,2,3,1,${first}\nB,1,2,3,1,${second}`)).specs[0].observed;
  t.is(await observed('"1,234"', "0.5"), 1234);
  t.is(await observed('"1,234"', '"0,5"'), 1.234);
  t.is(await observed("1.234", "5"), 1.234);
  await t.throwsAsync(observed('"1,234"', "5"), { message: /line 2: "1,234" for observed could be 1234 or 1.234/ });
});

test("a mistyped column gets a suggestion, and heads that share a name stay apart", async (t) => {
  const { specs, warnings } = await read(t, `${HEADER},wieght\nA,1,2,3,1,5\nA,1,2,3,3,5`);
  t.deepEqual(
    specs.map(({ weight, observed }) => [weight, observed]),
    [
      [1, undefined],
      [1, undefined],
    ],
  );
  t.regex(warnings[0], /"wieght" is not used. Did you mean weight\?/);
  t.regex(warnings[1], /more than one observation/);
});

test("flow rows of one name sum every entry in their cells", async (t) => {
  const rows = ["G,1,1,3,1,RIV,-4,2", "Late,1,1,3,11,riv,,1", "g,1,2,3,1,riv,,", "G,1,1,1,1,chd,-4,"];
  const { specs, simulation } = await read(t, [`${HEADER},type,observed,weight`, ...rows].join("\n"));
  const { tables, nodes } = simulation.model;
  const [sum, late] = resolveObservations(specs, simulation, () => nodes.status, t.fail);
  t.like(sum.spec, { name: "G", kind: "riv", observed: -4, weight: 2 });
  t.deepEqual(
    sum.measure.stressFlows.map(({ table, entry }) => tables[table].inputs.conductance[entry]),
    [5, 7, 8],
  );
  t.deepEqual(sum.measure.fixedHeadFlows, [{ step: 0, node: nodeAt(simulation, 1, 1, 1), weight: 1 }]);
  t.deepEqual(late.measure.stressFlows, []);
});

for (const [title, content, message] of [
  ["a missing column", "Title\nname,layer,row,time\nA,1,1,1", /line 2: .*lacks column$/],
  ["a doubled column", `${HEADER},Time\nA,1,2,3,1,2`, /line 1: there are two columns for time/],
  ["no rows", HEADER, /no observations/],
  ["an open quote", `${HEADER}\nA,1,2,3,1\n"B,1,2,3,1\nC,1,2,3,1`, /line 3: a quotation mark/],
  ["an unquoted decimal comma", `${HEADER}\nA,1,2,3,1,5`, /line 2: the row has 6 values/],
  ["a date for a time", `${HEADER}\nA,1,2,3,01/02/2024`, /line 2: .* the model has no start date/],
  ["a negative weight", `${HEADER},weight\nA,1,2,3,1,-1`, /line 2: .*negative/],
  ["an empty weight", `${HEADER},weight\nA,1,2,3,1,`, /line 2: .*empty/],
  ["a time after the run", `Title\n\n${HEADER}\n\nA,1,2,3,12`, /line 5: .*after the end/],
  ["a cell outside the grid", `${HEADER}\nA,0,2,3,1`, /line 2: .*layer 0/],
  ["a fractional row", `${HEADER}\nA,1,1.5,3,1`, /line 2: .*row 1.5/],
  ["an inactive cell", `${HEADER}\nA,1,3,4,1`, /line 2: .*inactive/],
  ["an unknown type", `${HEADER},type\nA,1,2,3,1,river`, /line 2: .*Did you mean riv\?/],
  ["a cell without the boundary", `${HEADER},type\nA,1,2,2,1,riv`, /line 2: .*no RIV entry in any stress period/],
  ["a free cell as chd", `${HEADER},type\nA,1,2,2,1,chd`, /line 2: .*no constant head/],
  [
    "two observed values of one sum",
    `${HEADER},type,observed\nA,1,2,3,1,riv,1\nA,1,1,3,1,riv,2`,
    /line 3: .*on line 2/,
  ],
]) {
  test(`a table with ${title} is refused`, async (t) => {
    await t.throwsAsync(read(t, content), { name: "InputError", message });
  });
}
