import { readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { ROOT } from "./paths.js";

const SPECIFIER = /(from |import\(|import )"([^"]+)"/g;

/** The library's type declarations by their path in dist/, with every import made relative. */
export function declarations() {
  const files = new Map();
  // A module is named by its workspace and its path there, as in stages/api/model.js.
  const modules = new Set(["stages/library.js"]);
  for (const module of modules) {
    const [workspace, ...path] = module.replace(/js$/, "d.ts").split("/");
    const text = readFileSync(join(ROOT, "packages", workspace, "dist", ...path), "utf8");
    const relocated = text.replace(SPECIFIER, (_, keyword, specifier) => {
      if (!/^(\.|@adj\/base$)/.test(specifier)) throw new Error(`the library's types expose ${specifier} in ${module}`);
      const imported = specifier.startsWith(".") ? posix.join(module, "..", specifier) : "base/errors.js";
      modules.add(imported);
      return `${keyword}"./${posix.relative(posix.dirname(module), imported)}"`;
    });
    files.set(join("types", workspace, ...path), relocated);
  }
  return files;
}
