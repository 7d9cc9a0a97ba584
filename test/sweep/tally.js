import { Outcome } from "./trial.js";

const MOST_BLOCKERS = 12;

export const describeResult = ({ name, detail, blockers }) => `${name}: ${detail ?? [...new Set(blockers)].join(", ")}`;

/** For each family: the count of each outcome, what blocks the most models, and the models that do not agree. */
export function tally(results) {
  const families = [...new Set(results.map(({ family }) => family))];
  return families
    .flatMap((family) =>
      familyTally(
        family,
        results.filter((result) => result.family === family),
      ),
    )
    .join("\n");
}

function familyTally(family, results) {
  const groups = Object.values(Outcome).map((outcome) => [outcome, results.filter((one) => one.outcome === outcome)]);
  const share = ({ length }) =>
    `${String(length).padStart(5)} ${((100 * length) / results.length).toFixed(0).padStart(3)}%`;
  const blocked = new Map();
  for (const blocker of results.flatMap(({ blockers }) => [...new Set(blockers)]))
    blocked.set(blocker, (blocked.get(blocker) ?? 0) + 1);
  const blockers = [...blocked].sort((a, b) => b[1] - a[1]).slice(0, MOST_BLOCKERS);
  const section = (title, lines) => (lines.length ? ["", `${title}:`, ...lines] : []);
  return [
    `${results.length} distinct ${family} models`,
    ...groups.map(([outcome, group]) => `${share(group)}  ${outcome}`),
    `${groups[0][1].length} of the ${results.filter(({ outcome }) => outcome !== Outcome.UsgsFails).length} on which the USGS program does not fail agree`,
    ...section(
      "what blocks the most",
      blockers.map(([blocker, count]) => `${String(count).padStart(5)}  ${blocker}`),
    ),
    ...groups.slice(1).flatMap(([outcome, group]) =>
      section(
        outcome,
        group.map((one) => `  ${describeResult(one)}`),
      ),
    ),
    "",
  ];
}
