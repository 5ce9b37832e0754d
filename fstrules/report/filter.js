"use strict";

// Folded tables cost the browser nothing, so only this many rows of a section start unfolded.
const UNFOLDED_ROWS = 1000;

const [query, stage, slot, shown] = ["filter", "stage", "slot", "shown"].map((id) =>
  document.getElementById(id),
);
const plain = (text) => text.normalize("NFC").replace(/\s+/g, " ").trim();
const sections = [...document.querySelectorAll("section")].map((section) => ({
  section,
  groups: [...section.querySelectorAll("details:not(.class)")].map((group) => ({
    group,
    rows: [...group.querySelectorAll("tbody tr")].map((row) => {
      const cells = row.querySelectorAll(".rule, .change, .examples");
      const texts = [group.dataset.stage, group.dataset.slot];
      return { row, text: plain([...texts, ...[...cells].map((c) => c.textContent)].join(" ")) };
    }),
  })),
  classes: [...section.querySelectorAll("details.class")].map((group) => ({
    group,
    text: plain([...group.querySelectorAll("summary, p, td, li")].map((e) => e.textContent).join(" ")),
  })),
}));

function filter() {
  const wanted = plain(query.value);
  // A capital is a sound class or a tag, so case matters once the query has one.
  const fold = wanted === wanted.toLowerCase() ? (text) => text.toLowerCase() : (text) => text;
  const isFiltered = Boolean(wanted || stage.value || slot.value);
  let [matches, total] = [0, 0];
  for (const { section, groups, classes } of sections) {
    let inSection = 0;
    for (const { group, rows } of groups) {
      const isChosen = [stage, slot].every((c) => !c.value || c.value === group.dataset[c.id]);
      let inGroup = 0;
      for (const { row, text } of rows) {
        const isMatch = isChosen && fold(text).includes(wanted);
        if (row.hidden === isMatch) row.hidden = !isMatch;
        inGroup += isMatch;
      }
      group.hidden = inGroup === 0;
      group.open = inSection === 0 || inSection + inGroup <= UNFOLDED_ROWS;
      group.querySelector("summary span").textContent = outOf(inGroup, rows.length);
      inSection += inGroup;
      total += rows.length;
    }
    for (const block of section.querySelectorAll(".stage")) {
      block.hidden = !block.querySelector("details:not([hidden])");
    }
    for (const { group, text } of classes) {
      group.hidden = Boolean(stage.value || slot.value) || !fold(text).includes(wanted);
    }
    section.hidden = isFiltered && inSection === 0 && classes.every(({ group }) => group.hidden);
    document.querySelector(`nav a[href="#${section.id}"]`).hidden = section.hidden;
    matches += inSection;
  }
  shown.textContent = `${outOf(matches, total)} ${total === 1 ? "row" : "rows"}`;
}

function outOf(part, whole) {
  const [some, all] = [part, whole].map((number) => number.toLocaleString("en"));
  return part === whole ? all : `${some} of ${all}`;
}

const filters = document.getElementById("filters");
for (const control of [query, stage, slot]) {
  control.addEventListener(control === query ? "input" : "change", () => {
    filter();
    window.scrollTo(0, 0);
  });
}
filters.hidden = false;
filter();
