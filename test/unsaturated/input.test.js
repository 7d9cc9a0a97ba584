import test from "ava";
import { modelOf, simulate } from "../_streams.js";
import { modflow6, older, sfr, uzf } from "./_models.js";

const soil = (...values) => values.map((value) => `CONSTANT ${value}`);
const edited = (files, name, from, to) => ({ ...files, [name]: files[name].replace(from, to) });

const REFUSED = {
  "a residual content above the saturated one": [
    older({ uzf: uzf({ options: "SPECIFYTHTR", soil: soil(0.3, 3.7, 0.32, 0.4) }) }),
    /m\.uzf, line 7: THTR is 0\.4 in row 1, column 1, but it must be less than THTS, 0\.32/,
  ],
  "an initial content above the saturated one": [
    older({ uzf: uzf({ options: "SPECIFYTHTI", soil: soil(0.3, 3.7, 0.32, 0.5) }) }),
    /THTI is 0\.5 in row 1, column 1, but it cannot be more than THTS/,
  ],
  "a misspelt option": [
    older({ uzf: uzf({ options: "NOSURFLEK" }) }),
    /line 1: NOSURFLEK is no option of UZF.*NOSURFLEAK/,
  ],
  "a layer that the grid lacks": [older({ uzf: uzf({ bounds: "CONSTANT 3" }) }), /IUZFBND is 3 .* only 2 layers/],
  "an initial content under a stream above the saturated one": [
    older({ sfr: sfr({ soil: "0.32 0.4 3.7 0.5" }) }),
    /m\.sfr, line 2: under reach 1 of the list, THTI is 0\.4/,
  ],
  "MODFLOW 6's water contents out of order": [
    modflow6({ soil: "0.12 0.32 0.1 3.7" }),
    /m\.uzf, line \d+: THTI of UZF cell 1 is 0\.1, but must be from THTR to THTS/,
  ],
  "a circle of cells": [edited(modflow6(), "m.uzf", "6 2 1 1 0 0", "6 2 1 1 0 1"), /IVERTCON leads round in a circle/],
  "two cells over one": [edited(modflow6(), "m.uzf", "2 1 1 2 1 7", "2 1 1 2 1 6"), /1 and 2 both drain into 6/],
  "more UZF cells than a cell has room for": [
    edited(modflow6(), "m.uzf", "2 1 1 2 1 7", "2 1 1 1 1 7"),
    /with UZF cell 2, the UZF cells cover more than the area of their cell/,
  ],
};

for (const [name, [files, message]] of Object.entries(REFUSED)) {
  test(`${name} is refused`, async (t) => {
    await t.throwsAsync(modelOf(t, files), { message });
  });
}

const OVERFLOWING = {
  "NWAVESETS of UZF": modflow6({ waves: [5, 1] }),
  "NSFRSETS of SFR": older({ sfr: sfr({ waves: "5 1 1" }) }),
};

for (const [setting, files] of Object.entries(OVERFLOWING)) {
  test(`too many waves stop the run, with the cell and ${setting}`, async (t) => {
    const { model } = await modelOf(t, files);
    const message = new RegExp(
      `stress period \\d.* layer 1, row 1, column \\d, .* more than the 5 waves .*raise ${setting}`,
    );
    await t.throwsAsync(simulate(model), { message });
  });
}

test("a column without conductivity is left out, with a warning", async (t) => {
  const rows = ["H,head,,2,1,5,68"];
  const without = await modelOf(t, older({ uzf: uzf({ bounds: "CONSTANT 0" }) }), rows);
  const closed = await modelOf(t, older({ uzf: uzf({ soil: soil(0, 3.7, 0.32) }) }), rows);
  t.deepEqual(await simulate(closed.model), await simulate(without.model));
  t.regex(closed.warnings.join(), /UZF does not act where VKS is 0 or less/);
});

test("unsaturated ET in an NWT model warns that the program's own can differ", async (t) => {
  const packages = { uzf: uzf({ first: "1 1 0 1", roots: [1.6, 0.14] }) };
  t.regex(
    (await modelOf(t, older(packages, { newton: true }))).warnings.join(),
    /reads a flag here that it never sets/,
  );
  t.deepEqual((await modelOf(t, older(packages))).warnings, []);
});
