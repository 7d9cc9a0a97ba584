import { rowSummaries, type SensitivityGrid } from "@adj/formats";
import { gridModels } from "@adj/simulation";
import { type Gathered, JACOBIAN_DIGITS, MOST_JACOBIAN_ROWS, MOST_OBSERVATIONS } from "./gather.js";
import { quantityOf } from "./observations.js";
import type { Note } from "./shared/page-data.js";
import { amount, listed, whole } from "./shared/phrases.js";
import { DIGITS } from "./shared/value-codec.js";

export const MEGABYTE = 1e6;

const notes = (section: Note["section"], ...texts: (string | false | undefined)[]): Note[] =>
  texts.filter((text) => typeof text === "string").map((text) => ({ section, text }));

/** What the page had no room for, and how to bring it in. */
export function omissions(gathered: Gathered, maxBytes: number, otherBytes: number): Note[] {
  const { header, chosen, shelf, fields, lumpedCount, parameters, jacobian } = gathered;
  const wanted = Math.min(chosen.length, MOST_OBSERVATIONS);
  const needed = Math.ceil((1.05 * (otherBytes + wanted * shelf.bytesPerRow)) / MEGABYTE);
  const { size } = shelf.kept;
  const remedy = `--max-mb ${needed} --digits ${gathered.digits} should make room for ${wanted < chosen.length ? whole(wanted) : "all"}`;
  return [
    ...notes(
      "map",
      fields.length > 0 &&
        size < chosen.length &&
        (header.gradient
          ? `The gradient's maps do not fit in ${maxBytes / MEGABYTE} MB; ${remedy}.`
          : `Only ${whole(size)} of ${amount(chosen.length, "observation")} have maps` +
            `${size < wanted ? `, to stay within ${maxBytes / MEGABYTE} MB; ${remedy}` : ""}. ` +
            "--only chooses which. Composite maps and statistics cover every observation."),
    ),
    ...notes(
      "parameters",
      parameters.length < lumpedCount &&
        `Only the ${parameters.length} most sensitive of ${amount(lumpedCount, "parameter")} are shown, and ` +
          "correlations take the others as fixed. --wrt chooses which.",
    ),
    ...notes(
      "jacobian",
      jacobian &&
        chosen.length > MOST_JACOBIAN_ROWS &&
        `The heat map has ${whole(MOST_JACOBIAN_ROWS)} of ${amount(chosen.length, "observation")}. --only chooses which.`,
    ),
    ...notes(
      "fit",
      header.observations.length > MOST_OBSERVATIONS &&
        `The plots of the fit have ${whole(MOST_OBSERVATIONS)} of ${amount(header.observations.length, "observation")}, ` +
          "and the figures cover all. Those that --only names come first.",
    ),
  ];
}

/** What was rounded, what the user left out, and what the input lacks. */
export function caveats(gathered: Gathered): Note[] {
  const { header, chosen, jacobian } = gathered;
  const dry = header.observations.filter((observation) => observation.dry).map(({ name }) => name);
  const unobserved = header.observations.filter(({ observed, misfit }) => (observed ?? misfit) === undefined).length;
  const rowCount = rowSummaries(header).length;
  const narrowed =
    chosen.length < rowCount && `--only chose ${whole(chosen.length)} of ${amount(rowCount, "observation")}`;
  return [
    ...notes(
      "map",
      narrowed && gathered.fields.length > 0 && `${narrowed}. Composite maps and statistics cover all of them.`,
      ...mapCaveats(gathered),
    ),
    ...notes("parameters", ...parameterCaveats(gathered)),
    ...notes(
      "jacobian",
      jacobian && `${narrowed ? `${narrowed}. ` : ""}Values have ${JACOBIAN_DIGITS} significant digits.`,
    ),
    ...notes(
      "fit",
      header.observations.some(({ kind }) => kind === undefined) &&
        unobserved < header.observations.length &&
        "The input does not say which observations are heads and which are flows, so units may be mixed.",
      dry.length > 0 && `Dry, and left out of every statistic: ${listed(dry)}.`,
      unobserved > 0 &&
        unobserved < header.observations.length &&
        `${amount(unobserved, "observation")} without an observed value.`,
    ),
  ];
}

function mapCaveats({ header: { grid, distributed }, fields, digits }: Gathered): (string | false)[] {
  if (distributed.length === 0) {
    return ["There are no maps: the input has lumped sensitivities only. adj run --wrt NAME gives them cell by cell."];
  }
  if (!grid) return ["There are no maps: the input does not give the grid. --model or --grid supplies it."];
  if (fields.length === 0) return ["There are no maps: the input has none of the --wrt parameters cell by cell."];
  return [
    `Values are rounded to ${digits} significant digits${digits < DIGITS.most ? `; --digits gives up to ${DIGITS.most}` : ""}.`,
    planCaveat(grid),
  ];
}

function planCaveat(grid: SensitivityGrid): string | false {
  const models = gridModels(grid);
  if (models.every(({ mesh, columnWidths, rowWidths }) => mesh ?? (columnWidths && rowWidths))) {
    return (
      models.some(({ kind }) => kind === "unstructured") &&
      "A DISU grid has no layers. Each node is drawn one layer below those that lie over its centre."
    );
  }
  return grid.active && grid.kind
    ? "A DISU file gives no vertices, so the cells are drawn as a row of equal squares, in the order of their numbers."
    : "The input does not give the cells' sizes, so they are drawn as equal squares. --model supplies them.";
}

function parameterCaveats({ header, parameters, lumpedCount }: Gathered): (string | false)[] {
  const { observations, observationCount, lumped, gradient } = header;
  const isPart = observations.length < observationCount && !gradient;
  const part =
    isPart &&
    `The input has ${whole(observations.length)} of the job's ${amount(observationCount, "observation")}, and the ` +
      "statistics are of those alone. Several shards can be given together.";
  if (lumpedCount === 0) return ["There are no lumped sensitivities, so no statistics of parameters.", part];
  const shown = new Set(parameters.map(({ name }) => name));
  const withValue = (value: number | undefined): string[] =>
    lumped
      .filter((entry) => shown.has(entry.name) && !entry.logarithmic && entry.value === value)
      .map(({ name }) => name);
  const [unknown, zero] = [withValue(undefined), withValue(0)];
  const mixesUnits = new Set(observations.map(quantityOf)).size > 1;
  return [
    part,
    lumpedCount < lumped.length &&
      `--wrt chose ${whole(lumpedCount)} of ${amount(lumped.length, "parameter")}; correlations take the others as fixed.`,
    unknown.length > 0 &&
      `The input has no value for ${listed(unknown, 6)}, so 1 is used and sizes cannot be compared. --model supplies values.`,
    zero.length > 0 && `A value of 0 makes the scaled sensitivities 0 for ${listed(zero, 6)}.`,
    observations.every(({ weight = 1 }) => weight === 1) &&
      (mixesUnits
        ? "Every weight is 1, although the observations differ in unit. The statistics then depend on the model's units."
        : observations.every(({ weight }) => weight === undefined) && "The input has no weights, so each is 1."),
    !!gradient && "A gradient has no row for each observation, so there are no correlations and no heat map.",
  ];
}
