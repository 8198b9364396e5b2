// Opening a scene (a preset, a link, a file, a lesson), undoing that, and keeping the address.
(() => {
  "use strict";
  const fd = window.fracdash;
  const { state, actions } = fd;

  function adopt(scene, baseline) {
    Object.assign(state, scene);
    fd.baseline = baseline;
    fd.changed();
  }

  function offerUndo(text, seconds = 12) {
    if (!state.scenario) return;
    const [scene, baseline] = structuredClone([fd.scene(), fd.baseline]);
    const { draft } = state.local;
    const undo = () => (fd.put(["local", "draft"], draft), adopt(scene, baseline));
    fd.say("opened", text, { buttons: { Undo: undo }, seconds });
  }

  // The server fills the scene in. If it refuses, all stays as it was, and this gives its reason.
  let newest = 0;
  fd.open = async (request, { keep = [], say, seconds } = {}) => {
    const mine = ++newest;
    document.documentElement.classList.add("opening");
    const { scene, baseline, error } = await fd.post("ui/open", request);
    if (mine !== newest) return null;
    document.documentElement.classList.remove("opening");
    if (error) return (fd.changed(), error);
    fd.unsay("problem");
    if (say) offerUndo(say, seconds);
    if (!keep.includes("draft")) delete state.local.draft;
    for (const part of keep) if (part in scene) scene[part] = state[part];
    adopt(scene, keep.includes("baseline") ? { ...fd.baseline, data: scene.scenario.data } : baseline);
    return null;
  };
  const openOrComplain = async (request, how) => {
    const error = await fd.open(request, how);
    if (error) fd.complain(error);
    return !error;
  };

  // Changes to the scenario that need the server to fill in the rest.
  fd.amend = (changes, say) =>
    openOrComplain(
      { scene: { scenario: { ...state.scenario, ...changes } } },
      { keep: ["view", "options", "baseline", "draft"], say },
    );

  actions.openPreset = (preset) => {
    const { scenario, options, local } = state;
    const isUntouched = scenario?.origin && JSON.stringify(scenario) === JSON.stringify(fd.baseline);
    const losesWork = !isUntouched || Object.keys(options).length || local.draft;
    const say = losesWork && "The preset has replaced your changes.";
    if (!say) fd.unsay("opened");
    openOrComplain({ scene: { scenario: { preset } } }, { keep: ["view"], say });
  };

  actions.experiment = async ({ title, task, focus, run, ...scene }) => {
    const how = task ? { say: `Try: ${task}`, seconds: 0 } : { say: `Opened: ${title}.` };
    if (!(await openOrComplain({ scene }, how))) return;
    fd.bringIntoView(focus);
    if (run) actions[run]();
  };

  // A model or scenario file, as text. The server decodes it, as it does for the commands.
  fd.textOf = async (file) => {
    const { requestMb } = fd.limits();
    if (file.size <= requestMb * 1e6) return fd.post("ui/text", file);
    return { error: `A model or scenario file may have ${requestMb} MB. Data go in the Data view.` };
  };

  actions.openFile = async (file) => {
    const { text, error } = await fd.textOf(file);
    if (error) fd.complain(error);
    else openOrComplain({ file: text }, { keep: ["view"], say: `Opened ${file.name}.` });
  };

  actions.replace = (scenario) => fd.set(["scenario"], scenario);

  actions.reset = () => {
    offerUndo("All is back as it opened.");
    const { data } = state.scenario;
    const isSameSeries = JSON.stringify(data?.series) === JSON.stringify(fd.baseline.data?.series);
    actions.replace({ ...structuredClone(fd.baseline), ...(isSameSeries ? {} : { data }) });
  };

  // The address is in the fragment, which a browser never sends to a server.
  let written = null;
  let writing = Promise.resolve({});
  let isQueued = false;
  function writeAddress() {
    if (isQueued) return writing;
    isQueued = true;
    return (writing = writing.then(async () => {
      isQueued = false;
      const answer = await fd.post("ui/link", fd.scene());
      if (answer.fragment) history.replaceState(null, "", (written = `#${answer.fragment}`));
      return answer;
    }));
  }
  fd.on("change", ({ dragging }) => state.scenario && !dragging && writeAddress());

  actions.copyLink = async () => {
    const { error } = await writing;
    if (error) return fd.complain(`There is no link until this is mended. ${error}`);
    const link = location.origin + location.pathname + written;
    const hasUpload = typeof state.scenario.data?.series === "object";
    const contents = hasUpload ? " It contains your series: whoever has it can read those data." : "";
    const copy = async () => {
      // There is no clipboard on a plain http address other than localhost.
      const isCopied = await navigator.clipboard?.writeText(link).then(() => true, () => false);
      const box = fd.make("input", { value: link, readOnly: true, ariaLabel: "The link" });
      box.onfocus = () => box.select();
      fd.say("link", `${isCopied ? "Link copied." : "Copy this link."}${contents}`, { extra: box });
    };
    if (link.length <= fd.limits().linkCharacters) return copy();
    const size = link.length.toLocaleString("en");
    fd.say("link", `This link has ${size} characters, which mail and chat may cut.${contents}`, {
      buttons: { "Save the file instead": () => actions.export("scenario"), "Copy anyway": copy },
    });
  };

  actions.export = async (kind) => {
    fd.say("export", "Preparing the file…");
    const fit = kind === "report" ? state.local.fit?.result : undefined;
    const { name, content, error } = await fd.post("ui/export", { kind, fit, scenario: state.scenario });
    fd.unsay("export");
    if (error) fd.complain(error);
    else fd.download(name, new Blob([content]));
  };

  async function openAddress() {
    if (location.hash === written) return;
    const link = location.hash.slice(1);
    const error = await fd.open(link ? { link } : {}, { say: "Link opened." });
    if (!error) return;
    const buttons = state.scenario ? {} : { "Open the usual scenario": () => openOrComplain({}) };
    fd.say("problem", error, { kind: "problem", buttons });
  }
  addEventListener("hashchange", openAddress);
  addEventListener("DOMContentLoaded", openAddress);
})();
