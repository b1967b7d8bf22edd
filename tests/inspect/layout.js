// Runs at the end of a page of `xklt inspect`, and names in its title what is wrong with it.
addEventListener("load", () => {
  const all = (selector) => [...document.querySelectorAll(selector)];
  const box = (node) => node.getBoundingClientRect();
  const articles = all("h1").length;
  const sources = all("h1").filter((title) => title.textContent.includes("AR(1)")).length;
  const plots = (label) => all(`svg[aria-label="${label}"]:has(polyline)`).length;
  const ids = all("[id]").map((node) => node.id);
  const facts = {
    "it has formulas": articles > 0 && all("mfrac").length >= articles,
    "numerators stand above denominators": all("mfrac").every(
      ({ children }) => box(children[0]).bottom <= box(children[1]).top,
    ),
    "MathML has its operands":
      all("mfrac, msub, msup, mroot").every((node) => node.children.length === 2) &&
      all("msubsup").every((node) => node.children.length === 3),
    "no source is left in the prose": !/[$`]|\*\*|(?<!--)\brho\b/.test(document.body.innerText),
    "each article has a flow graph": all("svg g.graph").length === articles,
    "each article has its rows": plots("Row 0") === articles,
    "each AR(1) source has its variances and gains":
      plots("Variance") === sources && plots("Gain, dB") === sources,
    "every curve has points": all("polyline").every((line) => line.points.length > 0),
    "nothing runs off the side":
      document.documentElement.scrollWidth <= document.documentElement.clientWidth,
    "ids are unique": new Set(ids).size === ids.length,
    "it fetches nothing": all("[src], link, image").length === 0 &&
      !/url\(|@import/.test(document.head.innerHTML),
  };
  const faults = Object.keys(facts).filter((fact) => !facts[fact]);
  document.title = faults.length ? `untrue: ${faults.join("; ")}` : "sound";
});
