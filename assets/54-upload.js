// Reads a data file through the server. The browser keeps the file, and sends it again to any
// server that lacks it, together with the question: so it works whichever replica answers.
(() => {
  "use strict";
  const fd = window.fracdash;
  const { state, actions } = fd;
  let [upload, newest, sending] = [null, 0, null];

  function display(text, share) {
    fd.byId("reading").classList.toggle("active", Boolean(text));
    fd.byId("reading-text").textContent = text ?? "";
    if (share) fd.byId("reading-bar").value = share;
    else fd.byId("reading-bar").removeAttribute("value");
  }

  // XMLHttpRequest, since fetch cannot tell how much it has sent.
  function send({ id, file, name }, choices, withFile) {
    return new Promise((resolve) => {
      const request = (sending = new XMLHttpRequest());
      request.open("POST", fd.address("ui/read"));
      // In a header and not in the address, which proxies write to their logs.
      request.setRequestHeader("X-Fracdash-Read", encodeURIComponent(JSON.stringify({ id, name, withFile, choices })));
      request.responseType = "json";
      request.upload.onprogress = ({ loaded, total }) =>
        loaded < total ? display(`Sending ${name}`, loaded / total) : display(`Reading ${name}`);
      const failure = () =>
        request.status === 413
          ? "The proxy in front of this server refuses a file of this size. Ask whoever runs it."
          : "The file did not get through to the server. Choose it again.";
      request.onloadend = () => resolve(request.response ?? { error: failure() });
      request.send(withFile ? file : null);
    });
  }

  async function read(source, options, isNew) {
    const mine = ++newest;
    sending?.abort();
    display(`Reading ${source.name}`);
    let answer = await send(source, options, isNew);
    if (mine === newest && answer.missing) answer = await send(source, options, true);
    if (mine !== newest) return;
    display();
    const { series, days, ...reading } = answer;
    // A file that is no table at all leaves the one before it in place.
    if (!reading.table) return fd.showProblem("upload-problem", reading.error);
    fd.showProblem("upload-problem", null);
    upload = source;
    state.local.read = options;
    fd.set(["local", "data"], reading);
    if (!series) return;
    const changes = { data: { series, fraction: "peak" }, days: Math.max(state.scenario.days, days) };
    fd.amend(changes, "Your series is in the scenario, and the model is scaled to its peak.");
  }

  actions.readFile = (file) => {
    const { uploadMb } = fd.limits();
    if (file.size > uploadMb * 1e6) {
      const size = Math.ceil(file.size / 1e6);
      return fd.showProblem("upload-problem", `This file has ${size} MB, past the limit of ${uploadMb} MB. Keep only the rows and columns that you need.`);
    }
    // Whoever knows this name can read the upload, so it is random and stays in this page.
    const id = [...crypto.getRandomValues(new Uint8Array(16))].map((byte) => (256 + byte).toString(16).slice(1));
    read({ id: id.join(""), file, name: file.name ?? "Pasted cells" }, {}, true);
  };

  actions.readPasted = () => actions.readFile(new Blob([state.local.pasted ?? ""]));

  // A choice of sheet, column or filter. Its field's path says which.
  actions.reread = (value, { path }) => {
    const [, , name, column] = path;
    const options = name === "sheet" ? {} : structuredClone(state.local.read);
    if (name === "value") delete options.meaning, delete options.decimal;
    if (column !== undefined) options.where = { ...options.where, [column]: value ?? "" };
    else options[name] = value;
    read(upload, options, false);
  };

  actions.answer = ([option, value]) => actions.reread(value, { path: ["local", "read", option] });

  document.addEventListener("dragover", (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());
  document.addEventListener("drop", (event) => {
    const [file] = event.dataTransfer.files;
    if (!file) return;
    event.preventDefault();
    if (/\.(toml|json)$/i.test(file.name)) return actions.openFile(file);
    actions.show("data");
    actions.readFile(file);
  });
})();
