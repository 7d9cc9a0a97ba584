// Bundles the compiled workspaces and their dependencies, so that the package needs nothing else installed.
import { mkdirSync, readdirSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { build } from "esbuild";
import { bundleCommands } from "./commands.js";
import { declarations } from "./declarations.js";
import { licences } from "./licences.js";
import { DIST, ROOT } from "./paths.js";
import { workspaceFiles } from "./workspace-files.js";

const COMMON = {
  absWorkingDir: ROOT,
  outdir: DIST,
  bundle: true,
  platform: "node",
  target: "node20",
  write: false,
  metafile: true,
  legalComments: "none",
  logLevel: "warning",
};

const MODULE = {
  ...COMMON,
  format: "esm",
  // Bundled CommonJS code requires Node's own modules.
  banner: {
    js: 'import { createRequire as requireAt } from "node:module"; const require = requireAt(import.meta.url);',
  },
};

export async function bundle() {
  const files = new Map();
  const workers = new Set();
  const plugins = [workspaceFiles(files, workers)];
  const results = [
    ...(await bundleCommands(COMMON, plugins)),
    await build({ ...MODULE, plugins, entryPoints: { index: "packages/stages/dist/library.js" } }),
  ];
  for (const worker of workers) results.push(await build({ ...MODULE, plugins, entryPoints: [worker] }));

  for (const { path, contents } of results.flatMap(({ outputFiles }) => outputFiles))
    files.set(basename(path), contents);
  for (const [name, text] of declarations()) files.set(name, text);
  files.set("THIRD-PARTY-LICENCES.txt", licences(results.flatMap(({ metafile }) => Object.keys(metafile.inputs))));
  replaceDist(files);
}

/** File by file and by renaming, as a command may be starting meanwhile. */
function replaceDist(files) {
  for (const [name, contents] of files) {
    const path = join(DIST, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(`${path}.new`, contents);
    renameSync(`${path}.new`, path);
  }
  for (const name of readdirSync(DIST, { recursive: true })) {
    if (!files.has(name) && statSync(join(DIST, name)).isFile()) rmSync(join(DIST, name));
  }
}
