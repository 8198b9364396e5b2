// The browser's state: the only copy of what the user has entered. The server keeps none.
// Dash loads these scripts in the order of their names, and they share `window.fracdash`.
(() => {
  "use strict";
  const fd = (window.fracdash = { actions: {} });

  // The first three make a scene, which goes into the address. `local` stays in this page.
  const state = { scenario: null, view: "explore", options: {}, local: {} };
  fd.state = state;
  fd.baseline = null; // the scenario that Reset returns to
  fd.scene = () => ({ scenario: state.scenario, view: state.view, options: state.options });

  const listeners = {};
  fd.on = (event, listener) => (listeners[event] ??= []).push(listener);
  fd.emit = (event, detail) => listeners[event]?.forEach((listener) => listener(detail));

  fd.get = (path, root = state) => path.reduce((part, key) => part?.[key], root);

  // `undefined` removes the entry. `dragging` says that more values are on their way.
  fd.put = (path, value) => {
    const owner = path.slice(0, -1).reduce((part, key) => (part[key] ??= {}), state);
    if (value !== undefined) owner[path.at(-1)] = value;
    else if (Array.isArray(owner)) owner.splice(path.at(-1), 1);
    else delete owner[path.at(-1)];
  };
  fd.changed = (dragging = false) => fd.emit("change", { dragging });
  fd.set = (path, value, dragging = false) => {
    fd.put(path, value);
    fd.changed(dragging);
  };

  // A new element. Children that are strings become text, so nothing is ever read as markup.
  fd.make = (tag, properties = {}, ...children) => {
    const element = Object.assign(document.createElement(tag), properties);
    element.append(...children.filter((child) => child != null && child !== false));
    return element;
  };
  fd.byId = (id) => document.getElementById(id);
  fd.limits = () => JSON.parse(fd.byId("app").dataset.limits);

  fd.download = (name, blob) => {
    const link = fd.make("a", { href: URL.createObjectURL(blob), download: name });
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  };

  // "rendered" tells the other scripts that Dash has changed the page; the first time, "ready".
  let isReady = false;
  new MutationObserver((records) => {
    if (records.every((record) => record.target.closest?.(".chart > *, .tile, .notes"))) return;
    if (!fd.byId("app")) return;
    fd.emit("rendered");
    if (!isReady) fd.emit("ready", (isReady = true));
  }).observe(document.body, {
    subtree: true,
    childList: true,
    attributeFilter: ["data-field", "data-figure", "data-answers"],
  });
  fd.whenReady = new Promise((resolve) => fd.on("ready", resolve));

  document.addEventListener("click", (event) => {
    const button = event.target.closest("[data-action]");
    const { action, argument } = button?.dataset ?? {};
    if (action) fd.actions[action](argument === undefined ? undefined : JSON.parse(argument), button);
  });
})();
