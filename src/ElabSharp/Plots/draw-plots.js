// Puts a Plotly chart in place of each still picture that PlotHtml wrote. If anything fails, the picture stays.
window.elabDrawPlots = function () {
  for (const source of document.querySelectorAll('.elab-plot:not([data-drawn]) > script[type="application/json"]')) {
    source.parentElement.dataset.drawn = '';
    draw(source.parentElement, JSON.parse(source.textContent));
  }
};

async function draw(holder, { data, layout }) {
  const picture = holder.firstElementChild;
  const chart = document.createElement('div');
  const clear = 'rgba(0,0,0,0)';
  const ink = () => getComputedStyle(holder).color;
  const followsTheme = !(layout.paper_bgcolor ?? layout.template ?? layout.font?.color);
  if (followsTheme) layout = { paper_bgcolor: clear, plot_bgcolor: clear, ...layout, font: { ...layout.font, color: ink() } };
  layout.modebar = { bgcolor: clear, color: 'rgba(128,128,128,.6)', activecolor: 'rgb(128,128,128)' };
  const ticked = Object.keys(layout).filter(name => layout[name]?.ticktext).map(name => [name, [...layout[name].range ?? []]]);

  chart.style.height = `${layout.height ?? 450}px`;
  picture.after(chart);
  try {
    const config = { responsive: true, displaylogo: false, typesetMath: false, modeBarButtonsToRemove: ['select2d', 'lasso2d'] };
    await Plotly.newPlot(chart, data, layout, config);
  } catch (error) {
    chart.remove();
    throw error;
  }
  picture.remove();

  // The given ticks fit the first view only, so Plotly chooses its own for any other.
  const fitTicks = () => {
    for (const [name, [from, to]] of ticked) {
      const axis = chart.layout[name];
      const moved = Math.abs(axis.range[0] - from) + Math.abs(axis.range[1] - to) > 0.1 * (to - from);
      if (moved !== (axis.tickmode === 'auto')) Plotly.relayout(chart, { [`${name}.tickmode`]: moved ? 'auto' : 'array' });
    }
  };
  chart.on('plotly_relayout', fitTicks);
  fitTicks();

  if (followsTheme) {
    const retint = () => chart.isConnected && ink() !== chart.layout.font.color && Plotly.relayout(chart, { 'font.color': ink() });
    matchMedia('(prefers-color-scheme: dark)').addEventListener('change', retint);
    new MutationObserver(retint).observe(document.body, { attributes: true });
  }
}

elabDrawPlots();
