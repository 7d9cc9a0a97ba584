import { Real } from "../law/real.js";
import type { Recorder } from "../law/recorder.js";
import type { Model } from "../model.js";
import { InterblockMean } from "../terms/interblock-mean.js";
import { followsHead } from "../terms/thickness.js";

/** A cell as a well sees it. */
export interface WellCell {
  /** Of the saturated part. */
  top: Real;
  thickness: Real;
  /** The geometric mean of the two directions'. */
  transmissivity: Real;
  /** Transmissivity across over that along. */
  anisotropy: Real;
}

/** @param faces Where given, a cell of fixed thickness takes its transmissivity from these four faces. */
export function wellCell(model: Model, at: Recorder<string>, node: number, head: Real, faces?: Int32Array): WellCell {
  const { nodes, units } = model;
  const unit = units[nodes.unit[node]];
  const top = followsHead(unit) ? head.min(nodes.top[node]) : Real.of(nodes.top[node]);
  const thickness = top.minus(nodes.bottom[node]);
  if (faces && !followsHead(unit)) {
    const [along, across] = [0, 2].map((first) => meanOfFaces(model, at, faces.subarray(first, first + 2)));
    const [x, y] = [along ?? across ?? Real.of(0), across ?? along ?? Real.of(0)];
    return { top, thickness, transmissivity: x.times(y).sqrt(), anisotropy: y.over(x) };
  }
  const carrying = unit.thickness === "unconfined" ? head.minus(nodes.bottom[node]) : thickness;
  const anisotropy = at.nodeInput("anisotropy", node);
  const transmissivity = at.nodeInput("conductivity", node).times(carrying).times(anisotropy.sqrt());
  return { top, thickness, transmissivity, anisotropy };
}

export function verticalConductivity({ nodes, units }: Model, at: Recorder<string>, node: number): Real {
  const given = at.nodeInput("verticalConductivity", node);
  return units[nodes.unit[node]].verticalIsRatio ? at.nodeInput("conductivity", node).over(given) : given;
}

/** The harmonic mean of those that pass water. */
function meanOfFaces(model: Model, at: Recorder<string>, faces: Int32Array): Real | undefined {
  const [first, second] = [...faces]
    .filter((face) => face >= 0)
    .map((face) => faceTransmissivity(model, at, face))
    .filter(({ value }) => value > 0);
  return second ? first.times(second).times(2).over(first.plus(second)) : first;
}

const mean = new InterblockMean();

function faceTransmissivity({ lateral, nodes, units }: Model, at: Recorder<string>, face: number): Real {
  const node = lateral.from[face];
  const [from, to] = [node, lateral.to[face]].map((side) => {
    const transmissivity = at.nodeInput("conductivity", side);
    return lateral.anisotropic[face] ? transmissivity.times(at.nodeInput("anisotropy", side)) : transmissivity;
  });
  Object.assign(mean.from, { conductivity: from.value, thickness: 1, distance: lateral.fromDistance[face] });
  Object.assign(mean.to, { conductivity: to.value, thickness: 1, distance: lateral.toDistance[face] });
  mean.evaluate(units[nodes.unit[node]].mean);
  return from
    .combine(to, mean.value, mean.from.perConductivity, mean.to.perConductivity)
    .times(mean.from.distance + mean.to.distance);
}
