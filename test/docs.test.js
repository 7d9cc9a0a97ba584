// Runs the `sh` blocks of the README and the manual, in order, in a copy of the example model.
import { readdirSync, readFileSync } from "node:fs";
import test from "ava";
import { shellWith } from "../packages/cli/test/_shell.js";

const read = (path) => readFileSync(new URL(`../${path}`, import.meta.url), "utf8");
const list = (folder) => readdirSync(new URL(`../${folder}`, import.meta.url));

/** They install, test or need a cluster or a peer: the CI script and the tests of the package and the workflows run them. */
const RUN_ELSEWHERE = /^(\w+=\S+ )*(npm|git|bash|make|cp|cd|\.\/submit)/m;

const VALLEY = Object.fromEntries(list("fixtures/valley").map((name) => [name, read(`fixtures/valley/${name}`)]));
const WELLS = VALLEY["wells.csv"].match(/^[A-Z]+/gm);
const CELLS = Array.from({ length: 30 * 40 }, (_, cell) => cell);

/** What a page takes for granted, beside the model: files, and a command to run first. */
const GIVEN = {
  "docs/pest.md": {
    files: {
      // Two pilot points, each filling half of the columns.
      "valley.lpf": "0 -888 0\n1 0\n0 0\n1 1\n0 0\n0 0\nCONSTANT 20\nCONSTANT 0.2\nCONSTANT 15\nCONSTANT 0.2\n",
      "hk1.dat": "west 0 0 1 20\neast 0 0 1 20\n",
      "hk2.dat": "west 0 0 1 15\neast 0 0 1 15\n",
      "hk.fac": `hk1.dat\nzones\n40 30\n2\nwest\neast\n${CELLS.map((n) => `${n + 1} 1 1 0 ${n % 40 < 20 ? 1 : 2} 1\n`).join("")}`,
      "case.pst":
        `pcf\n* control data\nrestart estimation\n2 ${WELLS.length} 1 0 1\n* parameter data\n` +
        `west log factor 20 1 99 g 1 0 1\neast log factor 20 1 99 g 1 0 1\n` +
        `* observation data\n${WELLS.map((name) => `${name} 50 1 heads\n`).join("")}`,
    },
    first: "adj-forward model.nam | adj-backward --obs wells.csv -o r.lam",
  },
  "docs/velsens.md": {
    files: {
      "conc.loc": "1 1\n20 15 1 1 1\n1 1 0\n",
      "velsens.csv": "measurement,step,layer,row,column,right,front,lower\n1,1,1,15,20,0.25,0,-1.5e-4\n",
    },
    first: "adj-velsens --pack velsens.csv --model model.nam -o velsens.bin",
  },
  "docs/tutorial-streams.md": {
    files: Object.fromEntries(list("fixtures/creek").map((name) => [name, read(`fixtures/creek/${name}`)])),
  },
  "docs/report.md": { first: "adj run model.nam --obs wells.csv --wrt hk,recharge -o r.sens" },
};

const pages = ["README.md", ...list("docs").flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : []))];

for (const page of pages) {
  const blocks = [...read(page).matchAll(/^```sh\n(.*?)^```/gms)].map(([, block]) => block);
  const commands = blocks.filter((block) => !RUN_ELSEWHERE.test(block));
  if (!commands.length) continue;
  test(`the commands in ${page} run`, async (t) => {
    const { files, first = "" } = GIVEN[page] ?? {};
    const { run } = shellWith(t, { ...VALLEY, "model.nam": VALLEY["valley.nam"], ...files });
    const { status, stderr } = await run(["set -e", first, ...commands].join("\n"));
    t.is(status, 0, stderr);
  });
}

test("every link in the manual leads to a file and a heading", (t) => {
  for (const page of pages) {
    for (const [, path, anchor] of read(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)) {
      const target = path ? page.replace(/[^/]*$/, path) : page;
      const isFolder = target.endsWith("/");
      const text = isFolder ? list(target).join() : read(target);
      const headings = [...text.matchAll(/^#+ (.*)/gm)].map(([, title]) =>
        title
          .toLowerCase()
          .replace(/[^\w -]/g, "")
          .replaceAll(" ", "-"),
      );
      t.true(!anchor || headings.includes(anchor), `${page} links to ${path}#${anchor}`);
    }
  }
});
