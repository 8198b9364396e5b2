// Numbers as people type and read them.
(() => {
  "use strict";
  const fd = window.fracdash;

  // Takes 0,5 and 1e-6, 1 000 000 and 1,000,000, and 1/14. Throws what to tell the user.
  fd.parseNumber = (typed) => {
    let text = typed.replace(/[\s_']/g, "").replace(/[−–]/g, "-");
    const fraction = text.split("/");
    if (fraction.length === 2) return fd.parseNumber(fraction[0]) / fd.parseNumber(fraction[1]);
    if (/^[1-9]\d{0,2},\d{3}$/.test(text)) {
      throw new Error(`Is that ${text.replace(",", "")} or ${text.replace(",", ".")}? Type it so.`);
    }
    const hasThousands = /^-?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(text);
    text = hasThousands ? text.replaceAll(",", "") : text.replace(",", ".");
    if (!/^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text)) {
      throw new Error("That is not a number. Type one such as 0.5 or 1e-6.");
    }
    return Number(text);
  };

  fd.checkNumber = (value, { least = -Infinity, most = Infinity, whole }) => {
    if (!Number.isFinite(value)) throw new Error("That number is too large. Type a smaller one.");
    if (value < 0 && least === 0) throw new Error("This cannot be negative. Type 0 or more.");
    if (value < least) throw new Error(`This must be at least ${least}.`);
    if (value > most) throw new Error(`This can be at most ${most}.`);
    if (whole && !Number.isInteger(value)) throw new Error("This must be a whole number.");
    return value;
  };

  // Short enough for its box, so that an exponent is never cut off. In focus it shows in full.
  fd.shortNumber = (value) => {
    if (String(value).length <= 10) return String(value);
    const rounded = String(Number(value.toPrecision(7)));
    return rounded.length <= 10 ? rounded : value.toExponential(4);
  };

  // Between a slider's position and its value. With a `floor` it is logarithmic, and still
  // reaches `low` at its first notch.
  fd.sliderScale = ({ low, high, floor, step, whole }) => {
    if (!floor) {
      step ??= 10 ** Math.floor(Math.log10((high - low) / 200));
      return { min: low, max: high, step, toValue: (x) => x, toPosition: (value) => value };
    }
    const notches = 500;
    const perNotch = Math.log(high / floor) / (notches - 1);
    const toValue = (x) => {
      const value = x === notches ? high : Number((floor * Math.exp(perNotch * (x - 1))).toPrecision(3));
      return x === 0 ? low : whole ? Math.round(value) : value;
    };
    const toPosition = (value) => (value < floor ? 0 : 1 + Math.log(value / floor) / perNotch);
    return { min: 0, max: notches, step: 1, toValue, toPosition };
  };
})();
