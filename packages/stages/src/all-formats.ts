import { FORMATS, type Format } from "@adj/formats";
import { PEST_FORMATS } from "@adj/pest";

/** Every format of sensitivities. The converter takes them as its option `formats`. */
export const ALL_FORMATS: readonly Format[] = [...FORMATS, ...PEST_FORMATS];
