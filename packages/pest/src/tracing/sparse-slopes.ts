// The Jacobian of a function that can only be evaluated, where each output depends on a few of very many inputs.
import { append } from "@adj/base";

/** How far an input moves: not at all, or by the first or the second of its two small steps. */
export type Move = 0 | 1 | 2;

export interface BlackBox {
  inputCount: number;
  /** The outputs where no input has moved, and where all have made their first step. */
  base: Float64Array;
  allMoved: Float64Array;
  evaluate(moveOf: (input: number) => Move): Float64Array;
  valueOf(input: number): number;
  /** The steps differ from input to input, so that none cancel. */
  stepOf(input: number, move: Move): number;
}

/** Pairs of an output and a group of inputs that it depends on, in the order of the outputs. */
interface Links {
  outputs: number[];
  groups: number[];
  /** The output where that group alone has moved. */
  responses: number[];
}

export interface SparseSlopes {
  outputs: number[];
  inputs: number[];
  slopes: Float64Array;
  /** The outputs whose slopes do not foretell a further evaluation. */
  unproven: Set<number>;
}

/** What bending may add to a response, and rounding to an output. */
const TOLERANCE = { bend: 1e-3, rounding: 1e-13 };

/**
 * Halves the groups of inputs until each is a single one. Groups that share no output move in the same evaluation, so
 * N inputs take about log2 N evaluations for each input that one output depends on.
 */
export function findSlopes(box: BlackBox): SparseSlopes {
  const outputs = [...box.base.keys()];
  let links: Links = { outputs, groups: outputs.map(() => 0), responses: [...box.allMoved] };
  for (let bit = 31 - Math.clz32(box.inputCount - 1); bit >= 0 && outputs.length; bit--) links = halve(box, links, bit);
  const found = { outputs: links.outputs, inputs: links.groups, ...measure(box, links) };
  prove(box, found);
  return found;
}

/** A colour for each group, such that no output depends on two of one colour; -1 for a group that none depends on. */
function colour({ outputs, groups }: Links, groupCount: number): { colours: Int32Array; count: number } {
  const colours = new Int32Array(groupCount).fill(-1);
  const sharedRuns = new Map<number, [first: number, end: number][]>();
  for (let first = 0, end = 1; first < outputs.length; first = end++) {
    while (outputs[end] === outputs[first]) end++;
    for (let link = first; link < end && end - first > 1; link++) append(sharedRuns, groups[link], [first, end]);
  }
  let count = 0;
  for (const group of groups) {
    if (colours[group] >= 0) continue;
    const taken = new Set<number>();
    for (const [first, end] of sharedRuns.get(group) ?? [])
      for (let link = first; link < end; link++) taken.add(colours[groups[link]]);
    for (colours[group] = 0; taken.has(colours[group]);) colours[group]++;
    count = Math.max(count, colours[group] + 1);
  }
  return { colours, count };
}

/** Splits each group by one bit of its inputs' numbers. The second half is evaluated only if an output needs both. */
function halve(box: BlackBox, links: Links, bit: number): Links {
  const { outputs, groups, responses } = links;
  const { colours, count } = colour(links, (box.inputCount >> (bit + 1)) + 1);
  const halves = [0, 1].map(() => Float64Array.from(outputs, (output) => box.base[output]));
  for (let turn = 0; turn < count; turn++) {
    const moveHalf = (half: number): Float64Array =>
      box.evaluate((input) => (colours[input >> (bit + 1)] === turn && ((input >> bit) & 1) === half ? 1 : 0));
    const first = moveHalf(0);
    let second: Float64Array | undefined;
    outputs.forEach((output, link) => {
      if (colours[groups[link]] !== turn) return;
      halves[0][link] = first[output];
      if (first[output] === box.base[output]) halves[1][link] = responses[link];
      else if (first[output] !== responses[link]) halves[1][link] = (second ??= moveHalf(1))[output];
    });
  }
  const split: Links = { outputs: [], groups: [], responses: [] };
  outputs.forEach((output, link) =>
    halves.forEach((responsesOfHalf, half) => {
      const group = 2 * groups[link] + half;
      if (responsesOfHalf[link] === box.base[output] || group * 2 ** bit >= box.inputCount) return;
      split.outputs.push(output);
      split.groups.push(group);
      split.responses.push(responsesOfHalf[link]);
    }),
  );
  return split;
}

/** The slope at the base of the parabola through both steps. */
function measure(box: BlackBox, links: Links): Pick<SparseSlopes, "slopes" | "unproven"> {
  const { outputs, groups: inputs } = links;
  const { colours, count } = colour(links, box.inputCount);
  const [slopes, unproven] = [new Float64Array(outputs.length), new Set<number>()];
  for (let turn = 0; turn < count; turn++) {
    const [near, far] = ([1, 2] as const).map((move) => box.evaluate((input) => (colours[input] === turn ? move : 0)));
    outputs.forEach((output, link) => {
      if (colours[inputs[link]] !== turn) return;
      const [base, short, long] = [box.base[output], box.stepOf(inputs[link], 1), box.stepOf(inputs[link], 2)];
      const [first, second] = [(near[output] - base) / short, (far[output] - base) / long];
      slopes[link] = first - ((second - first) * short) / (long - short);
      const allowed = 10 * TOLERANCE.bend * Math.abs(first) + TOLERANCE.rounding * Math.abs(base / short);
      if (!(Math.abs(second - first) <= allowed)) unproven.add(output);
    });
  }
  return { slopes, unproven };
}

/** Moves every input at once, in a way that no evaluation has tried. */
function prove(box: BlackBox, { outputs, inputs, slopes, unproven }: SparseSlopes): void {
  if (!box.base.length) return;
  const moveOf = (input: number): Move => (Math.imul(input + 1, 0x9e3779b1) < 0 ? 2 : 1);
  const moved = box.evaluate(moveOf);
  let link = 0;
  box.base.forEach((base, output) => {
    let [change, size, shares, fromZero] = [0, 0, 0, 0];
    for (; outputs[link] === output; link++) {
      const [step, value] = [box.stepOf(inputs[link], moveOf(inputs[link])), box.valueOf(inputs[link])];
      change += slopes[link] * step;
      size += Math.abs(slopes[link] * step);
      if (value) shares += Math.abs(step / value);
      else fromZero += step * step;
    }
    // Where inputs multiply each other, so do their steps.
    const allowed = (TOLERANCE.bend + 2 * shares) * size + 10 * fromZero + TOLERANCE.rounding * Math.abs(base);
    if (!(Math.abs(moved[output] - base - change) <= allowed)) unproven.add(output);
  });
}
