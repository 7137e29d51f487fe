// Refuses a file that is too large as it is chosen, rather than after its transfer. The server checks again.
"use strict";

document.addEventListener("change", ({ target: input }) => {
  if (!input.matches("input[type=file][data-most-bytes]")) return;
  const id = `${input.id}_too_large`;
  document.getElementById(id)?.remove();
  const file = [...input.files].find(({ size }) => size > Number(input.dataset.mostBytes));
  if (!file) return;
  const notice = Object.assign(document.createElement("p"), { id, className: "invalid-feedback", role: "alert" });
  notice.textContent = input.dataset.tooLarge.replace("{name}", () => file.name);
  input.before(notice);
  input.value = "";
});
