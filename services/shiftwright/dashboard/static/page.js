// Pages work without this script. It fetches the same pages in the background, as these attributes ask:
//   main[data-live]     refresh while work goes on     a[data-swap], form[data-auto]   go there in place
//   a[data-panel]       open it in the side panel      form[data-preview]              recount the sweep
//   input[data-read]    read the file into the editor as soon as it is chosen

import { prepareGrids } from "./grid.js";
import { morph } from "./morph.js";

const main = document.querySelector("main");
const panel = document.querySelector("#panel");
const latest = new Map();

// Resolves to null if a later request on the same channel has overtaken this one.
async function fetchPage(channel, url, options) {
  const ticket = Symbol();
  latest.set(channel, ticket);
  const response = await fetch(url, { headers: { Accept: "text/html" }, ...options });
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  if (latest.get(channel) !== ticket) return null;
  if (!response.redirected) return { page, status: response.status };
  location.reload(); // the session has ended
  return null;
}

async function refresh() {
  const stale = document.querySelector("#stale");
  try {
    const answer = await fetchPage("main", location.href);
    if (!answer) return;
    stale.hidden = answer.status < 500;
    if (stale.hidden) morph(main, answer.page.querySelector("main"));
    prepareGrids();
  } catch {
    stale.hidden = false;
  }
}

// Short polls hold none of the server's threads, and a page that is costly to draw is asked for less often.
async function keepFresh() {
  const started = performance.now();
  if (main.hasAttribute("data-live") && !document.hidden) await refresh();
  setTimeout(keepFresh, Math.min(Math.max(1000, 5 * (performance.now() - started)), 10000));
}

async function goTo(url) {
  history.replaceState(null, "", url);
  document.body.ariaBusy = "true";
  await refresh();
  document.body.ariaBusy = null;
  if (location.hash) document.getElementById(location.hash.slice(1))?.scrollIntoView({ block: "nearest" });
}

async function openPanel(url) {
  const content = panel.querySelector("div");
  content.textContent = "Working it out…";
  panel.showModal();
  try {
    const answer = await fetchPage("panel", url);
    if (answer) content.replaceChildren(...answer.page.querySelector("main").childNodes);
  } catch {
    content.textContent = "The service does not answer.";
  }
}

async function preview(form) {
  const typed = [...new FormData(form)].filter(([, value]) => typeof value === "string");
  const options = { method: "POST", body: new URLSearchParams(typed) };
  const answer = await fetchPage("preview", form.dataset.preview, options).catch(() => null);
  if (answer?.status === 200) morph(document.querySelector("#sweep"), answer.page.querySelector("#sweep"));
}

function showInEditor({ line, column, length }) {
  const editor = document.querySelector("#text");
  const above = editor.value.split("\n").slice(0, line - 1);
  const start = above.reduce((sum, text) => sum + text.length + 1, Number(column));
  editor.focus();
  editor.setSelectionRange(start, start + Number(length));
  editor.scrollTop = above.length * parseFloat(getComputedStyle(editor).lineHeight) - editor.clientHeight / 2;
}

function addressOf(form) {
  return `${location.pathname}?${new URLSearchParams(new FormData(form))}`;
}

document.addEventListener("click", (event) => {
  for (const menu of document.querySelectorAll(".menu[open]")) {
    if (!menu.contains(event.target) || event.target.matches("a")) menu.open = false;
  }
  if (event.target === panel && event.offsetX < 0) panel.close();
  if (event.target.matches("[data-print]")) print();
  const link = event.target.closest("a[data-swap], a[data-panel], a[data-line]");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  if ("line" in link.dataset) showInEditor(link.dataset);
  else ("panel" in link.dataset ? openPanel : goTo)(link.getAttribute("href"));
});

let typing;
document.addEventListener("input", ({ target }) => {
  const form = target.form;
  clearTimeout(typing);
  if (form?.matches("[data-auto]:valid")) typing = setTimeout(() => goTo(addressOf(form)), 200);
  else if (target.matches("[data-read]") && target.value) form.requestSubmit(form.querySelector("[value=check]"));
  else if (form?.matches("[data-preview]")) typing = setTimeout(() => preview(form), 250);
});

document.addEventListener("submit", (event) => {
  const form = event.target;
  if (form.matches("[data-auto]")) {
    event.preventDefault();
    goTo(addressOf(form));
  } else if (form.ariaBusy || (form.dataset.confirm && !confirm(form.dataset.confirm))) {
    event.preventDefault();
  } else if (form.getAttribute("method") === "post") {
    form.ariaBusy = "true"; // a double click must not start the work twice
    setTimeout(() => (form.ariaBusy = null), 5000);
  }
});

prepareGrids();
setTimeout(keepFresh, 500);
