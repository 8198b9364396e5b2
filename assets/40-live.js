// Keeps Explore live during a drag. A Dash callback cannot: it drops every answer that a newer
// value has overtaken. Here a few requests are in flight at once, and the newest answer wins.
(() => {
  "use strict";
  const fd = window.fracdash;
  const { state } = fd;
  const MOST_IN_FLIGHT = 3;
  const LEAST_GAP_MS = 45;
  // During a drag the compartments' lines move at every answer, and the line over the data at every
  // third. Whole redraws, which also fit the axes, take turns within a share of the time.
  const MOVES = [["trajectories", "overlay"], ["trajectories"], ["trajectories"]];
  const TURNS = ["trajectories", "eigenvalues", "overlay", "trajectories", "reproduction", "overlay"];
  const SHARE_FOR_TURNS = 0.18;

  // Loaded apart from Dash's scripts, so that the page and the first answer need not wait for it.
  fd.plotlyLoaded = new Promise((onload) => {
    document.head.append(fd.make("script", { src: fd.byId("plotly-source").href, onload }));
  });
  const canDraw = Promise.all([fd.plotlyLoaded, fd.whenReady]);
  canDraw.then(() => (fd.on("rendered", fd.drawDeclared), fd.drawDeclared()));

  let [sent, shown, inFlight, sentAt, lastSent] = [0, 0, 0, 0, null];
  let [isDragging, timer] = [false, null];

  function pump() {
    if (!state.scenario || state.view !== "explore" || timer) return;
    const scene = { scenario: state.scenario, options: { explore: state.options.explore ?? {} } };
    const wanted = JSON.stringify(scene);
    fd.byId("explore-view")?.classList.toggle("busy", shown < sent || wanted !== lastSent);
    if (wanted === lastSent || inFlight >= MOST_IN_FLIGHT) return;
    const number = ++sent;
    [lastSent, sentAt] = [wanted, performance.now()];
    inFlight++;
    timer = setTimeout(() => ((timer = null), pump()), LEAST_GAP_MS);
    fd.post("ui/frame", scene).then(async (frame) => {
      await canDraw;
      inFlight--;
      if (number > shown) {
        shown = number;
        fd.byId("explore-view").classList.remove("busy");
        show(frame);
      }
      pump();
    });
  }

  const write = (id, text) => fd.byId(id).textContent !== text && (fd.byId(id).textContent = text);
  let undrawn = {};

  function show({ tiles = {}, figures = {}, captions = {}, notes = [], error, remedy }) {
    for (const tile of document.querySelectorAll("#explore-view .tile")) {
      const name = tile.id.replace(/-tile$/, "");
      const { label = fd.byId(`${name}-label`).textContent, value = "–", meaning = "" } = tiles[name] ?? {};
      tile.hidden = !tiles[name] && (!error || tile.hidden || !label);
      write(`${name}-label`, label), write(name, value), write(`${name}-meaning`, meaning);
    }
    for (const holder of document.querySelectorAll("#explore-view .chart")) {
      holder.parentNode.classList.toggle("stale", !figures[holder.id]);
      if (fd.byId(`${holder.id}-caption`)) write(`${holder.id}-caption`, captions[holder.id] ?? "");
    }
    const items = notes.map(({ text, kind }) => fd.make("li", { className: kind }, text));
    fd.byId("explore-notes").replaceChildren(...items);
    const mend = () => fd.set(["scenario"], { ...state.scenario, ...remedy });
    const label = remedy?.method ? "Use the default method" : "Use the automatic step";
    fd.showProblem("explore-problem", error, ...(remedy ? [fd.make("button", { onclick: mend }, label)] : []));
    undrawn = { ...figures };
    scheduleDrawing();
  }

  let [turn, nextTurnAt, isScheduled, moves, moved] = [0, 0, false, 0, null];

  function scheduleDrawing() {
    if (isScheduled || !Object.keys(undrawn).length) return;
    isScheduled = true;
    requestAnimationFrame(() => drawNext().finally(() => ((isScheduled = false), scheduleDrawing())));
  }

  async function drawNext() {
    const started = performance.now();
    // A thumb that is held still gets every chart, as does one that is released.
    if (!isDragging || started - sentAt > 250) return [...MOVES[0], ...Object.keys(undrawn)].forEach(drawOne);
    if (started > nextTurnAt) {
      drawOne(TURNS[turn++ % TURNS.length]);
      nextTurnAt = started + (performance.now() - started) / SHARE_FOR_TURNS;
    }
    if (moved === undrawn) return;
    moved = undrawn;
    const move = async (id) => (await fd.moveLines(fd.byId(id), undrawn[id])) || drawOne(id);
    await Promise.all(MOVES[moves++ % MOVES.length].filter((id) => undrawn[id]).map(move));
  }

  function drawOne(id) {
    if (undrawn[id]) fd.draw(fd.byId(id), undrawn[id]);
    delete undrawn[id];
  }

  fd.on("change", ({ dragging }) => {
    isDragging = dragging;
    pump();
  });
})();
