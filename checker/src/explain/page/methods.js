// Reworkings, universes, lemmas and the other methods of format 2.

const numbered = (label, { number, text }) =>
  row(label, code(text), element("span.note", `rule ${number}`));

function reworking({ text, added_symbols, retyped, replaced, added_rules, kept }, id) {
  const changes = [
    ...added_symbols.map((symbol) => () => row("new", code(declaration(symbol)))),
    ...retyped.map((it) => () => [
      row("type", code(`${it.name} : ${it.old}`)),
      row("now", code(`${it.name} : ${it.new}`), element("span.note", `by ${it.by}`)),
    ]),
    ...replaced.map((it) => () => [
      numbered("old", it.old),
      ...it.new.map((rule) => numbered("now", rule)),
    ]),
    ...added_rules.map((rule) => () => numbered("new", rule)),
  ];
  return section(
    `Reworking ${id}: ${text}`,
    paged(element("div"), changes, (change) => element("div.change", change()), 20),
    element(
      "p.quiet",
      `Rules that stay as they are: ${kept}. The new rules take a step for each step of the old ones, and the rest is about them.`,
    ),
  );
}

function universes({ universes }) {
  const show = ({ name, decoder, level, codes }) =>
    element(
      "tr",
      element("td", code(name)),
      element("td", code(decoder)),
      element("td", String(level)),
      element("td", code(codes.join(", "))),
    );
  const titles = ["universe", "decoder", "to level", "codes"].map((title) => element("th", title));
  const table = element("table", element("tr", titles));
  return universes.length > 0 && section("Universes", paged(table, universes, show, 30));
}

function remarks({ remarks }) {
  const paragraphs = remarks.map((remark) => element("p", remark));
  return remarks.length > 0 && section("Beyond the paper's criterion", paragraphs);
}

function claim({ text, induction, rules, proof }, id) {
  const step = ({ depth, step, goal, closed }) => {
    const node = element(
      "div",
      quiet(`${step}: `),
      code(goal),
      closed && reason("shrinks", "holds"),
    );
    node.style.marginLeft = `${16 * Math.min(depth, 16)}px`;
    return node;
  };
  const uses = rules.map((rule) => element("span.note", `for rule ${rule}`));
  return element(
    "article",
    element("h3", element("span.label", `claim ${id}`), code(text), uses),
    fold(`By induction on ${induction}`, () => paged(element("div"), proof, step)),
  );
}

function lemmas({ lemmas }) {
  if (!lemmas) return false;
  const tree = (tree) =>
    row("trees", code(tree.name), quiet(", where a stuck term is "), code(tree.default));
  return section(
    "Lemmas",
    paged(element("div"), lemmas.trees, tree),
    row("functions", code(lemmas.functions.join(", ")), quiet(", each from earlier ones")),
    lemmas.matched.length > 0 && row("matched", code(lemmas.matched.join(", "))),
    paged(element("div"), lemmas.claims, claim),
  );
}
