import { indicesWhere, sequence } from "@adj/base";
import { isSameStatus, isWet, NodeStatus, type Model, type Unit } from "../model.js";
import type { InputName } from "../stress-tables.js";
import { saturation, saturationSlope } from "./saturation.js";
import { StoredVolume } from "./stored-volume.js";
import { Term, type Conditions, type InputPartials } from "./term.js";

/** Water released from storage over a transient step. It is linear in the two storage inputs. */
export class Storage extends Term {
  /** The derivative of each flow to the node's head at the start of the step: the link between steps. */
  readonly previousSlopes: Float64Array;
  /** The part of each flow that is specific yield, where storage is the change of a volume. */
  readonly drained?: Float64Array;
  private readonly perPrevious?: { storage: Float64Array; yield: Float64Array };
  private readonly volumes: { before: StoredVolume; after: StoredVolume };
  private readonly perStorage: Float64Array;
  private readonly perYield: Float64Array;
  /** The nodes whose storage changes with their heads. The others release a constant times the fall of their head. */
  private readonly headDependent: Int32Array;
  private readonly storageScales: Float64Array;
  /** What those constants were set for. */
  private known?: { length: number; status: Uint8Array; previousStatus: Uint8Array };

  constructor(private readonly model: Model) {
    super(sequence(model.nodes.count));
    this.previousSlopes = new Float64Array(model.nodes.count);
    this.perStorage = new Float64Array(model.nodes.count);
    this.perYield = new Float64Array(model.nodes.count);
    this.storageScales = new Float64Array(model.nodes.count);
    const zeros = (): Float64Array => new Float64Array(model.nodes.count);
    if (model.units.some(({ elasticStorage }) => elasticStorage)) this.drained = zeros();
    if (model.inputs.previousStorage) this.perPrevious = { storage: zeros(), yield: zeros() };
    this.volumes = { before: new StoredVolume(model), after: new StoredVolume(model) };
    const varies = model.units.map(
      ({ storage, elasticStorage }) => storage !== "confined" || elasticStorage !== undefined,
    );
    this.headDependent = indicesWhere(model.nodes.count, (node) => varies[model.nodes.unit[node]]);
  }

  evaluate(conditions: Conditions): void {
    const { step, heads, status, previous } = conditions;
    const { known } = this;
    if (
      known?.length === step.length &&
      isSameStatus(known.status, status) &&
      isSameStatus(known.previousStatus, previous.status)
    ) {
      this.evaluateConstant(heads, previous.heads);
      this.evaluateNodes(this.headDependent, conditions);
    } else {
      this.evaluateNodes(this.nodes, conditions);
      this.known = { length: step.length, status: status.slice(), previousStatus: previous.status.slice() };
    }
  }

  partials({ table, input }: InputName, { step }: Conditions): InputPartials[] {
    if (table !== undefined) return [];
    if (input === "storage") return [{ values: this.perStorage }];
    if (input === "specificYield") return [{ values: this.perYield }];
    if (input === "previousStorage") return [{ values: this.perPrevious!.storage }];
    if (input === "previousYield") return [{ values: this.perPrevious!.yield }];
    return input === "initialHead" && step.index === 0 ? [{ values: this.previousSlopes }] : [];
  }

  private evaluateConstant(heads: Float64Array, starts: Float64Array): void {
    const { flows, slopes, perStorage, storageScales } = this;
    for (let node = 0; node < flows.length; node++) {
      const fall = starts[node] - heads[node];
      flows[node] = -slopes[node] * fall;
      perStorage[node] = storageScales[node] * fall;
    }
  }

