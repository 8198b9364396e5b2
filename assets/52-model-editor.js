// The Model view's editor. Its text stays as typed until the server has accepted it.
(() => {
  "use strict";
  const fd = window.fracdash;
  const { state, actions } = fd;
  const editor = () => document.querySelector("#editor textarea");

  function pointAt(error) {
    const line = Number(error.match(/^Line (\d+)/)?.[1]);
    if (!line) return;
    const lines = editor().value.split("\n");
    const start = lines.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, 0);
    editor().focus({ preventScroll: true });
    editor().setSelectionRange(start, start + (lines[line - 1] ?? "").length);
    editor().scrollTo(0, ((line - 4) / lines.length) * editor().scrollHeight);
  }

  actions.applyModel = async () => {
    const request = { scene: { scenario: state.scenario }, model: editor().value };
    const error = await fd.open(request, { keep: ["view"], say: "Your model is running, in every view." });
    fd.showProblem("model-problem", error && `${error} The last good model keeps running.`);
    if (error) pointAt(error);
  };

  actions.discardDraft = () => {
    const { draft } = state.local;
    if (draft === undefined) return;
    fd.showProblem("model-problem", null);
    fd.set(["local", "draft"], undefined);
    const undo = () => fd.set(["local", "draft"], draft);
    fd.say("opened", "Your edits are discarded.", { buttons: { Undo: undo }, seconds: 12 });
  };

  actions.uploadModel = async (file) => {
    const { text, error } = await fd.textOf(file);
    if (error) return fd.showProblem("model-problem", error);
    fd.set(["local", "draft"], text);
    actions.applyModel();
  };

  actions.downloadModel = () => fd.download("fracdash-model.toml", new Blob([editor().value]));
})();
