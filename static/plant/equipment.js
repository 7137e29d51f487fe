// Narrows the list of equipment as a word is typed. The Search button does the same without it.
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

  query.addEventListener("input", narrow);
  // Going back may have put ticks back, among entries that are folded or hidden.
  window.addEventListener("pageshow", narrow);
  query.form.addEventListener("submit", (event) => {
    if (event.submitter?.name !== "search") return;
    event.preventDefault();
    narrow();
  });
})();
