// Conveniences only: every page works without this file.

for (const tools of document.querySelectorAll(".picker .tools")) {
  const picker = tools.parentElement;
  const search = tools.querySelector("input");
  const status = tools.querySelector("p");
  const fold = (text) => text.toLowerCase().replace(/[’ʼ`]/g, "'");
  const boxes = [...picker.querySelectorAll(".box")].map((label) => ({ label, input: label.control, text: fold(label.textContent) }));
  const shown = () => boxes.filter(({ label }) => !label.hidden);
  const count = () => {
    const counts = { ticked: boxes.filter(({ input }) => input.checked).length, all: boxes.length, shown: shown().length };
    status.textContent = status.dataset.text.replace(/\[(\w+)\]/g, (_, name) => counts[name]);
  };
  search.addEventListener("input", () => {
    const words = fold(search.value).split(/\s+/);
    for (const { label, text } of boxes) label.hidden = !words.every((word) => text.includes(word));
    count();
  });
  for (const button of tools.querySelectorAll("button")) {
    button.addEventListener("click", () => {
      for (const { input } of shown()) input.checked = button.dataset.tick === "all";
      picker.dispatchEvent(new Event("change", { bubbles: true }));
    });
  }
  picker.addEventListener("change", count);
  tools.hidden = false;
  count();
}

// A file that is too large is refused before it is sent.
for (const control of document.querySelectorAll("[data-largest]")) {
  control.addEventListener("change", () => {
    control.setCustomValidity(control.files[0]?.size > Number(control.dataset.largest) ? control.dataset.tooLarge : "");
    control.reportValidity();
  });
}

// Leaving by a link, the language's among them, would lose what is not saved yet.
const form = document.querySelector("[data-unsaved]");
if (form) {
  const ask = (event) => event.preventDefault();
  for (const name of ["input", "change"]) form.addEventListener(name, ({ target }) => target.form && addEventListener("beforeunload", ask));
  form.addEventListener("submit", () => removeEventListener("beforeunload", ask));
}
