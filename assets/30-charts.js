// Draws figures with Plotly in the page's theme. The report uses this script too.
(() => {
  "use strict";
  const fd = (window.fracdash ??= {});

  const CONFIG = {
    displaylogo: false,
    showSendToCloud: false,
    typesetMath: false, // a $ in a label is a dollar
    modeBarButtons: [["zoom2d", "pan2d", "autoScale2d"]],
  };

  const ABOVE = { orientation: "h", xref: "container", x: 0.01, yref: "container", y: 1, yanchor: "top" };
  const BESIDE = { orientation: "v", x: 1, xanchor: "right", yref: "paper" };

  fd.PAPER = { ink: "#1c2430", grid: "#e3e7ed", ground: "#ffffff", size: 12 };
  fd.theme = fd.PAPER;

  function template({ ink, grid, ground, size }) {
    const axis = { gridcolor: grid, zerolinecolor: "#888", zeroline: false, automargin: true };
    Object.assign(axis, { title: { standoff: 6 }, exponentformat: "SI", minexponent: 4 });
    const font = { color: ink, size, family: "system-ui, Arial, sans-serif" };
    return {
      layout: {
        font,
        colorway: [ink],
        paper_bgcolor: ground,
        plot_bgcolor: ground,
        margin: { l: 4.8 * size, r: 1.2 * size, t: 0.7 * size, b: 3.4 * size },
        legend: { ...ABOVE, traceorder: "normal", tracegroupgap: 0, bgcolor: "rgba(0,0,0,0)" },
        hovermode: "x unified",
        hoverlabel: { bgcolor: ground, font, namelength: 40 },
        modebar: { bgcolor: ground, color: "#888", activecolor: ink, orientation: "v" },
        xaxis: axis,
        yaxis: { ...axis, hoverformat: ",.4~r" },
      },
    };
  }

  // The layout for a space. Panels reflow to its width, and rows of panels or bars set its height.
  fd.fitted = (layout, theme, width, height) => {
    const fitted = { ...structuredClone(layout), template: template(theme), width, height };
    if (layout.grid) {
      const panels = Object.keys(layout).filter((key) => key.startsWith("xaxis")).length;
      const columns = Math.max(1, Math.min(layout.grid.columns, Math.floor(width / (19 * theme.size))));
      const rows = Math.ceil(panels / columns);
      fitted.height = Math.max(height, (rows * 19 + 5) * theme.size);
      Object.assign(fitted.grid, { columns, rows, xgap: 0.3, ygap: 0.38 });
      fitted.margin = { t: 2.2 * theme.size };
    }
    if (layout.meta?.longLegend && width > 46 * theme.size) fitted.legend = { ...BESIDE };
    if (layout.meta?.rows) fitted.height = Math.max(height, (1.7 * layout.meta.rows + 6) * theme.size);
    return fitted;
  };

  const figures = new WeakMap();
  fd.figureIn = (holder) => figures.get(holder);

  fd.draw = (holder, figure) => {
    if (!figures.has(holder)) resizes.observe(holder);
    figures.set(holder, figure);
    if (!holder.clientWidth) return null; // hidden, and drawn when it gets a size
    const plot = holder.firstChild ?? holder.appendChild(document.createElement("div"));
    const least = parseFloat(getComputedStyle(holder).minHeight);
    const layout = fd.fitted(figure.layout, fd.theme, holder.clientWidth, Math.floor(least));
    // Plotly writes into the traces that it is given, such as which are hidden.
    return Plotly.react(plot, figure.data.map((trace) => ({ ...trace })), layout, CONFIG);
  };

  // Moves the lines and leaves the axes and the legend, in under half the time of a redraw.
  // False if it cannot, as when more than the lines' heights has changed.
  fd.moveLines = async (holder, figure) => {
    const outline = ({ data, layout }) => JSON.stringify([layout, data.map(({ uid, y }) => [uid, y.length])]);
    if (!holder.firstChild || outline(figure) !== outline(figures.get(holder))) return false;
    const plot = holder.firstChild;
    const traces = [...figure.data.keys()].filter((i) => figure.data[i].y.some((y, k) => y !== plot.data[i].y[k]));
    if (!traces.length) return true;
    // Copies, or the next redraw would take these arrays for drawn, and keep the old axes.
    const data = traces.map((i) => ({ y: [...figure.data[i].y] }));
    const atOnce = { mode: "immediate", transition: { duration: 0 }, frame: { duration: 0, redraw: false } };
    return Plotly.animate(plot, { data, traces }, atOnce).then(() => true, () => false);
  };

  const resizes = new ResizeObserver((entries) => {
    for (const { target } of entries) {
      const drawn = target.firstChild?.layout;
      const least = Math.floor(parseFloat(getComputedStyle(target).minHeight));
      const isSame = drawn?.width === target.clientWidth && drawn?.height >= least;
      if (!target.isConnected) {
        resizes.unobserve(target);
        if (target.firstChild) Plotly.purge(target.firstChild);
      } else if (!isSame) requestAnimationFrame(() => fd.draw(target, figures.get(target)));
    }
  });

  fd.redrawAll = () => {
    for (const holder of document.querySelectorAll(".chart")) {
      if (figures.has(holder)) fd.draw(holder, figures.get(holder));
    }
  };

  const sources = new WeakMap();
  fd.drawDeclared = () => {
    for (const holder of document.querySelectorAll("[data-figure]")) {
      if (sources.get(holder) === holder.dataset.figure) continue;
      sources.set(holder, holder.dataset.figure);
      fd.draw(holder, JSON.parse(holder.dataset.figure));
    }
  };
})();
