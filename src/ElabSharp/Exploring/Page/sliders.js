// Puts sliders in place of each still that ExplorationHtml wrote. If anything fails, the still stays.

// A slider shows more digits than a result, so that the design point reads as it was typed.
const SLIDER_DIGITS = 6;

// The width of one slider with its name and value, in pixels.
const NARROWEST_BENCH = 340;

// How small the schematic may be drawn, so that the result fits beside it.
const SHRUNK = 0.85;

function sliderControl({ name, unit, stops, start }) {
  const label = element('label');
  const input = Object.assign(element('input'), { type: 'range', min: 0, max: stops.length - 1, value: start });
  const output = element('output');
  input.setAttribute('aria-label', name);
  label.append(element('span', '', name), input, output);
  return {
    element: label,
    reset: () => input.value = start,
    read() {
      const stop = Number(input.value);
      output.textContent = realText(stops[stop], unit, SLIDER_DIGITS);
      input.setAttribute('aria-valuetext', output.textContent);
      return stop;
    },
  };
}

function fillBlanks(picture, schematic, values, readingText) {
  for (const blank of picture.querySelectorAll('[data-value]'))
    blank.textContent = quantityText(plain(values[schematic.values[blank.dataset.value]]), blank.dataset.unit);
  for (const blank of picture.querySelectorAll('[data-reading]'))
    blank.textContent = readingText(blank.dataset.reading, blank.dataset.unit);
}

async function start(holder, { sliders, schematic, view: source, formulas }) {
  const view = source.frames ? await frameView(source, sliders) : formulaView(source);
  const controls = sliders.map(sliderControl);
  const [panel, stage] = [element('div', 'sliders'), element('div', 'stage')];
  const picture = figureOf(schematic?.svg ?? '');
  const reset = Object.assign(element('button', '', 'Reset'), { type: 'button', title: 'Back to the design point' });
  panel.append(...controls.map(control => control.element), reset);

  // Whether the result is beside them or below, the sliders are next to both it and the schematic.
  const bench = element('div', 'bench');
  const width = SHRUNK * (picture.firstElementChild?.getAttribute('width') ?? 0);
  bench.style.flexBasis = schematic ? `${Math.max(width, NARROWEST_BENCH)}px` : '100%';
  bench.append(picture, panel);
  stage.append(bench, view.element);

  function update() {
    const position = controls.map(control => control.read());
    const values = evaluate(formulas, position.map((stop, i) => sliders[i].stops[stop]));
    fillBlanks(picture, schematic, values, view.show(position, values));
  }

  function settle() {
    view.plots.forEach(plot => plot.refit());
    update();
  }

  panel.addEventListener('input', update);
  panel.addEventListener('change', settle);
  reset.addEventListener('click', () => {
    controls.forEach(control => control.reset());
    settle();
  });

  // Jupyter would take the arrow keys for moving between cells.
  panel.dataset.lmSuppressShortcuts = 'true';
  panel.addEventListener('keydown', event => event.stopPropagation());

  update();
  holder.querySelector('.still').replaceWith(element('style', '', styleSheet), stage);
}

for (const source of document.querySelectorAll('.elab-explore:not([data-started]) > script[type="application/json"]')) {
  source.parentElement.dataset.started = '';
  start(source.parentElement, JSON.parse(source.textContent));
}
