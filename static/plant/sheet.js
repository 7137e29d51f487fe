// Moving about the fuel sheet as in a spreadsheet. autosave.js saves it, and it works without either.
"use strict";

(() => {
  const form = document.querySelector(".fuel-sheet");

  form.addEventListener("input", ({ target }) => {
    for (const label of form.querySelectorAll(`[data-unit-of="${CSS.escape(target.name)}"]`)) label.textContent = target.selectedOptions[0].text;
  });

  // Enter and the arrows go down or up a column.
  form.addEventListener("keydown", (event) => {
    const step = { Enter: event.shiftKey ? -1 : 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
    const cell = step && event.target.matches("input") && event.target.closest(".line > td");
    const next = cell && cell.closest("tbody").rows[cell.parentElement.sectionRowIndex + step]?.cells[cell.cellIndex].querySelector("input");
    if (!next) return;
    event.preventDefault();
    next.focus();
    next.select();
  });

  form.querySelector(".inputs-form").toggleAttribute("data-enhanced", true);
})();
