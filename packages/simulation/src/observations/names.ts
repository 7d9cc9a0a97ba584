import { listNames, type Warn } from "@adj/base";

export function warnOfRepeatedNames(observations: { name: string }[], warn: Warn): void {
  const seen = new Set<string>();
  const repeated = new Set<string>();
  for (const { name } of observations) {
    if (seen.has(name.toUpperCase())) repeated.add(name);
    seen.add(name.toUpperCase());
  }
  if (repeated.size)
    warn(`more than one observation has each of these names, and all are kept: ${listNames([...repeated])}`);
}
