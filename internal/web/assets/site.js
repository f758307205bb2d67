// Conveniences only: every page works without this file.

// The server acts once however often a form is sent. This shows that it is at work.
document.addEventListener("submit", ({ submitter }) => {
  if (submitter?.hasAttribute("data-once")) submitter.setAttribute("aria-busy", "true");
});
addEventListener("pageshow", () => {
  document.querySelectorAll("[aria-busy]").forEach((button) => button.removeAttribute("aria-busy"));
});

const tickAll = document.getElementById("tick-all");
if (tickAll) {
  const ticks = [...tickAll.form.querySelectorAll('[name="request"]')];
  const show = () => {
    const ticked = ticks.filter((tick) => tick.checked).length;
    tickAll.checked = ticked === ticks.length;
    tickAll.indeterminate = ticked > 0 && !tickAll.checked;
    document.getElementById("assign").disabled = ticked === 0;
  };
  tickAll.hidden = false;
  tickAll.addEventListener("change", () => ticks.forEach((tick) => (tick.checked = tickAll.checked)));
  tickAll.form.addEventListener("change", show);
  show();
}

// Empty filters stay out of the address, which people bookmark and pass on.
document.querySelector(".filters")?.addEventListener("formdata", ({ formData }) => {
  for (const [name, value] of [...formData]) if (value === "") formData.delete(name);
});
