import { counted } from "@adj/base";
import type { GhostNodes } from "@adj/flow";
import { BlockFile } from "../blocks/block-file.js";
import type { FileName, InputFiles } from "../blocks/input-files.js";
import type { ModelCells } from "../package/cells.js";

const FORMAT = {
  // The last two change only how MODFLOW iterates, or nothing.
  options: { PRINT_INPUT: "ignored", PRINT_FLOWS: "ignored", EXPLICIT: "ignored", I2KN: "ignored" },
  dimensions: { NUMGNC: "count", NUMALPHAJ: "count" },
  blocks: ["GNCDATA"],
} as const;

export interface GhostNode {
  face: number;
  node: number;
  contributors: number[];
  shares: number[];
}

/**
 * @param sides The cells that the ghost nodes lie in, and those across their faces.
 * @param faceOf The face of an entry, from its two nodes and its place in the list; or what is wrong with them.
 */
export function readGnc(
  name: FileName,
  sides: ModelCells[],
  files: InputFiles,
  faceOf: (node: number, other: number, index: number) => number | string,
): GhostNode[] {
  const file = new BlockFile(name, FORMAT, files);
  const [count, each] = [file.dimensions.required("NUMGNC"), file.dimensions.required("NUMALPHAJ")];
  const block = file.block("GNCDATA");
  const ghosts: GhostNode[] = [];
  for (const line of block.lines()) {
    const [node, other] = sides.map((cells) => cells.readNode(line));
    const face = faceOf(node, other, ghosts.length);
    if (typeof face === "string") throw line.error(face);
    const contributors: number[] = [];
    while (contributors.length < each) contributors.push(sides[0].readOptionalNode(line));
    ghosts.push({ face, node, contributors, shares: contributors.map(() => line.real("ALPHASJ")) });
  }
  if (ghosts.length !== count)
    throw block.error(`NUMGNC is ${count}, but the block has ${counted(ghosts.length, "line")}`);
  return ghosts;
}

export function packGhostNodes(ghosts: GhostNode[]): GhostNodes | undefined {
  if (ghosts.length === 0) return undefined;
  const each = ghosts.reduce((most, { shares }) => Math.max(most, shares.length), 0);
  const contributors = new Int32Array(each * ghosts.length).fill(-1);
  const shares = new Float64Array(contributors.length);
  ghosts.forEach((ghost, index) => {
    contributors.set(ghost.contributors, each * index);
    shares.set(ghost.shares, each * index);
  });
  const [faces, nodes] = (["face", "node"] as const).map((name) => Int32Array.from(ghosts, (ghost) => ghost[name]));
  return { faces, nodes, contributors, shares };
}
