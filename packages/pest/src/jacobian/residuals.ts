import type { PestControl, PestObservation } from "../control/control.js";

const COLUMNS = ["Measured", "Modelled", "Residual", "Weight"];
const NUMBER_WIDTH = 25;

/** PEST's file of residuals. `simulated` has a value for each observation, and prior information follows those. */
export function formatResiduals({ observations, prior }: PestControl, simulated: readonly number[]): string {
  const rows: PestObservation[] = [...observations, ...prior];
  const widthOf = (key: "name" | "group"): number => rows.reduce((most, row) => Math.max(most, row[key].length), 20);
  const [nameWidth, groupWidth] = [widthOf("name"), widthOf("group")];
  const line = (name: string, group: string, numbers: (string | number)[]): string =>
    ` ${name.padEnd(nameWidth)} ${group.padEnd(groupWidth)}${numbers.map((number) => String(number).padStart(NUMBER_WIDTH + 1)).join("")}\n`;
  const lines = rows.map(({ name, group, value, weight }, row) => {
    const modelled = simulated[row] ?? prior[row - observations.length].modelled;
    return line(name.toLowerCase(), group.toLowerCase() || "obgnme", [value, modelled, value - modelled, weight]);
  });
  return ` MODEL OUTPUTS AT END OF OPTIMISATION ITERATION NO. 0:-\n\n\n${line("Name", "Group", COLUMNS)}${lines.join("")}`;
}
