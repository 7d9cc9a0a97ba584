import test from "ava";
import { besselRatio } from "../../packages/flow/dist/wells/penetration.js";

test("the ratio of Bessel functions has its tabulated values on both sides of its change of method", (t) => {
  const table = [
    [0.1, 2.427069024702017, 9.853844780870606],
    [1, 0.4210244382407083, 0.6019072301972346],
    [2, 0.1138938727495334, 0.1398658818165224],
    [5, 0.003691098334042594, 0.004044613445452164],
  ];
  for (const [x, k0, k1] of table) t.true(Math.abs(besselRatio(x) - k0 / k1) < 1e-12, `${x}`);
  t.true(Math.abs(besselRatio(2 + 1e-13) - besselRatio(2)) < 1e-12);
});
