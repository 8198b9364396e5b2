// Builds the controls that fracdash/web/fields.py declares, and keeps them in step with the state.
// A builder returns its elements, and a function that shows a value in them.
(() => {
  "use strict";
  const fd = window.fracdash;
  const { make } = fd;

  function commit(spec, value, dragging = false) {
    if (spec.action) return fd.actions[spec.action](value, spec);
    spec.clears?.forEach((path) => fd.put(path, undefined));
    fd.set(spec.path, value, dragging);
  }

  function caption(spec, id, ...more) {
    const label = make(id ? "label" : "span", id ? { htmlFor: id } : {}, spec.label);
    const help = spec.help && make("button", { className: "help" }, "?");
    if (help) Object.assign(help, { ariaLabel: `About ${spec.label}` }).dataset.help = spec.help;
    return make("div", { className: "field-label" }, label, help, ...more);
  }

  // What cannot be used stays in the box, with the reason under it, and the state keeps its value.
  function numberBox(spec, properties) {
    const box = make("input", { type: "text", autocomplete: "off", placeholder: spec.blank ?? "" });
    const complaint = make("div", { className: "complaint", role: "alert" });
    let held;
    const write = (text) => {
      box.value = text;
      box.ariaInvalid = null;
      complaint.textContent = "";
    };
    box.onchange = () => {
      try {
        const isBlank = !box.value.trim() && (spec.blank || "default" in spec);
        const value = isBlank ? null : fd.checkNumber(fd.parseNumber(box.value), spec);
        write(box.value);
        commit(spec, value);
      } catch (error) {
        box.ariaInvalid = "true";
        complaint.textContent = `${error.message} It is still ${held ?? spec.blank}.`;
      }
    };
    box.onfocus = () => {
      if (held != null && box.value === fd.shortNumber(held)) box.value = held;
      box.select();
    };
    box.addEventListener("blur", () => box.ariaInvalid || show(held));
    function show(value) {
      held = value;
      write(value == null ? "" : fd.shortNumber(value));
    }
    return [Object.assign(box, properties), complaint, show];
  }

  function choiceBoxes(spec, id, type, onchange) {
    const boxes = spec.choices.map(([value]) =>
      make("input", { type, name: id, value, onchange: () => onchange(value, boxes) }),
    );
    const labels = boxes.map((box, i) => make("label", {}, box, make("span", {}, spec.choices[i][1])));
    const role = type === "radio" ? "radiogroup" : "group";
    return [boxes, make("div", { className: "choices", role, ariaLabel: spec.label }, ...labels)];
  }

  function plainInput(tag, properties, read, event = "onchange") {
    return (spec, id) => {
      const input = make(tag, { id, placeholder: spec.blank ?? "", ...properties });
      input[event] = () => input.validity.valid && commit(spec, read(input.value));
      const show = (value) => input.value !== (value ?? "") && (input.value = value ?? "");
      return [[caption(spec, id), input], show];
    };
  }

  const builders = {
    text: plainInput("input", { type: "text", autocomplete: "off" }, (text) => text || undefined),
    date: plainInput("input", { type: "date", min: "1000-01-01", max: "8999-12-31" }, (t) => t || null),
    editor: plainInput("textarea", { spellcheck: false, wrap: "off" }, (text) => text, "oninput"),

    number(spec, id) {
      const [box, complaint, show] = numberBox(spec, { id });
      return [[caption(spec, id), box, complaint], show];
    },

    slider(spec, id) {
      const { toValue, toPosition, ...limits } = fd.sliderScale(spec);
      const range = make("input", { type: "range", id, name: spec.name ?? spec.path.at(-1), ...limits });
      const [box, complaint, showBox] = numberBox(spec, { ariaLabel: `${spec.label}, exact value` });
      const original = () => fd.get(spec.path, { scenario: fd.baseline }) ?? 1;
      const reset = make("button", { className: "reset", ariaLabel: `Reset ${spec.label}` }, "↺");
      reset.onclick = () => (showBox(original()), commit(spec, original()));
      let dragged = null;
      range.oninput = () => commit(spec, (dragged = toValue(range.valueAsNumber)), true);
      // "change" alone would miss a drag that ends where it began.
      range.onchange = range.onpointerup = range.onblur = () => {
        if (dragged !== null) commit(spec, dragged);
        dragged = null;
      };
      const show = (value) => {
        if (value !== dragged) range.value = toPosition(value);
        range.ariaValueText = `${value} ${spec.unit ?? ""}`;
        reset.classList.toggle("idle", value === original());
        showBox(value);
      };
      const unit = spec.unit && make("span", { className: "unit" }, spec.unit);
      return [[caption(spec, id, unit), make("div", { className: "track" }, range, box, reset), complaint], show];
    },

    select(spec, id) {
      const menu = make("select", { id });
      const other = make("option", { disabled: true }, spec.otherwise ?? "");
      const groups = {};
      const options = spec.choices.map(([value, title, group]) => {
        const parent = group ? (groups[group] ??= menu.appendChild(make("optgroup", { label: group }))) : menu;
        return parent.appendChild(make("option", { value }, title));
      });
      if (spec.otherwise) menu.append(other);
      menu.onchange = () => commit(spec, spec.choices[options.indexOf(menu.selectedOptions[0])][0]);
      const find = (value) => options[spec.choices.findIndex(([choice]) => choice === value)];
      const show = (value) => {
        const option = find(value) ?? (spec.otherwise ? other : find(spec.default));
        other.hidden = option !== other;
        if (option) option.selected = true;
      };
      return [[caption(spec, id), menu], show];
    },

    radios(spec, id) {
      const [boxes, group] = choiceBoxes(spec, id, "radio", (value) => commit(spec, value));
      const show = (value) => boxes.forEach((box, i) => (box.checked = spec.choices[i][0] === value));
      return [[caption(spec), group], show];
    },

    checks(spec, id) {
      const ticked = (boxes) => boxes.filter((box) => box.checked).map((box) => box.value);
      const [boxes, group] = choiceBoxes(spec, id, "checkbox", (_, all) => commit(spec, ticked(all)));
      const show = (values) => boxes.forEach((box) => (box.checked = values.includes(box.value)));
      return [[caption(spec), group], show];
    },

    file(spec, id) {
      const input = make("input", { type: "file", id });
      input.onchange = () => {
        const [file] = input.files;
        if (file) commit(spec, file);
        input.value = ""; // or the same file could not be chosen twice
      };
      return [[input, make("label", { htmlFor: id, className: "button" }, spec.label)], () => {}];
    },
  };

  const built = new WeakMap();

  function build(holder) {
    const spec = JSON.parse(holder.dataset.field);
    const inputs = () => [...holder.querySelectorAll("input, select, textarea")];
    const focused = inputs().indexOf(document.activeElement);
    const [elements, show] = builders[spec.kind](spec, `${holder.id}-input`);
    holder.replaceChildren(...elements);
    inputs()[focused]?.focus();
    return { source: holder.dataset.field, spec, show };
  }

  function refresh() {
    for (const holder of document.querySelectorAll("[data-field]")) {
      if (built.get(holder)?.source !== holder.dataset.field) built.set(holder, build(holder));
      const field = built.get(holder);
      const value = fd.get(field.spec.path) ?? field.spec.default;
      // Only a new value is shown, so that what is being typed is left alone. A menu has no such
      // draft, and must spring back if the server refuses its choice.
      const key = JSON.stringify([value, fd.get(field.spec.path, { scenario: fd.baseline })]);
      const isMissing = value === undefined && field.spec.kind === "slider";
      if (!isMissing && (key !== field.shown || field.spec.kind === "select")) field.show(value);
      field.shown = key;
    }
  }
  fd.on("rendered", refresh);
  fd.on("change", refresh);
})();
