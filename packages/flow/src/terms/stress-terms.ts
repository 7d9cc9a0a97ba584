import { resident } from "@adj/base";
import { LakeCover } from "../lakes/cover.js";
import type { Model } from "../model.js";
import { Offer } from "../movers/offer.js";
import { Drain, DrainReturn, GradualDrain } from "./drain.js";
import { Evapotranspiration } from "./evapotranspiration.js";
import { GeneralHead } from "./general-head.js";
import { lawOf } from "./laws.js";
import { Recharge } from "./recharge.js";
import { River } from "./river.js";
import { SpecifiedFlow } from "./specified-flow.js";
import type { Term } from "./term.js";
import { Well } from "./well.js";

/** The terms of a table that moves water: its own flows first, then any that they cause elsewhere. */
export function stressTerms(model: Model, index: number): Term[] {
  const table = resident(model.tables[index]);
  switch (table.kind) {
    case "well":
      return [new Well(table, index, model)];
    case "specified-flow":
      return [new SpecifiedFlow(table, index)];
    case "general-head":
      return [new GeneralHead(table, index)];
    case "river":
      return [new River(table, index)];
    case "drain":
      return [table.onset ? new GradualDrain(table, index) : new Drain(table, index)];
    case "return-drain": {
      const drain = new Drain(table, index);
      return [drain, new DrainReturn(table, drain)];
    }
    case "recharge":
      return [new Recharge(table, index, model.nodes, LakeCover.of(model))];
    case "evapotranspiration":
    case "segmented-evapotranspiration":
      return [new Evapotranspiration(table, index, model.nodes, LakeCover.of(model))];
    case "mover":
      return [
        lawOf(model, index)!,
        ...table.listed.map((list) => new Offer(model, list, stressTerms(model, list.table)[0])),
      ];
    default: {
      const law = lawOf(model, index);
      return law ? [law] : [];
    }
  }
}
