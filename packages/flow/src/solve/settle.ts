import type { FlowEquations } from "../equations.js";
import { Law } from "../law/law.js";
import { Role, type Feature } from "../model.js";
import type { Conditions, Term } from "../terms/term.js";

/** Features that feed each other take turns this often at most. Newton's step takes up what is left. */
const MOST_ROUNDS = 12;
const AT_REST = 1e-11;

/**
 * Solves the features' own equations for the cells' present heads, each feature by its own means. A Newton step then
 * starts where they balance, so it is a step on the cells' equations alone, with the features' feedback in its matrix.
 */
export function settleFeatures(equations: FlowEquations, conditions: Conditions, supply: Float64Array): void {
  const { model } = equations;
  const own = new Map<Term, Feature>();
  const terms = [...equations.stressesAt(conditions.step)].flatMap(([index, ofTable]) => {
    const table = model.tables[index];
    if ("feature" in table && ofTable.length) own.set(ofTable[0], model.features![table.feature as number]);
    return ofTable;
  });
  const isAlone = own.size === 1 && !terms.some((term) => !own.has(term) && term.others);
  const update = (term: Term): void =>
    term instanceof Law ? term.evaluateFlows(conditions) : term.evaluate(conditions);
  const senders = isAlone ? [] : terms.filter((term) => term.others);
  if (!isAlone) for (const term of terms) if (!own.has(term)) update(term);

  const { heads } = conditions;
  for (let round = 0, isMoving = true; isMoving && round < MOST_ROUNDS; round++) {
    isMoving = false;
    for (const [term, { first, roles }] of own) {
      const before = heads.slice(first, first + roles.length);
      supply.fill(0, first, first + roles.length);
      for (const sender of senders) if (sender !== term) addSupply(sender, first, first + roles.length, supply);
      if (term instanceof Law && term.settle) {
        for (let n = 0; n < roles.length; n++) if (roles[n] === Role.Port) heads[first + n] = supply[first + n];
        term.settle(conditions, supply);
      }
      if (isAlone) return;
      update(term);
      isMoving ||= before.some((value, n) => Math.abs(heads[first + n] - value) > AT_REST * Math.abs(value));
    }
    // Those that settled first had not yet heard from the others.
    isMoving ||= round === 0 && own.size > 1;
  }
}

function addSupply(
  { nodes, others, drawsFromOthers, flows }: Term,
  first: number,
  end: number,
  supply: Float64Array,
): void {
  for (let n = 0; n < nodes.length; n++) {
    if (nodes[n] >= first && nodes[n] < end) supply[nodes[n]] += flows[n];
    if (drawsFromOthers && others![n] >= first && others![n] < end) supply[others![n]] -= flows[n];
  }
}
