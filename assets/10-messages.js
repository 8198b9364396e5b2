// Messages for the user, and the one-sentence explanations behind the question marks.
(() => {
  "use strict";
  const fd = window.fracdash;
  const shown = {};

  fd.unsay = (topic) => {
    shown[topic]?.remove();
    delete shown[topic];
  };

  // One message a topic. `buttons` maps a label to a function; `seconds` makes it go by itself.
  fd.say = (topic, text, { kind = "plain", buttons = {}, seconds, extra } = {}) => {
    fd.unsay(topic);
    const choices = Object.entries(buttons).map(([label, act]) =>
      fd.make("button", { onclick: () => (fd.unsay(topic), act()) }, label),
    );
    const close = fd.make("button", { ariaLabel: "Close", onclick: () => fd.unsay(topic) }, "×");
    const message = fd.make("div", { className: `message ${kind}` });
    message.append(fd.make("p", {}, text), ...(extra ? [extra] : []), ...choices, close);
    shown[topic] = message;
    fd.whenReady.then(() => shown[topic] === message && fd.byId("messages").append(message));
    if (seconds) setTimeout(() => shown[topic] === message && fd.unsay(topic), 1000 * seconds);
  };
  fd.complain = (text) => fd.say("problem", text, { kind: "problem" });

  // A refusal in its own place on the page. With no text, it goes away.
  fd.showProblem = (id, text, ...remedies) => {
    const holder = fd.byId(id);
    if (!holder || (holder.firstChild?.firstChild.textContent ?? "") === (text ?? "")) return;
    const box = fd.make("div", { className: "problem", role: "alert" }, fd.make("p", {}, text));
    box.append(...remedies);
    holder.replaceChildren(...(text ? [box] : []));
  };

  const tip = fd.make("div", { id: "tip", role: "tooltip", hidden: true });
  function explain(event) {
    const mark = event.target.closest?.("[data-help]");
    tip.hidden = !mark;
    if (!mark) return;
    tip.textContent = mark.dataset.help;
    mark.setAttribute("aria-describedby", "tip");
    const { left, top, bottom } = mark.getBoundingClientRect();
    const fitsBelow = bottom + tip.offsetHeight + 12 < innerHeight;
    tip.style.left = `${Math.max(8, Math.min(left - 20, innerWidth - tip.offsetWidth - 8))}px`;
    tip.style.top = `${fitsBelow ? bottom + 4 : top - tip.offsetHeight - 4}px`;
  }
  document.body.append(tip);
  for (const type of ["mouseover", "focusin", "click"]) document.addEventListener(type, explain);
  document.addEventListener("keydown", (event) => event.key === "Escape" && (tip.hidden = true));
})();
