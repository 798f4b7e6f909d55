// Draws a Bode plot. While a slider is held its axes only grow, so that it is the curve that moves. The design point stays, dashed.

const CHART = { width: 560, left: 62, right: 22, top: 8, panel: 140, gap: 14, bottom: 42, samples: 240 };
const FRAME_WIDTH = CHART.width - CHART.left - CHART.right;
const FRAMES_HEIGHT = 2 * CHART.panel + CHART.gap;

// The gain axis goes no further than this below the highest gain, in decibels.
const DEEPEST = 160;

function bodePlot({ fromHz, toHz, unit, names, colours }) {
  const figure = element('figure', 'bode');
  const caption = figure.appendChild(element('figcaption'));
  const picture = figure.appendChild(element('div'));
  const readout = figure.appendChild(element('p', 'note readout'));
  const alarm = figure.appendChild(element('p', 'warning'));
  const panels = [
    { key: 'decibels', title: `Magnitude (${unit})`, step: 10, top: CHART.top },
    { key: 'degrees', title: 'Phase (°)', step: 45, top: CHART.top + CHART.panel + CHART.gap },
  ];
  const across = hz => CHART.left + FRAME_WIDTH * Math.log(hz / fromHz) / Math.log(toHz / fromHz);
  const colourOf = i => colours[i % colours.length];
  let responses, design, pointerHz;

  caption.append('Bode plot of ');
  for (const [i, name] of names.entries()) {
    const entry = caption.appendChild(element('span', '', name + (i < names.length - 1 ? ', ' : '')));
    if (names.length > 1) entry.style.color = colourOf(i);
  }
  picture.addEventListener('pointermove', event => {
    const box = picture.firstChild.getBoundingClientRect();
    const share = ((event.clientX - box.left) * CHART.width / box.width - CHART.left) / FRAME_WIDTH;
    pointerHz = rounded(fromHz * (toHz / fromHz) ** Math.min(Math.max(share, 0), 1), 3);
    read();
  });

  function widen(panel, samples) {
    const values = samples.map(sample => sample[panel.key]);
    if (values.length === 0) values.push(panel.low === undefined ? 0 : (panel.low + panel.high) / 2);
    panel.high = Math.max(panel.high ?? -Infinity, Math.ceil(Math.max(...values) / panel.step + 0.05) * panel.step);
    const lowest = Math.max(Math.min(...values), panel.key === 'decibels' ? Math.max(...values) - DEEPEST : -Infinity);
    panel.low = Math.min(panel.low ?? Infinity, Math.floor(lowest / panel.step + 0.05) * panel.step, panel.high - panel.step);
  }

  function frequencyTicks() {
    const decades = Math.log10(toHz / fromHz);
    if (decades < 1) return [0, 1, 2, 3, 4].map(i => ({ hz: fromHz * (toHz / fromHz) ** (i / 4), isLabelled: true }));
    const ticks = [];
    for (let power = Math.floor(Math.log10(fromHz)); power <= Math.log10(toHz) + 1e-9; power++) {
      for (let digit = 1; digit <= (decades > 12 ? 1 : 9); digit++) {
        const isLabelled = decades < 2.5 ? [1, 2, 5].includes(digit) : digit === 1 && power % Math.ceil(decades / 10) === 0;
        ticks.push({ hz: digit * 10 ** power, isLabelled });
      }
    }
    return ticks.filter(({ hz }) => hz >= fromHz * (1 - 1e-9) && hz <= toHz * (1 + 1e-9));
  }

  function panelSvg(panel, curves) {
    const down = value => CHART.panel * (panel.high - value) / (panel.high - panel.low);
    const path = samples => samples.map((sample, i) =>
      `${i ? 'L' : 'M'}${(across(sample.hz) - CHART.left).toFixed(1)},${down(sample[panel.key]).toFixed(1)}`).join('');
    const trace = kind => (samples, i) => `<path class="${kind}" stroke="${colourOf(i)}" d="${path(samples)}"/>`;
    const traces = [...design.map(trace('design')), ...curves.map(trace('curve'))];
    const step = panel.step * 2 ** Math.max(0, Math.ceil(Math.log2((panel.high - panel.low) / panel.step / 6)));
    let rules = '';
    for (let value = Math.ceil(panel.low / step) * step; value <= panel.high; value += step) {
      rules += `<path class="rule" d="M0,${down(value)}h${FRAME_WIDTH}"/>` +
        `<text x="-6" y="${down(value) + 4}" text-anchor="end">${decimal(value)}</text>`;
    }
    for (const { hz, isLabelled } of frequencyTicks())
      rules += `<path class="rule${isLabelled ? '' : ' minor'}" d="M${across(hz) - CHART.left},0v${CHART.panel}"/>`;
    return `<g transform="translate(${CHART.left},${panel.top})">${rules}
      <rect class="frame" width="${FRAME_WIDTH}" height="${CHART.panel}"/>
      <text transform="rotate(-90)" x="${-CHART.panel / 2}" y="${16 - CHART.left}" text-anchor="middle">${panel.title}</text>
      <svg width="${FRAME_WIDTH}" height="${CHART.panel}">${traces.join('')}</svg></g>`;
  }

  function frequencyAxis() {
    const base = CHART.top + FRAMES_HEIGHT;
    const labels = frequencyTicks().filter(tick => tick.isLabelled).map(({ hz }) =>
      `<text x="${across(hz)}" y="${base + 16}">${realText(hz, 'Hz').replace(/ ?Hz/, '')}</text>`);
    return `<g text-anchor="middle">${labels.join('')}<text x="${CHART.left + FRAME_WIDTH / 2}" y="${base + 36}">Frequency (Hz)</text></g>`;
  }

  function read() {
    readout.textContent = 'Point at the plot to read it. The dashed curve is the design point.';
    if (pointerHz === undefined) return;
    const values = responses.map(response => response?.at(pointerHz))
      .map(sample => sample ? `${decimal(sample.decibels)} ${unit}, ${decimal(sample.degrees)}°` : NO_VALUE);
    readout.textContent = `At ${realText(pointerHz, 'Hz')}: ${values.join('; ')}`;
    picture.querySelector('.pointer').setAttribute('d', `M${across(pointerHz)},${CHART.top}v${FRAMES_HEIGHT}`);
  }

  return {
    element: figure,
    refit: () => panels.forEach(panel => panel.low = panel.high = undefined),
    show(polynomials) {
      responses = polynomials.map(responseOf);
      const curves = responses.map(response => response ? samplesOf(response, fromHz, toHz, CHART.samples) : []);
      design ??= curves;
      for (const panel of panels) widen(panel, [...design, ...curves].flat());
      const height = CHART.top + FRAMES_HEIGHT + CHART.bottom;
      picture.innerHTML = `<svg role="img" aria-label="Bode plot" width="${CHART.width}" viewBox="0 0 ${CHART.width} ${height}">` +
        `${panels.map(panel => panelSvg(panel, curves)).join('')}${frequencyAxis()}<path class="pointer"/></svg>`;
      alarm.textContent = responses.includes(null) ? 'The gain is zero or has no value here, so it has no curve.'
        : responses.some(response => response.isUnstable) ? 'Unstable here: there is a pole in the right half-plane.' : '';
      read();
    },
  };
}
