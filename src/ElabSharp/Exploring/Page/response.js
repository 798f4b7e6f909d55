// The gain and phase of a ratio of polynomials in s, from its roots. The phase follows the same rule as FrequencyResponse.

// A root that is this close to the imaginary axis, against its size, counts as on it.
const ON_AXIS = 1e-7;
const MOST_SWEEPS = 200;

const product = (a, b) => ({ re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re });

function quotient(a, b) {
  const norm = b.re * b.re + b.im * b.im;
  return { re: (a.re * b.re + a.im * b.im) / norm, im: (a.im * b.re - a.re * b.im) / norm };
}

// Horner's rule, for the value and the derivative. The coefficients run from the constant term up.
function valueAndSlope(coefficients, z) {
  let [value, slope] = [{ re: 0, im: 0 }, { re: 0, im: 0 }];
  for (let k = coefficients.length - 1; k >= 0; k--) {
    slope = product(slope, z);
    slope = { re: slope.re + value.re, im: slope.im + value.im };
    value = product(value, z);
    value.re += coefficients[k];
  }
  return [value, slope];
}

// Aberth's iteration, on a polynomial whose first and last coefficients have the size 1.
function rootsOf(coefficients) {
  const roots = coefficients.slice(1).map((_, k) => {
    const radius = Math.abs(coefficients[k] / coefficients[k + 1]);
    const size = radius > 0 && Number.isFinite(radius) ? radius : 1;
    const angle = 0.7 + 2 * Math.PI * k / (coefficients.length - 1);
    return { re: size * Math.cos(angle), im: size * Math.sin(angle) };
  });
  for (let sweep = 0, isMoving = true; isMoving && sweep < MOST_SWEEPS; sweep++) {
    isMoving = false;
    for (const root of roots) {
      const [value, slope] = valueAndSlope(coefficients, root);
      const pull = quotient(slope, value);
      for (const other of roots.filter(other => other !== root)) {
        const push = quotient({ re: 1, im: 0 }, { re: root.re - other.re, im: root.im - other.im });
        pull.re -= push.re;
        pull.im -= push.im;
      }
      const step = quotient({ re: 1, im: 0 }, pull);
      if (!isNumber(step)) continue;
      root.re -= step.re;
      root.im -= step.im;
      isMoving ||= Math.hypot(step.re, step.im) > 1e-13 * Math.hypot(root.re, root.im);
    }
  }
  return roots;
}

// A polynomial as lowest·s^atOrigin·p(s/scale), where p(0) = 1. Null if it is zero or no number.
function factored(coefficients) {
  const atOrigin = coefficients.findIndex(c => !isZero(c));
  if (atOrigin < 0 || !coefficients.every(isNumber)) return null;
  const rest = coefficients.slice(atOrigin, coefficients.findLastIndex(c => !isZero(c)) + 1);
  const logs = rest.map(c => logOfSize(c) - logOfSize(rest[0]));
  const logOfScale = rest.length > 1 ? -logs.at(-1) / (rest.length - 1) : 0;
  const scaled = rest.map((c, k) => Math.sign(c.re) * Math.sign(rest[0].re) * Math.exp(logs[k] + k * logOfScale));
  const scaleHz = Math.exp(logOfScale) / (2 * Math.PI);
  const roots = rootsOf(scaled).map(({ re, im }) =>
    ({ re: Math.abs(re) < ON_AXIS * Math.abs(im) ? 0 : re * scaleHz, im: im * scaleHz }));
  return { lowest: rest[0], atOrigin, scaled, scaleHz, roots };
}

// The value comes from the coefficients. The roots, which are less accurate where they repeat, only say how many turns the phase has made.
function sideAt({ atOrigin, scaled, scaleHz, roots }, hz) {
  const [value] = valueAndSlope(scaled, { re: 0, im: hz / scaleHz });
  const turnOf = ({ re, im }) => (re > 0 ? -1 : 1) * (Math.atan2(hz - im, Math.abs(re)) - Math.atan2(-im, Math.abs(re)));
  const turned = roots.reduce((sum, root) => sum + turnOf(root), 0);
  const angle = angleOf(value) + 2 * Math.PI * Math.round((turned - angleOf(value)) / (2 * Math.PI));
  return {
    log: Math.log(Math.hypot(value.re, value.im)) + atOrigin * Math.log(2 * Math.PI * hz),
    degrees: 90 * atOrigin + angle * 180 / Math.PI,
  };
}

// Null if the function is zero or has no value.
function responseOf(curve) {
  const [top, bottom] = [factored(curve.top), factored(curve.bottom)];
  if (!top || !bottom) return null;
  const gain = over(top.lowest, bottom.lowest);
  const inversion = gain.re > 0 ? 0 : top.atOrigin > bottom.atOrigin ? -180 : 180;
  return {
    roots: [...top.roots, ...bottom.roots],
    isUnstable: bottom.roots.some(pole => pole.re > 0),
    at(hz) {
      const [above, below] = [sideAt(top, hz), sideAt(bottom, hz)];
      const decibels = 20 / Math.LN10 * (logOfSize(gain) + above.log - below.log);
      return { hz, decibels, degrees: inversion + above.degrees - below.degrees };
    },
  };
}

// Evenly over the band, and closely round each resonance. The curve stops a thousandth short of a root on the axis.
function samplesOf(response, fromHz, toHz, count) {
  const frequencies = Array.from({ length: count + 1 }, (_, i) => fromHz * (toHz / fromHz) ** (i / count));
  for (const { re, im } of response.roots.filter(root => root.im > Math.abs(root.re))) {
    const width = re === 0 ? im * 1.001e-3 : Math.abs(re);
    for (const offset of [0, 0.25, 0.5, 1, 2, 4, 8, 16]) frequencies.push(im - offset * width, im + offset * width);
  }
  const isAtAxisRoot = hz => response.roots.some(root => root.re === 0 && Math.abs(hz - root.im) < hz * 0.99e-3);
  return frequencies.filter(hz => hz >= fromHz && hz <= toHz * (1 + 1e-9) && !isAtAxisRoot(hz)).sort((a, b) => a - b)
    .map(response.at).filter(sample => Number.isFinite(sample.decibels));
}
