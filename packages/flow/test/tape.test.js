import test from "ava";
import { findRoot, Real, Tape } from "@adj/flow";

const formula = (x, y) =>
  x
    .times(y)
    .plus(2)
    .over(y.sqrt())
    .minus(x.pow(y))
    .plus(x.log().exp().pow(2.5).over(3))
    .negated()
    .abs()
    .min(1e3)
    .max(x)
    .times(0.5);
const plain = (x, y) => formula(Real.of(x), Real.of(y)).value;

test("a tape gives the slopes of every operation, backward and forward", (t) => {
  const tape = new Tape();
  const [x, y] = [Real.variable(tape, 1.7), Real.variable(tape, 2.3)];
  const { slot } = formula(x, y);
  const h = 1e-6;
  const expected = [plain(1.7 + h, 2.3) - plain(1.7 - h, 2.3), plain(1.7, 2.3 + h) - plain(1.7, 2.3 - h)].map(
    (d) => d / (2 * h),
  );
  tape.differentiate(slot);
  [x, y].forEach((variable, n) => t.true(Math.abs(tape.weights[variable.slot] - expected[n]) < 1e-8));
  [tape.weights[x.slot], tape.weights[y.slot]] = [2, -1];
  tape.pushForward();
  t.true(Math.abs(tape.weights[slot] - (2 * expected[0] - expected[1])) < 1e-8);
});

test("a root is found to rounding, in few steps where the function is smooth", (t) => {
  for (const [residual, low, high, root, mostCalls] of [
    [(x) => x ** 3 - 2, 0, 10, Math.cbrt(2), 30],
    [(x) => 5 - x ** (5 / 3), 0, 1e6, 5 ** 0.6, 45],
    [(x) => 3 * x - 1, -7, 9, 1 / 3, 6],
    [(x) => (x < Math.PI ? -1 : 1e-9), 0, 100, Math.PI, 400],
    [(x) => x + 1, 0, 1, 0, 2],
  ]) {
    let calls = 0;
    const found = findRoot((x) => (calls++, residual(x)), low, high);
    t.true(Math.abs(found - root) <= 2e-15 * root, `${residual}: ${found}`);
    t.true(calls <= mostCalls, `${residual}: ${calls} calls`);
  }
});
