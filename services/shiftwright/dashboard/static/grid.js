// A grid is one stop for the Tab key; the arrow keys move among its links.

const STEPS = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] };

export function prepareGrids() {
  for (const grid of document.querySelectorAll("[data-grid]")) {
    const links = [...grid.querySelectorAll("a[href]")];
    const stop = links.includes(document.activeElement) ? document.activeElement : links[0];
    for (const link of links) link.tabIndex = link === stop ? 0 : -1;
  }
}

document.addEventListener("keydown", (event) => {
  const grid = event.target.closest("[data-grid]");
  if (!grid || !STEPS[event.key] || event.altKey || event.metaKey) return;
  event.preventDefault();
  const next = neighbour(grid, event.target, ...STEPS[event.key]);
  if (!next) return;
  event.target.tabIndex = -1;
  next.tabIndex = 0;
  next.focus();
});

function neighbour(grid, link, down, right) {
  const cell = link.closest("td, th");
  const row = cell.parentElement;
  if (right) {
    const links = [...row.querySelectorAll("a[href]")];
    return links[links.indexOf(link) + right];
  }
  for (let index = row.rowIndex + down; grid.rows[index]; index += down) {
    const found = grid.rows[index].cells[cell.cellIndex]?.querySelector("a[href]");
    if (found) return found;
  }
}
