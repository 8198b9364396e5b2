// Starts and cancels a fit, shows its progress, and notices when its process has died.
(() => {
  "use strict";
  const fd = window.fracdash;
  const { state, actions } = fd;
  const SILENT_SECONDS = 12; // a live job reports twice a second
  const WAITING_SECONDS = 120;
  const STOPPED = "The fit stopped before it finished, as its worker was shut down or lost. Run it again.";

  let [job, number] = [null, 0];
  const tell = (store, data) => window.dash_clientside.set_props(`fit-${store}`, { data });

  function display(text, share) {
    document.documentElement.classList.toggle("fitting", Boolean(job));
    fd.byId("job-text").textContent = text ?? "";
    if (share) fd.byId("job-bar").value = share;
    else fd.byId("job-bar").removeAttribute("value");
  }

  // An earlier result stays, unless a new one takes its place.
  function finish(outcome) {
    clearInterval(job.watch);
    job = null;
    display();
    fd.set(["local", "fit"], { result: state.local.fit?.result, ...outcome });
    if (state.view !== "fit") {
      const text = outcome.error ?? "The fit is ready.";
      fd.say("fit", text, { buttons: { "Show it": () => actions.show("fit") } });
    } else if (outcome.result) fd.bringIntoView("fit-outcome");
  }

  function abandon(error) {
    tell("cancel", number);
    finish({ error });
  }

  function watch() {
    if (fd.isOffline || document.hidden) return;
    job.silence++;
    if (job.hasStarted && job.silence > SILENT_SECONDS) abandon(STOPPED);
    else if (job.silence > WAITING_SECONDS) abandon("No worker took this fit. Try again, or tell whoever runs this server.");
    else if (!job.hasStarted && job.silence > 2) display(`Waiting for a free worker (${job.silence} s)`);
  }

  function start(memory) {
    if (job) clearInterval(job.watch); // Dash ends the job that this one replaces
    job = { silence: 0, hasStarted: false, watch: setInterval(watch, 1000) };
    display("Starting");
    fd.set(["local", "fit"], { result: state.local.fit?.result });
    const options = { ...state.options.fit, memory };
    tell("job", structuredClone({ number: ++number, scenario: state.scenario, options }));
  }

  fd.on("refused", ({ output, error }) => job && output.includes("fit-result") && abandon(error));

  actions.fit = () => start(false);
  actions.memory = () => start(true);
  actions.cancelJob = () => job && abandon("The fit was cancelled.");

  (window.dash_clientside ??= {}).job = {
    progress(report) {
      if (!job || report?.number !== number) return;
      Object.assign(job, { silence: 0, hasStarted: true });
      display(report.text, report.share);
    },
    result({ number: answered, ...outcome }) {
      if (job && answered === number) finish(outcome);
    },
  };
})();
