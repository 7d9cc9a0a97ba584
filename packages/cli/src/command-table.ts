import type { CommandClass } from "./adj-command.js";

/** In the order of `adj --help`. A run loads only its own command. */
export const COMMANDS: Record<string, () => Promise<{ default: CommandClass }>> = {
  run: () => import("./commands/run.js"),
  check: () => import("./commands/check.js"),
  verify: () => import("./commands/verify.js"),
  pest: () => import("./commands/pest.js"),
  forward: () => import("./commands/forward.js"),
  velsens: () => import("./commands/velsens.js"),
  backward: () => import("./commands/backward.js"),
  assemble: () => import("./commands/assemble.js"),
  convert: () => import("./commands/convert.js"),
  report: () => import("./commands/report.js"),
  info: () => import("./commands/info.js"),
};
