// Numbers as an engineer writes them, in plain text and in MathML.

const DIGITS = 4;
const PREFIXES = ['a', 'f', 'p', 'n', 'µ', 'm', '', 'k', 'M', 'G', 'T', 'P', 'E'];
const NO_VALUE = 'no value';

const rounded = (x, digits = DIGITS) => Number(x.toPrecision(digits));
const isNumber = z => Number.isFinite(z.re) && Number.isFinite(z.im);
const degreesOf = z => angleOf(z) * 180 / Math.PI;

// Whether the digits that are shown are all of it, as far as doubles can tell.
const isExact = x => Math.abs(rounded(x) - x) <= 1e-13 * Math.abs(x);

function decimal(x, digits = DIGITS) {
  const value = rounded(x, digits);
  const isPlain = value === 0 || (Math.abs(value) >= 1e-3 && Math.abs(value) < 10 ** digits);
  return (isPlain ? String(value) : value.toExponential().replace('e+', 'e')).replaceAll('-', '−');
}

// What to divide by for a number of this size, and the unit with its prefix.
function scaleFor(size, unit) {
  if (!unit) return { scale: 1, suffix: '' };
  const thousands = Math.floor(Math.log10(rounded(size)) / 3 + 1e-12);
  const prefix = unit === 'rad' ? undefined : PREFIXES[thousands + 6];
  return prefix === undefined ? { scale: 1, suffix: ` ${unit}` } : { scale: 1000 ** thousands, suffix: ` ${prefix}${unit}` };
}

function realText(x, unit, digits = DIGITS) {
  const { scale, suffix } = scaleFor(Math.abs(x), unit);
  return decimal(x / scale, digits) + suffix;
}

// A phasor is in polar form.
function quantityText(z, unit) {
  if (!isNumber(z)) return NO_VALUE;
  return z.im === 0 ? realText(z.re, unit) : `${realText(Math.hypot(z.re, z.im), unit)} ∠ ${decimal(degreesOf(z))}°`;
}

const mathText = text => `<mtext>${text.replaceAll(' ', '\u00a0')}</mtext>`;
const mathSign = sign => `<mo form="infix">${sign}</mo>`;
const bracketed = inner => `<mo stretchy="false">(</mo>${inner}<mo stretchy="false">)</mo>`;
const relation = exact => mathSign(exact ? '=' : '≈');

function realMath(x) {
  const [digits, power] = decimal(x).split('e');
  return `<mn>${digits}</mn>` + (power ? `${mathSign('×')}<msup><mn>10</mn><mn>${power}</mn></msup>` : '');
}

function complexMath({ re, im }) {
  if (im === 0) return realMath(re);
  if (re === 0) return `${realMath(im)}<mi>j</mi>`;
  return bracketed(`${realMath(re)}${mathSign(im < 0 ? '−' : '+')}${realMath(Math.abs(im))}<mi>j</mi>`);
}

// "= 4.7 kΩ". A phasor is in both forms, and an angle in degrees too.
function quantityMath(z, unit) {
  if (!isNumber(z)) return mathText(` has ${NO_VALUE} here`);
  const { scale, suffix } = scaleFor(Math.max(Math.abs(z.re), Math.abs(z.im)), unit);
  const first = relation(isExact(z.re) && isExact(z.im)) + complexMath({ re: z.re / scale, im: z.im / scale }) + mathText(suffix);
  if (z.im === 0) return unit === 'rad' ? first + relation(false) + mathText(`${decimal(z.re * 180 / Math.PI)}°`) : first;
  return unit === 'rad/s' ? first : first + relation(false) + mathText(quantityText(z, unit));
}

// A ratio of polynomials, scaled so that the denominator's first term has the coefficient 1. A term is { coefficient, symbols }.
function ratioMath(top, bottom) {
  [top, bottom] = [top, bottom].map(terms => terms.filter(term => !isZero(term.coefficient)));
  if (bottom.length === 0) return quantityMath({ re: NaN, im: NaN });
  if (top.length === 0) return relation(true) + realMath(0);

  const divisor = bottom[0].coefficient;
  [top, bottom] = [top, bottom].map(terms => terms.map(term => ({ ...plain(over(term.coefficient, divisor)), symbols: term.symbols })));
  const exact = [...top, ...bottom].every(term => isExact(term.re) && isExact(term.im));
  const isWhole = bottom.length === 1 && bottom[0].symbols === '';
  return relation(exact) + (isWhole ? sumMath(top) : `<mfrac>${sumMath(top)}${sumMath(bottom)}</mfrac>`);
}

function sumMath(terms) {
  const parts = terms.map(({ re, im, symbols }, i) => {
    const isNegative = im === 0 && re < 0;
    const sign = i > 0 ? mathSign(isNegative ? '−' : '+') : isNegative ? '<mo>−</mo>' : '';
    const size = isNegative ? -re : re;
    const number = symbols && im === 0 && rounded(size) === 1 ? '' : complexMath({ re: size, im });
    return sign + number + (number && symbols ? '<mspace width="0.2em"></mspace>' : '') + symbols;
  });
  return `<mrow>${parts.join('')}</mrow>`;
}
