// The text files of MNWI, in MODFLOW's columns. Each function gives what one step adds.
import type { TimeStep } from "@adj/flow";
import { formatNumber } from "@adj/fortran";
import type { CellAddress } from "@adj/simulation";

export interface WellState {
  name: string;
  isActive: boolean;
  level: number;
  /** The node at which the pump takes its water. */
  intake: number;
  auxiliary: number[];
  nodes: (CellAddress & { flow: number; head: number; seepsAt?: number })[];
}

const NAME_WIDTH = 20;

const numbers = (values: number[], format: string, gap = ""): string =>
  values.map((value) => gap + formatNumber(value, format)).join("");

const titles = (words: string[], width: number): string => words.map((word) => word.padStart(width)).join("");

const heading = (step: TimeStep, rest: string): string =>
  step.index === 0 ? `${"WELLID".padEnd(NAME_WIDTH)}${rest}\n` : "";

/** Into the well as a negative rate, out of it, and the two together. */
function totals({ nodes }: WellState): [number, number, number] {
  const sum = (part: (flow: number, zero: number) => number): number =>
    nodes.reduce((total, { flow }) => total + part(flow, 0), 0);
  const [inflow, outflow] = [sum(Math.min), sum(Math.max)];
  return [inflow, outflow, inflow + outflow];
}

/** A WEL file that takes the same water from each cell. `wells` are given at the end of a period. */
export function welFile(step: TimeStep, nodeCount: number, auxiliaryNames: string[], wells?: WellState[]): string {
  const lines =
    step.index === 0 ? [numbers([nodeCount, 0], "I10") + auxiliaryNames.map((name) => ` AUX ${name}`).join("")] : [];
  if (wells) lines.push(formatNumber(nodeCount, "I10"));
  for (const { nodes, auxiliary } of wells ?? []) {
    for (const { layer, row, column, flow } of nodes)
      lines.push(numbers([layer, row, column], "I10") + numbers([flow, ...auxiliary], "G14.6", " "));
  }
  return lines.map((line) => `${line}\n`).join("");
}

export function rateTable(step: TimeStep, wells: WellState[]): string {
  const rows = wells
    .filter(({ isActive }) => isActive)
    .map(
      (well) =>
        `${well.name.padEnd(NAME_WIDTH)}${numbers([step.totalTime, ...totals(well), well.level], "1PG14.6", " ")}\n`,
    );
  return heading(step, titles(["Totim", "Qin", "Qout", "Qnet", "hwell"], 15)) + rows.join("");
}

export function nodeTable(step: TimeStep, wells: WellState[]): string {
  let text = heading(
    step,
    `${titles(["NODE", "Lay", "Row", "Col"], 6)} ${titles(["Totim", "Q-node", "hwell", "hcell", "Seepage_elev."], 14)}`,
  );
  for (const { name, isActive, level, nodes } of wells) {
    (isActive ? nodes : []).forEach(({ layer, row, column, flow, head, seepsAt }, index) => {
      const values = [step.totalTime, flow, level, head, ...(seepsAt === undefined ? [] : [seepsAt])];
      text += `${name.padEnd(NAME_WIDTH)}${numbers([index + 1, layer, row, column], "I6")} ${numbers(values, "1PE14.6")}\n`;
    });
  }
  return text;
}

/** One well's file. It adds up the volume, so it must see every step. */
export function wellHistory(byNode: boolean, inBore: boolean): (step: TimeStep, well: WellState) => string {
  const isPlain = !byNode && !inBore;
  let volume = 0;
  return (step, well) => {
    const { nodes } = well;
    const sums = totals(well);
    volume = (step.index === 0 ? 0 : volume) + sums[2] * step.length;
    const run = (first: string): string =>
      titles(
        nodes.map((_, n) => (n ? `${n + 1}` : ` ${first}-->1`)),
        12,
      );
    const words = titles(["TOTIM", "Qin", "Qout", "Qnet", isPlain ? "Cum.Vol." : "QCumu", "hwell"], 14);
    const top = heading(step, words + (byNode ? run("Flow@Nd") : "") + (inBore ? run("QBH_seg") : ""));
    const start = `${top}${well.name.padEnd(NAME_WIDTH)}${isPlain ? " " : ""}${formatNumber(step.totalTime, "1PE14.6")}`;
    if (!well.isActive) return isPlain ? `${start} (Well is inactive)\n` : top;
    const more = [...(byNode ? nodes.map(({ flow }) => flow) : []), ...(inBore ? boreFlows(well, sums[2]) : [])];
    return `${start}${numbers([...sums, volume, well.level], "1PE14.6")}${numbers(more, "1PE12.4")}\n`;
  };
}

/** Up the borehole, past the top of each node. The pump takes its water above its node, or below the last. */
function boreFlows({ nodes, intake }: WellState, net: number): number[] {
  let upward = 0;
  return nodes.map((_, n) => {
    if (n > 0) upward += nodes[n - 1].flow;
    if (n === intake && (n === 0 || n < nodes.length - 1)) upward -= net;
    return upward;
  });
}
