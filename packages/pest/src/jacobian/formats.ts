import type { ConvertOptions, Format } from "@adj/formats";
import type { PestControl } from "../control/control.js";
import type { PestOptions } from "./matrix.js";
import { writePestDerivatives, writePestJacobian } from "./write.js";

const optionsOf = ({ pst, warn }: ConvertOptions): PestOptions => ({ control: pst as PestControl | undefined, warn });

const COMMON = {
  takes: ["pst", "cells"],
  holdsOnly: "lumped",
  needs: ({ cells }) => (cells ? "addresses" : "nothing"),
} satisfies Partial<Format>;

const jacobian = (format: "jco" | "jcb", description: string): Format => ({
  ...COMMON,
  name: format,
  description,
  extension: `.${format}`,
  binary: true,
  write: (sink, data, options) => writePestJacobian(sink, data, { format, ...optionsOf(options) }),
});

/** For the converter. Their option `pst` is what `readPestControl` gives. */
export const PEST_FORMATS: readonly Format[] = [
  jacobian("jco", "PEST's binary Jacobian"),
  jacobian("jcb", "the binary Jacobian of PEST++, with long names"),
  {
    ...COMMON,
    name: "derivatives",
    description: "PEST's external derivatives file",
    write: (sink, data, options) => writePestDerivatives(sink, data, optionsOf(options)),
  },
];
