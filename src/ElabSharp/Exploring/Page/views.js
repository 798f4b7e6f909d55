// The two ways to show a result: from formulas, or from frames that were worked out beforehand.
// Each has an element, and show(position, values), which gives the texts of the schematic's readings.

function element(tag, className = '', text = '') {
  return Object.assign(document.createElement(tag), { className, textContent: text });
}

// A picture's own style sheet follows the system's theme, and here the page's colours count.
function figureOf(svg) {
  const figure = element('figure');
  figure.innerHTML = svg;
  figure.querySelector('style')?.remove();
  return figure;
}

const math = content => `<math displaystyle="true">${content}</math>`;
const mapCurves = (curves, valueOf) => curves.map(({ top, bottom }) => ({ top: top.map(valueOf), bottom: bottom.map(valueOf) }));

function rowHtml({ name, unit, formula, value, top, bottom }, values) {
  const termsOf = terms => terms.map(term => ({ ...term, coefficient: values[term.coefficient] }));
  const live = top ? ratioMath(termsOf(top), termsOf(bottom)) : value === undefined ? '' : quantityMath(plain(values[value]), unit);
  const fixed = formula ? math((name ? relation(true) : '') + formula) : '';
  return `<span>${name ? math(name) : ''}</span><span>${fixed}<span class="live">${math(`<mi></mi>${live}`)}</span></span>`;
}

function formulaView({ rows, remarks, readings, bodes, curves }) {
  const holder = element('div', 'result');
  const plots = bodes.map(bodePlot);
  const list = element('div', 'formulas');
  holder.append(...plots.map(plot => plot.element), list);
  holder.insertAdjacentHTML('beforeend', remarks);
  return {
    element: holder,
    plots,
    show(position, values) {
      list.innerHTML = rows.map(row => rowHtml(row, values)).join('');
      plots.forEach((plot, i) => plot.show(mapCurves(curves[i], place => values[place])));
      return (place, unit) => quantityText(plain(values[readings[place]]), unit);
    },
  };
}

// The frames are lines of JSON, compressed. The last slider changes fastest.
async function frameView({ frames, bodes }, sliders) {
  const bytes = Uint8Array.from(atob(frames), character => character.charCodeAt(0));
  const text = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'))).text();
  const lines = text.split('\n');
  const holder = element('div', 'result');
  const plots = bodes.map(frame => frame && bodePlot(frame));
  const [pictures, sheet] = [element('div'), element('div')];
  holder.append(pictures, sheet);

  function plotElement(plot, i) {
    if (typeof plot === 'string') return figureOf(plot);
    plots[i].show(mapCurves(plot, fromPair));
    return plots[i].element;
  }

  return {
    element: holder,
    plots: plots.filter(plot => plot),
    show(position) {
      const frame = JSON.parse(lines[position.reduce((index, stop, i) => index * sliders[i].stops.length + stop, 0)]);
      sheet.innerHTML = frame.html;
      pictures.replaceChildren(...(frame.drawings ?? []).map(figureOf), ...(frame.plots ?? []).map(plotElement));
      return place => frame.readings?.[place] ?? NO_VALUE;
    },
  };
}
