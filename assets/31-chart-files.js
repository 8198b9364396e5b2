// Saves a chart as SVG or PNG, on white and with its zoom, or its numbers as CSV.
(() => {
  "use strict";
  const fd = window.fracdash;
  const PRINT_SCALE = 3;

  const blobOf = (address) => {
    const [head, body] = [address.slice(0, address.indexOf(",")), address.slice(address.indexOf(",") + 1)];
    if (!head.endsWith("base64")) return new Blob([decodeURIComponent(body)]);
    return new Blob([Uint8Array.from(atob(body), (character) => character.charCodeAt(0))]);
  };

  async function picture(plot, format) {
    const layout = fd.fitted(plot.layout, { ...fd.PAPER, size: 14 }, plot.layout.grid ? 1200 : 900, 500);
    const size = { width: layout.width, height: layout.height, scale: format === "png" ? PRINT_SCALE : 1 };
    const figure = { data: plot.data, layout, config: { typesetMath: false } };
    return blobOf(await Plotly.toImage(figure, { format, ...size }));
  }

  async function diagram(shown, format) {
    const light = (await blobOf(shown.src).text()).replace(/@media.*/, "");
    const svg = new Blob([light], { type: "image/svg+xml" });
    if (format === "svg") return svg;
    const image = fd.make("img", { src: URL.createObjectURL(svg) });
    await image.decode();
    const [width, height] = [image.width * PRINT_SCALE, image.height * PRINT_SCALE];
    const canvas = fd.make("canvas", { width, height });
    const pen = Object.assign(canvas.getContext("2d"), { fillStyle: "white" });
    pen.fillRect(0, 0, width, height);
    pen.drawImage(image, 0, 0, width, height);
    URL.revokeObjectURL(image.src);
    return new Promise((resolve) => canvas.toBlob(resolve));
  }

  function cell(value) {
    if (typeof value !== "string") return value ?? "";
    const text = value.replaceAll("&lt;", "<").replaceAll("&gt;", ">").replaceAll("&amp;", "&");
    // A spreadsheet would run a text that begins like a formula.
    const safe = /^\s*[=+\-@]/.test(text) ? `'${text}` : text;
    return /[",\r\n;]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
  }

  function xAt({ x, x0 = 0, dx = 1 }, i) {
    if (x) return x[i];
    return typeof x0 === "string" ? new Date(Date.parse(x0) + i * dx).toISOString().slice(0, 10) : x0 + i * dx;
  }

  // A row for each point, since the traces need not share their x.
  function numbers({ data, layout }) {
    const [hasPanels, isMap] = [Boolean(layout.grid), data.some((trace) => trace.z)];
    const titles = [layout.xaxis.title.text, (!hasPanels && !layout.yaxis2 && layout.yaxis.title?.text) || "value"];
    const rows = data.flatMap((trace) => {
      const lead = hasPanels ? [trace.meta, trace.name] : [trace.name];
      if (trace.type === "contour") return [];
      if (trace.z) return trace.z.flatMap((row, j) => row.map((z, i) => [...lead, trace.x[i], trace.y[j], z]));
      return trace.y.map((y, i) => [...lead, xAt(trace, i), y, ...(isMap ? [""] : [])]);
    });
    const isBars = data[0]?.orientation === "h";
    const header = [...(hasPanels ? ["panel"] : []), "series", titles[0], isBars ? "input" : titles[1]];
    const lines = [[...header, ...(isMap ? ["value"] : [])], ...rows].map((row) => row.map(cell).join(","));
    return new Blob([lines.join("\n"), "\n"]);
  }

  fd.actions.saveChart = async (format, button) => {
    const holder = button.closest(".card").querySelector(".chart, .diagram");
    const [drawn, figure] = [holder.firstChild, fd.figureIn(holder)];
    if (!drawn || holder.closest(".stale")) {
      return fd.complain("This chart does not show the present values, so it is not saved.");
    }
    const make = !figure ? diagram(drawn, format) : format === "csv" ? numbers(figure) : picture(drawn, format);
    fd.download(`fracdash-${holder.id}.${format}`, await make);
  };
})();
