#!/usr/bin/env bash
# Runs the Slurm workflow on a cluster of its own. Run it as root, after `npm run build`.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
source "$root/test/workflows/cluster.sh"

fail() { echo "not ok: $1" >&2 && exit 1; }
expect() { [[ $2 == "$3" ]] || fail "$1: expected '$3', but got '$2'"; }
pass() { echo "ok: $1 (${SECONDS} s)"; }

((EUID == 0)) || fail "slurmd needs root"
temporary=$(mktemp -d)
chmod 755 "$temporary"
work="$temporary/it's 100%j \$(work)"

finish() {
  local status=$?
  trap '' INT TERM HUP
  ((status == 0)) || tail -n 15 "$temporary"/cluster/*.log "$work"/logs/* >&2 || true
  stop_cluster
  rm -rf "$temporary"
}
trap finish EXIT
trap 'exit 1' INT TERM HUP
start_cluster "$temporary/cluster"

mkdir "$temporary/a study"
cd "$temporary/a study"
cp -r "$root/fixtures/models/water-table-transient" "the model"
cp "$root/fixtures/workflows/wells.csv" "my wells.csv"
job=("the model/model.nam" --obs "my wells.csv" --wrt HK_A,recharge)

# The real adj, with a log of its stages. While the file `stall` exists, shard 2 hangs with its stream unfinished.
export ADJ="$PWD/logged adj" REAL_ADJ=$root/bin/adj
unset ADJ_THREADS ADJ_MEMORY
cat >"$ADJ" <<'END'
#!/usr/bin/env bash
[[ $1 == check ]] || echo "$1${SLURM_ARRAY_TASK_ID-}" >>stages
[[ $1 == check || $1 == convert ]] || echo "$1 $ADJ_THREADS $ADJ_MEMORY" >>resources
if [[ $1${SLURM_ARRAY_TASK_ID-} == backward2 && -e stall ]]; then
  "$REAL_ADJ" "$@" | head -c -100
  echo "$SLURM_JOB_ID" >stalled
  exec sleep 100
fi
exec "$REAL_ADJ" "$@"
END
chmod +x "$ADJ"

submit() { "$root/fixtures/workflows/slurm/submit.sh" "${job[@]}" --folder "$work" "$@" >/dev/null; }
# Prints the lines of a log, sorted, and empties it.
take() { touch "$1" && LC_ALL=C sort "$1" | paste -sd ' ' && rm "$1"; }
shard_files() { find "$work" -name '*shard-*' ! -name '*.log' -printf '%f\n' | sort | paste -sd ' '; }
has_shards() { [[ $(shard_files) == "$1" ]]; }
expect_run() {
  within 60 queue_is_empty
  expect "stages that ran" "$(take stages)" "$1"
}
expect_no_result() { [[ ! -e $work/result.sens && ! -L $work/result.sens ]] || fail "there is a result"; }
expect_result() {
  "$REAL_ADJ" run "${job[@]}" -o direct.sens 2>warnings || fail "$(<warnings)"
  cmp "$work/result.sens" direct.sens || fail "the result is not adj run's"
}

touch stall
submit --shards 3 -- --cpus-per-task=2 --mem=2000
within 60 test -s stalled
within 60 has_shards "shard-1.sens shard-3.sens"
submit --shards 3 2>refusal && fail "a second submission ran beside the first"
grep -q "still in the queue" refusal || fail "$(<refusal)"
[[ -n $(ls -A "$work/partial") ]] || fail "the stalled task has not begun its output"
# Every process of the task at once, so that none can tidy up.
mapfile -t victims < <(scontrol listpids "$(<stalled)" | awk 'NR > 1 && $1 > 0 { print $1 }')
((${#victims[@]} > 1)) || fail "the stalled task has no processes"
kill -KILL "${victims[@]}"
expect_run "assemble1 assemble2 assemble3 backward1 backward2 backward3 forward"
expect_no_result
expect "shards" "$(shard_files)" "shard-1.sens shard-3.sens"
expect "resources" "$(sort -u resources | paste -sd ,)" "assemble 2 900M,backward 2 900M,forward 2 1800M"
pass "a killed task leaves no result, no partial shard and no pending job"

rm stall resources
submit --shards 3 -- --mem-per-cpu=1200
expect_run "assemble2 backward2 convert"
expect "resources" "$(take resources)" "assemble 1 540M backward 1 540M"
expect "leftovers" "$(ls -A "$work/partial")" ""
expect_result
submit --shards 3
expect_run ""
pass "a resubmission runs only the missing shard, and gives adj run's result"

submit --shards 1
expect_run "assemble1 backward1 convert"
expect_result
echo "LATE,2,4,4,200" >>"my wells.csv"
submit --shards 1
expect_run "assemble1 backward1 convert"
expect_result
pass "another shard count or observation table reuses the forward run alone"

sed -i 's/^200.0 3/210.0 3/' "the model/model.dis"
submit --shards 1 -- --hold
expect_no_result
sed -i 's/^210.0 3/220.0 3/' "the model/model.dis"
scontrol release "$(squeue --noheader --format=%F | paste -sd ,)"
expect_run ""
grep -q "an input has changed" "$work"/logs/forward-* || fail "the forward job does not say why it failed"
expect_no_result
pass "a model edited in the queue fails the forward job, and cancels the rest"

submit --shards 1
expect_run "assemble1 backward1 convert forward"
expect_result
pass "a changed model reruns everything"

node --input-type=module - "$root/packages/modflow6/test/_simulation.js" <<'END'
import { mkdirSync, writeFileSync } from "node:fs";
const { SIMULATION } = await import(process.argv[2]);
mkdirSync("newer");
for (const [name, text] of Object.entries(SIMULATION)) writeFileSync(`newer/${name}`, text);
writeFileSync("conc.loc", "1 1\n1 1 1 1 1\n1 1 0\n");
writeFileSync("velsens.bin", Float32Array.from({ length: 4 * 16 * 3 }, (_, n) => Number(n === 3)));
END
job=(newer --wrt hk --locations conc.loc --velsens velsens.bin)
submit --shards 1
expect_run "assemble1 backward1 convert forward velsens1"
expect_result
pass "a MODFLOW 6 simulation with transport measurements gives adj run's result"
