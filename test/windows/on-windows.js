// Runs on Windows, in a folder where the package is installed. check.js starts it.
import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { closeSync, mkdirSync, openSync, readdirSync, readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { setTimeout } from "node:timers/promises";

assert.equal(process.platform, "win32");
mkdirSync("temporary");
process.env.TEMP = resolve("temporary");
process.env.PATH = [resolve("node_modules/.bin"), dirname(process.execPath), process.env.PATH].join(";");

const JOB = '"the model\\creek.nam" --obs "the model\\gauge.csv" --wrt wel-q,hk --output-dir out';
const start = (name, args, stdio) => spawn(process.execPath, [`node_modules/adj/bin/${name}`, ...args], { stdio });
const leftovers = () => readdirSync(".", { recursive: true }).filter((name) => /\.partial$|^temporary./.test(name));

/** Through cmd.exe, and so through the installed .cmd files. Returns what is printed. */
function shell(command, status = 0, env = {}) {
  const log = openSync("log", "w");
  const done = spawnSync(command, { shell: true, stdio: ["ignore", log, log], env: { ...process.env, ...env } });
  closeSync(log);
  const text = readFileSync("log", "utf8");
  assert.equal(done.status, status, `${command}\n${text}`);
  return text;
}

function assertSame(name, claim) {
  assert.ok(readFileSync(name).equals(readFileSync("r.sens")), `${name} differs`);
  assert.deepEqual(leftovers(), []);
  console.log(`ok: ${claim}`);
}

shell(`adj run ${JOB} -o r.sens`);
shell("adj report r.sens -o r.html");
assert.match(shell("adj-velsens --version"), /^adj \d/);
shell(`adj-forward ${JOB} -o r.fwd`);
shell("adj-backward r.fwd | adj-assemble > piped.sens");
assertSame("piped.sens", "the installed commands, with | and >");

const backward = start("adj-backward", ["r.fwd"], ["ignore", "pipe", "inherit"]);
const assemble = start("adj-assemble", ["-o", "piped.sens"], ["pipe", "ignore", "inherit"]);
backward.stdout.pipe(assemble.stdin);
assert.deepEqual(await once(assemble, "exit"), [0, null]);
assertSame("piped.sens", "a pipe between running stages, replacing a file");

const spilling = `adj run ${JOB} --memory 168M -o spilled.sens`;
assert.match(shell(spilling, 2, { TEMP: resolve("absent") }), /scratch file.*TEMP chooses/);
shell(spilling);
assertSame("spilled.sens", "spilling to disk");

assert.match(shell("adj-convert r.sens --to json -o .\\R.SENS", 2), /would replace the input/);
shell("adj-convert r.sens --to csv -o NUL");
assert.ok(!readdirSync(".").includes("NUL"));
const held = openSync("piped.sens", "r");
assert.match(shell("adj-convert r.sens --to csv -o piped.sens", 1), /another program has it open/);
closeSync(held);
assertSame("piped.sens", "an input, and a file in use, stay as they were");

const waiting = start("adj-assemble", ["-o", "piped.sens"], ["pipe", "ignore", "pipe"]);
while (leftovers().length === 0) await setTimeout(100);
waiting.kill();
await once(waiting.stderr.resume(), "close");
assertSame("piped.sens", "a killed command leaves nothing behind");
