// Shows one view, and asks Dash for its body (and the sidebar's) whenever what it shows changes.
(() => {
  "use strict";
  const fd = window.fracdash;
  const { state } = fd;
  const channels = {};
  let [isReady, isDragging, target] = [false, false, null];

  // During a drag there is one request at a time, or Dash would drop every answer.
  function ask(name, request) {
    const channel = (channels[name] ??= { number: 0 });
    const body = fd.byId(`${name}-body`);
    const wanted = JSON.stringify(request);
    const isWaiting = () => Number(body.dataset.answers ?? 0) < channel.number;
    if (wanted !== channel.sent && !(isDragging && isWaiting())) {
      channel.sent = wanted;
      const data = { ...JSON.parse(wanted), number: ++channel.number };
      window.dash_clientside.set_props(`${name}-request`, { data });
    }
    body.parentNode.classList.toggle("busy", isWaiting());
    return !isWaiting();
  }

  function update() {
    if (!isReady || !state.scenario) return;
    const { scenario, view } = state;
    ask("sidebar", {
      model: scenario.model,
      usual: fd.baseline.set,
      interventions: scenario.interventions.length,
      hasData: Boolean(scenario.data),
    });
    for (const tab of document.querySelectorAll("[data-tab]")) {
      tab.ariaCurrent = tab.dataset.tab === view ? "page" : null;
      fd.byId(`${tab.dataset.tab}-view`).classList.toggle("shown", tab.dataset.tab === view);
    }
    const { follows } = fd.byId(`${view}-view`).dataset;
    if (!fd.byId(`${view}-body`) || (isDragging && follows !== "drag")) return;
    const subject = follows === "never" ? (channels[view]?.scenario ?? structuredClone(scenario)) : scenario;
    const isAnswered = ask(view, { scenario: subject, options: state.options[view], local: state.local[view] });
    channels[view].scenario = subject;
    if (isAnswered && target) {
      const id = target;
      target = null;
      fd.plotlyLoaded.then(() => setTimeout(() => fd.byId(id)?.scrollIntoView(), 300));
    }
  }

  fd.bringIntoView = (id) => {
    fd.byId("main").scrollTop = 0;
    target = id;
    update();
  };
  fd.actions.show = (view) => {
    fd.set(["view"], view);
    fd.bringIntoView(null);
  };
  fd.actions.skip = () => fd.byId("main").focus();

  // Not at once: the page is in place a moment before Dash listens to it.
  fd.on("ready", () => setTimeout(() => update((isReady = true))));
  fd.on("refused", ({ output, error }) => {
    const name = output.match(/(\w+)-body/)?.[1];
    if (!name) return;
    fd.complain(`This view could not be brought up to date. ${error}`);
    fd.byId(`${name}-body`).dataset.answers = channels[name].number;
  });
  fd.on("rendered", update);
  fd.on("change", ({ dragging }) => update((isDragging = dragging)));
})();
