// Paste this into the browser's console, on a page with sliders. For each set of them it makes 100 moves, and gives the milliseconds
// from a move until the frame that shows it has been drawn.
(async () => {
  const MOVES = 100;
  const drawn = () => new Promise(done => requestAnimationFrame(() => setTimeout(done)));
  const table = [];
  for (const holder of document.querySelectorAll('.elab-explore')) {
    const sliders = [...holder.querySelectorAll('input')];
    const times = [];
    holder.scrollIntoView();
    for (let move = 0; move < MOVES; move++) {
      const slider = sliders[move % sliders.length];
      slider.value = move * 11 % (Number(slider.max) + 1);
      const start = performance.now();
      slider.dispatchEvent(new Event('input', { bubbles: true }));
      await drawn();
      times.push(Math.round(performance.now() - start));
    }
    times.sort((a, b) => a - b);
    table.push({ sliders: sliders.length, median: times[MOVES / 2], slowest: times[MOVES - 1] });
  }
  console.table(table);
  return table;
})();
