import type { Reading } from "@adj/simulation";
import type { Exchange } from "../aquifer/exchange.js";
import type { Faces } from "../output/faces.js";
import type { ModelContext, PackageEntry } from "../package/context.js";
import type { FlowPackage, Observer } from "../package/flow-package.js";
import { readFeatures } from "../package/package-input.js";

function always(reading: Reading): Observer {
  return () => reading;
}

/** A model's own OBS6 file, for heads, drawdowns and flows between cells. */
export function modelObservations(file: PackageEntry, { cells }: ModelContext, faces: Faces): FlowPackage {
  return {
    tableAt: () => undefined,
    observations: {
      file,
      types: {
        HEAD: (line) => always({ unknowns: [{ unknown: cells.readNode(line), weight: 1 }] }),
        DRAWDOWN: (line) => {
          const node = cells.readNode(line);
          return always({ unknowns: [{ unknown: node, weight: -1 }], initialHeads: [{ node, weight: 1 }] });
        },
        "FLOW-JA-FACE": (line) => {
          const [into, from] = [cells.readNode(line), cells.readNode(line)];
          if (faces.between(into, from) === 0) throw line.error("the two cells are not connected");
          return always({ faces: [{ into, from, weight: 1 }] });
        },
      },
    },
  };
}

/** An exchange's OBS6 file, for flows into the first of its models. */
export function exchangeObservations(
  { observations: file, first, second, names }: Exchange,
  faces: Faces,
): FlowPackage {
  const labels = names ?? Array.from(first, () => undefined);
  return {
    tableAt: () => undefined,
    observations: {
      file,
      types: {
        "FLOW-JA-FACE": (line) => {
          const entries = readFeatures(line, "the number of the exchange's entry", labels);
          if (entries.some((entry) => faces.between(first[entry], second[entry]) > 1)) {
            throw line.error("a flow cannot be observed between two cells that are connected more than once");
          }
          return always({ faces: entries.map((entry) => ({ into: first[entry], from: second[entry], weight: 1 })) });
        },
      },
    },
  };
}
