// The theme, presentation mode, and the header's menus.
(() => {
  "use strict";
  const fd = window.fracdash;
  const root = document.documentElement;

  // A browser may forbid storage. The choice then lasts until the page is closed.
  function remembered(key, value) {
    try {
      if (value) localStorage.setItem(`fracdash-${key}`, value);
      return localStorage.getItem(`fracdash-${key}`);
    } catch {
      return null;
    }
  }

  function restyleCharts() {
    const style = getComputedStyle(root);
    const [ink, grid, ground] = ["--ink", "--line", "--card"].map((name) => style.getPropertyValue(name).trim());
    fd.theme = { ink, grid, ground, size: Math.round(0.85 * parseFloat(style.fontSize)) };
    fd.redrawAll();
  }

  const prefersDark = matchMedia("(prefers-color-scheme: dark)").matches;
  root.dataset.theme = remembered("theme") ?? (prefersDark ? "dark" : "light");
  restyleCharts();
  addEventListener("resize", () => requestAnimationFrame(fd.redrawAll));

  fd.actions.theme = () => {
    remembered("theme", (root.dataset.theme = root.dataset.theme === "dark" ? "light" : "dark"));
    restyleCharts();
  };

  fd.actions.present = (_, button) => {
    button.ariaPressed = String(root.classList.toggle("presenting"));
    restyleCharts();
  };

  function closeMenus(except) {
    for (const menu of document.querySelectorAll(".menu[open]")) menu.open = menu === except;
  }
  document.addEventListener("click", ({ target }) => {
    closeMenus(target.closest("[data-action]") ? null : target.closest(".menu"));
  });
  document.addEventListener("change", () => closeMenus());
  document.addEventListener("keydown", ({ key, target }) => {
    if (key !== "Escape") return;
    target.closest(".menu")?.firstChild.focus();
    closeMenus();
  });
})();
