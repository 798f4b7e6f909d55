// Works out the steps that PageFormulas wrote. A value is (re + j·im)·2^exponent, so that a determinant cannot overflow.

// What is left of a sum whose terms cancel this closely is rounding. So a balanced bridge reads 0 V, and not 1e-17.
const CANCELLED = 1e-14;

function wide(re, im = 0, exponent = 0) {
  const size = Math.abs(re) + Math.abs(im);
  if (size === 0 || !Number.isFinite(size)) return { re, im, exponent: 0 };
  const shift = size > 1e60 || size < 1e-60 ? Math.round(Math.log2(size)) : 0;
  return { re: re / 2 ** shift, im: im / 2 ** shift, exponent: exponent + shift };
}

const isZero = x => x.re === 0 && x.im === 0;
const plain = x => ({ re: x.re * 2 ** x.exponent, im: x.im * 2 ** x.exponent });
const times = (a, b) => wide(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re, a.exponent + b.exponent);

function over(a, b) {
  const norm = b.re * b.re + b.im * b.im;
  return wide((a.re * b.re + a.im * b.im) / norm, (a.im * b.re - a.re * b.im) / norm, a.exponent - b.exponent);
}

function plus(a, b) {
  if (isZero(a) || isZero(b)) return isZero(a) ? b : a;
  const exponent = Math.max(a.exponent, b.exponent);
  const [scaleA, scaleB] = [2 ** (a.exponent - exponent), 2 ** (b.exponent - exponent)];
  const add = (x, y) => Math.abs(x + y) < CANCELLED * Math.abs(x) ? 0 : x + y;
  return wide(add(a.re * scaleA, b.re * scaleB), add(a.im * scaleA, b.im * scaleB), exponent);
}

// Adding 0 turns −0 into 0, so that a negative number has the angle π.
const angleOf = x => Math.atan2(x.im + 0, x.re);
const logOfSize = x => Math.log(Math.hypot(x.re, x.im)) + x.exponent * Math.LN2;
const ofReal = apply => x => wide(x.im === 0 ? apply(plain(x).re) : NaN);

const operations = {
  quotient: over,
  abs: x => wide(Math.hypot(x.re, x.im), 0, x.exponent),
  arg: x => wide(angleOf(x)),
  log: x => wide(logOfSize(x), angleOf(x)),
  sin: ofReal(Math.sin),
  cos: ofReal(Math.cos),
  tan: ofReal(Math.tan),
  atan: ofReal(Math.atan),
  exp(x) {
    const { re, im } = plain(x);
    const exponent = Math.round(re / Math.LN2);
    const size = Math.exp(re - exponent * Math.LN2);
    return wide(size * Math.cos(im), size * Math.sin(im), exponent);
  },
  sqrt(x) {
    const exponent = Math.floor(x.exponent / 2);
    const size = Math.sqrt(Math.hypot(x.re, x.im) * 2 ** (x.exponent - 2 * exponent));
    if (x.im === 0) return x.re < 0 ? wide(0, size, exponent) : wide(size, 0, exponent);
    return wide(size * Math.cos(angleOf(x) / 2), size * Math.sin(angleOf(x) / 2), exponent);
  },
};

const fromPair = ([mantissa, exponent]) => wide(mantissa, 0, exponent);

// An input is a slider's place, 'j' or 'pi'. A step is [a, b, c, d] for a·b + c·d, or an operation with its operands.
function evaluate({ inputs, constants, steps, results }, settings) {
  const values = inputs.map(input => input === 'j' ? wide(0, 1) : wide(input === 'pi' ? Math.PI : settings[input]));
  for (const constant of constants) values.push(fromPair(constant));
  for (const [a, b, c, d] of steps) {
    const isProducts = typeof a === 'number';
    values.push(isProducts ? plus(times(values[a], values[b]), times(values[c], values[d])) : operations[a](values[b], values[c]));
  }
  return results.map(place => values[place]);
}
