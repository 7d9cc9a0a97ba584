import type { Model } from "./model.js";
import { LateralFlow } from "./terms/lateral-flow.js";
import { Storage } from "./terms/storage.js";
import type { Term } from "./terms/term.js";
import { VerticalFlow } from "./terms/vertical-flow.js";

/** The terms of the aquifer itself, for one set of node inputs. */
export class Aquifer {
  readonly lateral: Term;
  readonly vertical: Term;
  /** Every term that moves water between cells. */
  readonly faces: Term[];
  private madeStorage?: Storage;

  constructor(readonly model: Model) {
    this.lateral = new LateralFlow(model);
    this.vertical = new VerticalFlow(model);
    this.faces = [this.lateral, this.vertical];
  }

  get storage(): Storage {
    return (this.madeStorage ??= new Storage(this.model));
  }
}
