// Bring part of the page up to date in place, so that focus, scrolling and half-typed text survive.

export function morph(old, fresh) {
  if (old.nodeType !== Node.ELEMENT_NODE) {
    if (old.nodeValue !== fresh.nodeValue) old.nodeValue = fresh.nodeValue;
    return;
  }
  if (old.isEqualNode(fresh)) return;
  copyAttributes(old, fresh);
  const chosen = fresh.matches("[data-auto] select") && old !== document.activeElement && fresh.value;
  morphChildren(old, fresh);
  if (chosen !== false) old.value = chosen;
}

function copyAttributes(old, fresh) {
  for (const { name } of [...old.attributes]) {
    if (name !== "open" && !fresh.hasAttribute(name)) old.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) {
    if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  }
}

// An element with an id is only ever matched with itself: a row's button never comes to mean another row.
function morphChildren(old, fresh) {
  const wanted = [...fresh.childNodes];
  const wantedIds = new Set(wanted.map(idOf));
  const kept = new Map();
  for (const child of [...old.children].filter(idOf)) {
    if (wantedIds.has(idOf(child))) kept.set(idOf(child), child);
    else child.remove();
  }
  let current = old.firstChild;
  for (const node of wanted) {
    const twin = kept.get(idOf(node));
    while (twin?.parentNode && current && current !== twin) current = removed(current);
    if (current?.nodeName === node.nodeName && idOf(current) === idOf(node)) {
      morph(current, node);
      current = current.nextSibling;
    } else {
      old.insertBefore(node, current);
    }
  }
  while (current) current = removed(current);
}

function removed(node) {
  const next = node.nextSibling;
  node.remove();
  return next;
}

function idOf(node) {
  return node.getAttribute?.("id") ?? "";
}
