import { tableInput, type Parts } from "./parts.js";

const ofZone = (input: string): Parts => tableInput(["unsaturated-columns", "unsaturated-stacks"], [input]);

export const UNSATURATED_INPUTS: Record<string, Parts> = {
  "uzf-infiltration": ofZone("infiltration"),
  "uzf-pet": ofZone("potentialEt"),
  "uzf-vks": ofZone("conductivity"),
};
