import { spawn } from "node:child_process";
import type { Socket } from "node:net";
import { dirname } from "node:path";

/** Each reads names, one a line, until its input ends. */
const SHELL = {
  command: "/bin/sh",
  args: ["-c", `trap '' INT TERM HUP; names=$(cat); printf '%s\\n' "$names" | xargs rm -f --`],
  quoted: (path: string) => path.replace(/[\s'"\\]/g, "\\$&"),
};
const NODE = {
  command: process.execPath,
  args: [
    "-e",
    `let names = "";
    process.stdin.setEncoding("utf8").on("data", (text) => (names += text)).on("error", () => {}).on("close", () => {
      for (const name of names.split("\\n").slice(0, -1)) require("fs").rm(name, { maxRetries: 5 }, () => {});
    });`,
  ],
  quoted: (path: string) => path,
};
const HELPER = process.platform === "win32" ? NODE : SHELL;

/**
 * A process that removes temporary files once this process is gone, however it went. A signal handler could not do
 * that: it would keep Ctrl-C waiting for the end of a long synchronous solve, and never run after SIGKILL.
 */
export class Janitor {
  private readonly names?: Socket;

  constructor() {
    try {
      // Sharing standard error makes a caller who reads it to the end wait for the removal too.
      const helper = spawn(HELPER.command, HELPER.args, {
        detached: true,
        stdio: ["pipe", "ignore", "inherit"],
        windowsHide: true,
        // Windows cannot remove a folder in which a process still works.
        cwd: dirname(HELPER.command),
      });
      helper.on("error", () => {}).unref();
      this.names = helper.stdin as Socket;
      this.names.on("error", () => {}).unref();
    } catch {
      // Without one, a kill leaves a hidden .partial file, which passes for nothing.
    }
  }

  watch(absolutePath: string): void {
    this.names?.write(HELPER.quoted(absolutePath) + "\n");
  }

  dismiss(): void {
    this.names?.destroy();
  }
}
