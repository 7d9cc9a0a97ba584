import type { PackageReader } from "./package/context.js";

/** The reader of each boundary package, by its type in a name file without the 6. */
export const PACKAGE_READERS: Record<string, PackageReader> = {};
