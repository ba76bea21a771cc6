// Answer boxes. The page carries each box's intervals and their verdicts; this reads what was typed.
(() => {
  "use strict";

  const STORE = "actuarial-edu/answers/v1";

  /** Every number that digits with separators could mean: none, one, or two for "1,234". */
  function unsigned(text) {
    const found = new Set();
    for (const [group, point] of [[" ", "."], [" ", ","], [",", "."], [".", ","]]) {
      const grouped = `[1-9]\\d{0,2}(?:[${group}]\\d{3})+`;
      if (!/\d/.test(text) || !new RegExp(`^(?:${grouped}|\\d*)(?:[${point}]\\d*)?$`).test(text)) continue;
      // The book writes a decimal point, so "1.234" is never a thousand and more.
      if (group === "." && /^\d+\.\d+$/.test(text)) continue;
      found.add(text.replaceAll(group, "").replace(point, "."));
    }
    return [...found];
  }

  function signed(text) {
    const [, sign, digits, power] = text.match(/^([+-]?) ?(.*?)(?: ?(?:e|[*x×·] ?10 ?\^) ?([+-]?\d+))?$/i);
    return unsigned(digits).map((plain) => Number(`${sign}${plain}e${power ?? 0}`));
  }

  function readings(typed) {
    const text = typed.replace(/[−–]/g, "-").replace(/[\s'’]+/g, " ").trim();
    const scale = text.endsWith("%") ? 100 : 1;
    const [top, bottom = "1", ...rest] = text.replace(/%$/, "").split("/").map((part) => part.trim());
    if (rest.length) return [];
    const values = signed(top).flatMap((a) => signed(bottom).map((b) => a / b / scale));
    return [...new Set(values)].filter(Number.isFinite);
  }

  function remembered() {
    try {
      const stored = JSON.parse(localStorage.getItem(STORE));
      return stored && typeof stored === "object" ? stored : {};
    } catch {
      return {};
    }
  }

  function remember(id, text) {
    try {
      localStorage.setItem(STORE, JSON.stringify({ ...remembered(), [id]: text }));
    } catch {
      // Storage is off or full. Checking still works.
    }
  }

  function show(form, state, ...content) {
    form.dataset.state = state;
    form.querySelector(".answer-verdict").replaceChildren(...content);
    const exercise = form.closest(".exercise");
    const boxes = [...exercise.querySelectorAll(".answer-box")];
    exercise.classList.toggle("solved", boxes.every((box) => box.dataset.state === "right"));
  }

  function choice(form, value) {
    const button = Object.assign(document.createElement("button"), { type: "button" });
    button.textContent = String(Number(value.toPrecision(12)));
    button.addEventListener("click", () => {
      const input = form.querySelector("input");
      input.value = button.textContent;
      input.focus();
      check(form);
    });
    return button;
  }

  function check(form) {
    const input = form.querySelector("input");
    const values = readings(input.value);
    if (values.length === 0) return show(form, "unread", "Type one number, such as 0.0123, 1.23% or 49/600.");
    if (values.length > 1) return show(form, "unread", "Which do you mean?", ...values.map((v) => choice(form, v)));
    const verdicts = JSON.parse(form.dataset.verdicts);
    const index = verdicts.findIndex(([low, high]) => low <= values[0] && values[0] <= high);
    show(form, index === 0 ? "right" : "wrong", verdicts[index]?.[2] ?? form.dataset.otherwise);
    if (index === 0) remember(input.id, input.value);
  }

  const saved = remembered();
  for (const form of document.querySelectorAll(".answer-box")) {
    const input = form.querySelector("input");
    input.addEventListener("input", () => show(form, ""));
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      check(form);
    });
    if (typeof saved[input.id] === "string") {
      input.value = saved[input.id];
      check(form);
    }
  }
})();