  private evaluateNodes(list: Int32Array, conditions: Conditions): void {
    const { step, heads, status, previous } = conditions;
    const { nodes, units, inputs, smoothing = 0 } = this.model;
    const { flows, slopes, previousSlopes, perStorage, perYield, storageScales } = this;
    const { storage, specificYield } = inputs;
    for (let n = 0; n < list.length; n++) {
      const node = list[n];
      const unit = units[nodes.unit[node]];
      if (status[node] !== NodeStatus.Variable || unit.steadyPeriods?.includes(step.period)) {
        flows[node] = slopes[node] = previousSlopes[node] = perStorage[node] = perYield[node] = storageScales[node] = 0;
        if (this.drained) this.drained[node] = 0;
        if (this.perPrevious) this.perPrevious.storage[node] = this.perPrevious.yield[node] = 0;
        continue;
      }
      if (unit.elasticStorage) {
        this.evaluateVolumes(node, unit, conditions);
        continue;
      }
      const head = heads[node];
      const start = previous.heads[node];
      const top = nodes.top[node];
      const thickness = top - nodes.bottom[node];
      const yieldScale = nodes.area[node] / step.length;
      const storageScale = unit.storageIsCoefficient ? yieldScale : yieldScale * thickness;
      const elastic = storage ? storage[node] * storageScale : 0;
      const drainable = specificYield ? specificYield[node] * yieldScale : 0;

      let elasticFall = start - head;
      let drainedFall = 0;
      let slope = -elastic;
      let previousSlope = elastic;
      if (unit.storage === "convertible") {
        elasticFall = Math.max(start, top) - Math.max(head, top);
        drainedFall = Math.min(start, top) - Math.min(head, top);
        if (head <= top) slope = -drainable;
        if (start <= top) previousSlope = drainable;
      } else if (unit.storage === "smoothed") {
        const fill = (head - nodes.bottom[node]) / thickness;
        const startFill = (start - nodes.bottom[node]) / thickness;
        const saturated = saturation(fill, smoothing);
        const rise = saturationSlope(fill, smoothing);
        elasticFall *= saturated;
        drainedFall = thickness * (saturation(startFill, smoothing) - saturated);
        slope = elastic * ((rise * (start - head)) / thickness - saturated) - drainable * rise;
        previousSlope = elastic * saturated + drainable * saturationSlope(startFill, smoothing);
      }
      flows[node] = elastic * elasticFall + drainable * drainedFall;
      slopes[node] = slope;
      // A node that was dry started from its bottom, whatever came before.
      previousSlopes[node] = isWet(previous.status[node]) ? previousSlope : 0;
      storageScales[node] = storageScale;
      perStorage[node] = storageScale * elasticFall;
      perYield[node] = yieldScale * drainedFall;
    }
  }

  private evaluateVolumes(node: number, unit: Unit, { step, heads, previous }: Conditions): void {
    const { inputs } = this.model;
    const before = this.volumes.before.evaluate(node, unit, previous.heads[node]);
    const after = this.volumes.after.evaluate(node, unit, heads[node]);
    const rate = 1 / step.length;
    const storage = inputs.storage![node];
    const specificYield = inputs.specificYield?.[node] ?? 0;
    const oldStorage = unit.integratesChanges ? inputs.previousStorage![node] : storage;
    const oldYield = unit.integratesChanges ? (inputs.previousYield?.[node] ?? 0) : specificYield;

    const drained = (this.drained![node] = rate * (oldYield * before.drainable - specificYield * after.drainable));
    this.flows[node] = rate * (oldStorage * before.elastic - storage * after.elastic) + drained;
    this.slopes[node] = -rate * (storage * after.elasticSlope + specificYield * after.drainableSlope);
    this.previousSlopes[node] = isWet(previous.status[node])
      ? rate * (oldStorage * before.elasticSlope + oldYield * before.drainableSlope)
      : 0;
    const oldShare = unit.integratesChanges ? 0 : 1;
    this.perStorage[node] = rate * (oldShare * before.elastic - after.elastic);
    this.perYield[node] = rate * (oldShare * before.drainable - after.drainable);
    if (!unit.integratesChanges) return;
    this.perPrevious!.storage[node] = rate * before.elastic;
    this.perPrevious!.yield[node] = rate * before.drainable;
  }
}
