import type { FlowEquations } from "../equations.js";
import type { Term } from "../terms/term.js";
import { RememberingLaw } from "./remembering-law.js";

/** Between two nearby solutions, a slope that changes by more than this share has jumped. */
const SLOPE_JUMP = 0.05;

/** The first place where a law with memory takes other branches in two evaluations of one step. */
export function memoryKink(before: FlowEquations, after: FlowEquations): { what: string; node: number } | undefined {
  const others = after.terms.filter((term) => term instanceof RememberingLaw);
  for (const law of before.terms.filter((term) => term instanceof RememberingLaw)) {
    const other = others.find(({ feature }) => feature === law.feature)!;
    const [memory, otherMemory] = [law.memoryAt(before.conditions).after, other.memoryAt(after.conditions).after];
    const what = `${before.model.features![law.feature].name} switches from one state to another`;
    for (let member = 0; member < law.members; member++)
      if (memory.lengthOf(member) !== otherMemory.lengthOf(member)) return { what, node: law.nodeOf(member) };
    const flow = law.nodes.findIndex((node, n) => {
      const slope = node < 0 ? 0 : slopeOf(law, n);
      return node >= 0 && Math.abs(slopeOf(other, n) - slope) > SLOPE_JUMP * Math.abs(slope);
    });
    if (flow >= 0) return { what, node: law.nodes[flow] };
  }
  return undefined;
}

function slopeOf(term: Term, flow: number): number {
  let sum = 0;
  term.visitSlopes(flow, (_, slope) => (sum += Math.abs(slope)));
  return sum;
}
