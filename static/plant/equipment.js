// Narrows the list of equipment as a word is typed, and its explanations as fuels are ticked. The page works without it.
"use strict";

(() => {
  const query = document.getElementById("query");
  const folded = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();

  function narrow() {
    const words = (folded(query.value).match(/[\p{L}\p{N}]+/gu) ?? []).map((word) => (word.length > 3 ? word.replace(/[sx]+$/, "") : word));
    const items = [...document.querySelectorAll("[data-words]")];
    const isFound = (item) => words.every((word) => item.dataset.words.includes(word));
    for (const item of items) item.hidden = !isFound(item) && !item.querySelector(".tick :checked");
    document.getElementById("none-found").hidden = items.some(isFound);
    const others = document.getElementById("other-equipment");
    others.open = words.length > 0 || Boolean(others.querySelector(".tick :checked"));
  }

  // Once some of an entry's fuels are ticked, only their methods are explained.
  function explain() {
    for (const explanation of document.querySelectorAll("[data-fuels]")) {
      const ticked = [...explanation.closest("[data-words]").querySelectorAll("[name$='-fuels']:checked")].map((box) => box.value);
      explanation.hidden = ticked.length > 0 && !explanation.dataset.fuels.split(" ").some((fuel) => ticked.includes(fuel));
    }
  }

  query.form.addEventListener("change", explain);
  window.addEventListener("pageshow", explain);
  query.addEventListener("input", narrow);
  // Going back may have put ticks back, among entries that are folded or hidden.
  window.addEventListener("pageshow", narrow);
  query.form.addEventListener("submit", (event) => {
    if (event.submitter?.name !== "search") return;
    event.preventDefault();
    narrow();
  });
})();
