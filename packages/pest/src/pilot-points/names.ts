// A pilot point's file calls it one thing, and the template that writes its value gives it PEST's name.
import { append, InputError } from "@adj/base";
import { decodeText } from "@adj/fortran";
import { attempt, isFile, readInput } from "@adj/simulation";
import type { PestControl } from "../control/control.js";
import { readTemplate } from "../files/templates.js";

export const isTemplate = (path: string): boolean => /^\s*ptf\s/i.test(decodeText(readInput(path).subarray(0, 64)));

/** The parameter that a template writes as the value of each point, by the point's name in lower case. */
export function parametersOfPoints(template: string): Map<string, string> {
  const names = new Map<string, string>();
  for (const { before, name } of readTemplate(template).spaces) {
    const words = before.slice(before.lastIndexOf("\n") + 1).match(/[^\s,]+/g);
    if (words?.length === 4) names.set(words[0].toLowerCase(), name);
  }
  return names;
}

/** The file that a template makes, by the usual names: pp.dat for pp.dat.tpl or for pp.tpl. */
export function fileOfTemplate(template: string): string {
  const stem = template.replace(/\.\w+$/, "");
  const found = [stem, `${stem}.dat`, `${stem}.txt`, `${stem}.pp`].find((path) => path !== template && isFile(path));
  if (found) return found;
  const fault = `this is a template, and the file of points that it makes is not beside it as ${stem} or ${stem}.dat`;
  throw new InputError(fault, { file: template });
}

/** Gives a point that the control file does not list the name of its parameter, where only one template has the point. */
export function withTemplateNames(source: { name: string }[], control: PestControl): { name: string }[] {
  const listed = new Set(control.parameters.map(({ name }) => name.toLowerCase()));
  const own = new Set(source.map(({ name }) => name.toLowerCase()));
  if ([...own].every((name) => listed.has(name))) return source;
  const ignore = (): void => {};
  const candidates = new Map<string, string[]>();
  for (const { pestFile } of attempt(() => control.modelInterface(), ignore)?.templates ?? []) {
    for (const [point, name] of attempt(() => parametersOfPoints(pestFile), ignore) ?? [])
      append(candidates, point, name);
  }
  return source.map(({ name }) => {
    const [found, ...others] = (!listed.has(name.toLowerCase()) && candidates.get(name.toLowerCase())) || [];
    return { name: found && !others.length && !own.has(found.toLowerCase()) ? found : name };
  });
}
