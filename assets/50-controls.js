// The buttons of the sidebar and of Explore: interventions, data, pinned runs and the sweep.
(() => {
  "use strict";
  const fd = window.fracdash;
  const { state, actions } = fd;

  actions.remove = (path) => fd.set(path, undefined);

  actions.addIntervention = (parameter) => {
    const { interventions, days } = state.scenario;
    interventions.push({ parameter, day: Math.floor(days / 4), end: null, factor: 0.7 });
    fd.changed();
  };

  actions.chooseSeries = (series) =>
    fd.amend({ data: series ? { series, fraction: "peak" } : null }, series ? "The series is chosen, and the model is scaled to its peak." : "The data are removed.");

  const amendData = (changes) => fd.amend({ data: { ...state.scenario.data, ...changes } });
  actions.matchPeaks = () => amendData({ fraction: "peak" });
  actions.chooseStart = (start) => amendData({ start });
  actions.convert = (convert) => amendData({ convert: convert || null, quantity: "" });

  const PINS = ["options", "explore", "pins"];

  actions.pin = (most) => {
    const pins = fd.get(PINS) ?? [];
    if (pins.length >= most) return fd.complain(`Up to ${most} runs can be pinned. Remove one first.`);
    const { operator, order } = state.scenario;
    const wanted = (state.local.pinName ?? `${operator.toUpperCase()} ${order}`).trim().slice(0, 34);
    let name = wanted;
    for (let n = 2; pins.some((pin) => pin.name === name); n++) name = `${wanted} (${n})`;
    delete state.local.pinName;
    fd.set(PINS, [...pins, { name, scenario: structuredClone({ ...state.scenario, data: null }) }]);
  };

  let listed = "[]";
  function listPins() {
    const names = (fd.get(PINS) ?? []).map((pin) => pin.name);
    if (!fd.byId("pins") || JSON.stringify(names) === listed) return;
    listed = JSON.stringify(names);
    const chips = names.map((name, i) =>
      fd.make("button", { ariaLabel: `Unpin ${name}`, onclick: () => actions.remove([...PINS, i]) }, `${name} ×`),
    );
    fd.byId("pins").replaceChildren(...(names.length ? ["Pinned:", ...chips] : []));
  }
  fd.on("change", listPins);
  fd.on("ready", listPins);

  // The order runs from 1 down to LOWEST and back, until the user stops it or sets it.
  const [LOWEST, SECONDS_EACH_WAY] = [0.5, 6];
  let sweep = null;

  actions.play = (_, button) => {
    const label = button.textContent;
    if (sweep) return sweep.stop();
    const started = performance.now();
    let order = state.scenario.order;
    const timer = setInterval(() => {
      if (state.scenario.order !== order) return sweep.stop();
      const phase = ((performance.now() - started) / 1000 / SECONDS_EACH_WAY) % 2;
      order = Math.round(200 * (LOWEST + (1 - LOWEST) * Math.abs(1 - phase))) / 200;
      fd.set(["scenario", "order"], order, true);
    }, 40);
    button.firstChild.data = "■ Stop the sweep";
    sweep = {
      stop() {
        clearInterval(timer);
        [sweep, button.firstChild.data] = [null, label];
        fd.changed();
      },
    };
  };
})();
